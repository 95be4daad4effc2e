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
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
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
  public record Filter(Set<Operator> operators, SkipList skipped, @Nullable ChangedLines changed) {}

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
    sources.patterns.requireMatches(listing);
    return of(sources.read(listing, null, warn), filter, warn, cancellation);
  }

  static Generation of(
      List<SourceFile> files, Filter filter, Consumer<String> warn, Cancellation cancellation) {
    Map<String, Integer> namesakes = new HashMap<>();
    files.forEach(file -> namesakes.merge(file.path().name(), 1, Integer::sum));
    List<FileMutants> all =
        files.parallelStream()
            .flatMap(
                file -> {
                  cancellation.check();
                  boolean hasNamesake = namesakes.getOrDefault(file.path().name(), 0) > 1;
                  return FileMutants.of(file, hasNamesake, filter).stream();
                })
            .toList();
    List<Mutant> mutants = new ArrayList<>();
    List<String> warnings = all.stream().flatMap(each -> each.warnings().stream()).toList();
    Map<String, List<Mutant>> byFile = new HashMap<>();
    for (FileMutants each : all) {
      mutants.addAll(each.chosen());

      byFile.put(each.path(), each.all());
    }
    warnings.forEach(warn);
    if (mutants.isEmpty() && filter.changed() == null) {
      String advice =
          "Folders skip tests, and ignored and generated files; name such a file by itself.";
      throw new Problem(Problem.Kind.MISSING_INPUT, "found nothing to mutate")
          .hint(warnings.isEmpty() ? advice : warnings.get(0));
    }
    return new Generation(mutants, mutants.size(), byFile);
  }

  /** At most this many: the middles of as many equal stretches. */
  Generation sample(int most) {
    List<Mutant> chosen = new ArrayList<>();
    long size = Math.min(found, most);
    for (int i = 0; i < found; i++) {
      if (((i + 1) * size + found / 2) / found > chosen.size()) {
        chosen.add(mutants.get(i));
      }
    }
    return new Generation(chosen, found, allByFile);
  }
}
