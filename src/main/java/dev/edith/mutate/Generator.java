package dev.edith.mutate;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantIds;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.syntax.Language.FileMutations;
import dev.edith.mutate.syntax.Mutation;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.process.Cancellation;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Makes named mutants of all lines, or the changed ones. The same files give the same mutants. */
public record Generator(
    Set<Operator> operators,
    SkipList skipped,
    @Nullable ChangedLines changed,
    Consumer<String> warn,
    Cancellation cancellation) {
  /**
   * The mutants of some files.
   *
   * @param found how many there were before a sample was taken
   * @param allByFile for each file that was parsed, all its mutants, chosen or not
   */
  public record Generation(List<Mutant> mutants, int found, Map<String, List<Mutant>> allByFile) {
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

  private record OfFile(
      String path, List<Mutant> chosen, List<Mutant> all, List<String> warnings) {}

  /** Generates from the source code among the regular files of a tree. */
  public Generation of(SourceFiles sources, Collection<Path> listing) {
    sources.patterns.requireMatches(listing);
    return of(sources.read(listing, null, warn));
  }

  Generation of(List<SourceFile> files) {
    Map<String, Long> names =
        files.stream().collect(groupingBy(it -> it.path().name(), counting()));
    List<OfFile> parsed = files.parallelStream().flatMap(it -> of(it, names).stream()).toList();
    List<Mutant> mutants = parsed.stream().flatMap(it -> it.chosen.stream()).toList();
    List<String> warnings = parsed.stream().flatMap(it -> it.warnings.stream()).toList();
    warnings.forEach(warn);
    if (mutants.isEmpty() && changed == null) {
      String advice =
          "Folders skip tests, and ignored and generated files; name such a file by itself.";
      throw Problem.missing(
          "found nothing to mutate", warnings.isEmpty() ? advice : warnings.get(0));
    }
    var byFile = parsed.stream().collect(Collectors.toMap(OfFile::path, OfFile::all));
    return new Generation(mutants, mutants.size(), byFile);
  }

  /** Empty if no line of the file is wanted, so that it was not parsed. */
  private Optional<OfFile> of(SourceFile file, Map<String, Long> filesByName) {
    cancellation.check();
    BitSet newLines = changed == null ? null : changed.of(file);
    if (newLines != null && newLines.isEmpty()) {
      return Optional.empty();
    }
    Predicate<Integer> wanted = line -> newLines == null || newLines.get(line);
    Lines lines = file.lines();
    String path = file.path().toString();
    String shown = filesByName.getOrDefault(file.path().name(), 0L) > 1 ? path : file.path().name();
    // Those of every operator, so that no name or id depends on what is chosen.
    FileMutations found = file.language().mutations(lines.toNormalText(), skipped);
    List<Traits> traits =
        found.all().stream().map(each -> Traits.of(path, shown, each, lines)).toList();
    Map<String, Long> names =
        traits.stream()
            .filter(it -> !it.mutation.leftAlone())
            .collect(groupingBy(Traits::name, counting()));
    Map<String, Long> identities =
        traits.stream().collect(groupingBy(Traits::identity, counting()));
    Map<Long, Long> sums = traits.stream().collect(groupingBy(Traits::sum, counting()));
    Map<Long, Integer> sumsSoFar = new HashMap<>();
    MutantIds ids = new MutantIds();
    List<Mutant> all = new ArrayList<>();
    List<Mutant> chosen = new ArrayList<>();
    for (Traits it : traits) {
      Mutation mutation = it.mutation;
      boolean nameRepeats = names.getOrDefault(it.name, 0L) > 1;
      String name = nameRepeats ? it.name + " at column " + (mutation.column() + 1) : it.name;
      // Where even the neighbouring lines are equal, a new twin changes the contexts of all.
      long rank = 65_537 * sums.getOrDefault(it.sum, 0L) + sumsSoFar.merge(it.sum, 1, Integer::sum);
      String context = HexFormat.of().toHexDigits((int) (it.sum + rank));
      boolean hasTwins = identities.getOrDefault(it.identity, 0L) > 1;
      String line = lines.get(mutation.line());
      var origin = new MutantOrigin.Generated(file.path(), mutation, line, context, hasTwins);
      var edit = new SourceFile.Edit(file, () -> List.of(mutation.splice(lines)));
      Mutant mutant = new Mutant(ids.next(it.identity), name, origin, List.of(edit.asPart()));
      all.add(mutant);
      if (!mutation.leftAlone()
          && operators.contains(mutation.operator())
          && wanted.test(mutation.line())) {
        chosen.add(mutant);
      }
    }
    List<Integer> unparsed = found.unparsedLines().stream().filter(wanted).toList();
    return Optional.of(new OfFile(path, chosen, all, warnings(path, unparsed, lines.size())));
  }

  /**
   * What tells a mutation from others.
   *
   * @param identity what its id is made of
   * @param sum a digest of that and of the lines around it
   */
  private record Traits(Mutation mutation, String name, String identity, long sum) {
    static Traits of(String path, String shown, Mutation it, Lines lines) {
      String line = lines.get(it.line()).strip();
      String change = unindented(it.identity());
      String identity = String.join("\0", path, it.function(), line, it.operator().word(), change);
      // What stands above a function changes when that moves.
      String above = it.context().wholeBody() ? "" : neighbour(lines, it.line(), -1);
      CRC32 sum = new CRC32();
      sum.update(Utf8.encode(identity + above + neighbour(lines, it.line(), 1)));
      String name = shown + ":" + (it.line() + 1) + ": " + it.description();
      return new Traits(it, name, identity, sum.getValue());
    }
  }

  /** The nearest line in that direction that is not blank. */
  private static String neighbour(Lines lines, int line, int step) {
    for (int at = line + step; at >= 0 && at < lines.size(); at += step) {
      if (!lines.get(at).isBlank()) {
        return "\n" + lines.get(at).strip();
      }
    }
    return "\n";
  }

  private static String unindented(String text) {
    return text.indexOf('\n') < 0
        ? text
        : text.lines().map(String::strip).collect(Collectors.joining("\n"));
  }

  private static List<String> warnings(String path, List<Integer> unparsed, int size) {
    if (unparsed.isEmpty()) {
      return List.of();
    }
    return List.of(
        (path + ": " + unparsed.size() + " of its " + size + " lines did not parse,")
            + (" the first at line " + (unparsed.get(0) + 1))
            + "; that syntax is wrong or too new for edith, which mutates only the rest");
  }
}
