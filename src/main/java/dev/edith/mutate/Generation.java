package dev.edith.mutate;

import dev.edith.mutant.Mutant;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The mutants of some source files. The same files always give the same mutants.
 *
 * @param found how many there were before a sample was taken
 * @param allByFile for each file that was parsed, all its mutants, chosen or not
 */
public record Generation(List<Mutant> mutants, int found, Map<String, List<Mutant>> allByFile) {
  /**
   * Which mutants to keep.
   *
   * @param changed null for all lines
   */
  public record Filter(Set<Operator> operators, SkipList skipped, @Nullable ChangedLines changed) {
    /** The operator of this name. Throws if there is none. */
    public static Operator operator(String word) {
      String all =
          Stream.of(Operator.values()).map(Operator::word).collect(Collectors.joining(", "));
      return Operator.named(word.strip().toLowerCase(Locale.ROOT))
          .orElseThrow(
              () ->
                  Problem.usage(
                      "there is no operator '" + word + "'", "Choose among: " + all + "."));
    }
  }

  /**
   * Generates from the source code among some files.
   *
   * @param listing the regular files of the tree
   */
  public static Generation of(
      SourceFiles sources,
      Collection<Path> listing,
      Filter filter,
      Consumer<String> warn,
      Cancellation cancellation) {
    sources
        .unmatched(listing)
        .ifPresent(
            pattern -> {
              throw new Problem(
                      Problem.Kind.MISSING_INPUT, "the working copy has no file at " + pattern)
                  .hint(
                      "Paths start at the top of the working copy, which a 'checkout:' or a"
                          + " 'copy:' above must fill.");
            });
    return of(sources.read(listing, warn), filter, warn, cancellation);
  }

  static Generation of(
      List<SourceFile> files, Filter filter, Consumer<String> warn, Cancellation cancellation) {
    Map<String, Long> filesByName =
        files.stream()
            .collect(Collectors.groupingBy(file -> file.path().name(), Collectors.counting()));
    List<FileMutants> all =
        files.parallelStream()
            .flatMap(
                file -> {
                  cancellation.check();
                  boolean nameRepeats = filesByName.getOrDefault(file.path().name(), 0L) > 1;
                  return FileMutants.of(
                      file, nameRepeats ? file.path().toString() : file.path().name(), filter)
                      .stream();
                })
            .toList();
    List<Mutant> mutants = new ArrayList<>();
    Map<String, List<Mutant>> byFile = new HashMap<>();
    for (FileMutants each : all) {
      each.warnings().forEach(warn);
      mutants.addAll(each.chosen());
      byFile.put(each.path().toString(), each.all());
    }
    if (mutants.isEmpty() && filter.changed() == null) {
      Optional<String> unread = all.stream().flatMap(each -> each.warnings().stream()).findFirst();
      throw new Problem(Problem.Kind.MISSING_INPUT, "found nothing to mutate")
          .hint(
              unread.orElse(
                  "Folders skip tests, and ignored and generated files; name such a file by itself."));
    }
    return new Generation(mutants, mutants.size(), byFile);
  }

  /** At most this many: the middles of as many equal stretches. */
  Generation sample(int most) {
    long size = Math.min(found, most);
    List<Mutant> chosen =
        IntStream.range(0, found)
            .filter(i -> ((i + 1) * size + found / 2) / found > (i * size + found / 2) / found)
            .mapToObj(mutants::get)
            .toList();
    return new Generation(chosen, found, allByFile);
  }
}
