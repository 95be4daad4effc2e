package dev.edith.mutate;

import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantIds;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.syntax.FileMutations;
import dev.edith.mutate.syntax.Mutation;
import dev.edith.mutate.syntax.Operator;
import dev.edith.text.Lines;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.zip.CRC32;

/**
 * The mutations of one file, named and identified.
 *
 * @param all its mutants, also those that the filter leaves out
 */
record FileMutants(TreePath path, List<Mutant> chosen, List<Mutant> all, List<String> warnings) {

  /** Empty if no line of the file is wanted, so that it was not parsed. */
  static Optional<FileMutants> of(SourceFile file, String shownName, Generation.Filter filter) {
    BitSet wanted = filter.changed() == null ? null : filter.changed().of(file);
    if (wanted != null && wanted.isEmpty()) {
      return Optional.empty();
    }
    Lines lines = file.lines();
    // Always with every operator, so that no name or id depends on the filter.
    FileMutations found =
        file.language()
            .mutations(lines.toNormalText(), EnumSet.allOf(Operator.class), filter.skipped());
    Map<String, Integer> uses = new HashMap<>();
    found.mutations().forEach(each -> uses.merge(nameOf(each), 1, Integer::sum));
    String path = file.path().toString();
    List<Mutation> mutations = found.all();
    List<String> traits = mutations.stream().map(each -> traits(path, each, lines)).toList();
    Map<String, Long> twins =
        traits.stream().collect(Collectors.groupingBy(each -> each, Collectors.counting()));
    MutantIds ids = new MutantIds();
    List<String> contexts = contexts(mutations, traits, lines);
    List<Mutant> all = new ArrayList<>();
    List<Mutant> chosen = new ArrayList<>();
    for (int i = 0; i < mutations.size(); i++) {
      Mutation mutation = mutations.get(i);
      String name = nameOf(mutation);
      String column = uses.getOrDefault(name, 0) > 1 ? " at column " + (mutation.column() + 1) : "";
      Mutant mutant =
          new Mutant(
              ids.next(traits.get(i)),
              shownName + name + column,
              new MutantOrigin.Generated(
                  file.path(),
                  mutation,
                  lines.get(mutation.line()),
                  contexts.get(i),
                  twins.getOrDefault(traits.get(i), 0L) > 1),
              List.of(new SourceEdit(file, () -> List.of(mutation.splice(lines))).asPart()));
      all.add(mutant);
      if (!mutation.leftAlone()
          && filter.operators().contains(mutation.operator())
          && (wanted == null || wanted.get(mutation.line()))) {
        chosen.add(mutant);
      }
    }
    List<Integer> unparsed =
        found.unparsedLines().stream().filter(line -> wanted == null || wanted.get(line)).toList();
    return Optional.of(
        new FileMutants(file.path(), chosen, all, warnings(path, unparsed, lines.size())));
  }

  private static String nameOf(Mutation mutation) {
    return ":" + (mutation.line() + 1) + ": " + mutation.description();
  }

  /** What its id is made of. */
  private static String traits(String path, Mutation mutation, Lines lines) {
    return String.join(
        "\0",
        path,
        mutation.function(),
        lines.get(mutation.line()).strip(),
        mutation.operator().word(),
        unindented(mutation.identity()));
  }

  /** Where even the neighbouring lines are equal, a new twin changes the contexts of all. */
  private static List<String> contexts(List<Mutation> mutations, List<String> traits, Lines lines) {
    Map<Integer, byte[]> neighbours = new HashMap<>();
    List<Long> sums = new ArrayList<>();
    Map<Long, Integer> counts = new HashMap<>();
    for (int i = 0; i < mutations.size(); i++) {
      int line = mutations.get(i).line();

      CRC32 sum = new CRC32();
      sum.update(Utf8.encode(traits.get(i)));
      // What stands above a function changes when that moves.
      sum.update(
          mutations.get(i).context().wholeBody()
              ? Utf8.encode(neighbour(lines, line, 1))
              : neighbours.computeIfAbsent(
                  line, at -> Utf8.encode(neighbour(lines, at, -1) + neighbour(lines, at, 1))));
      sums.add(sum.getValue());
      counts.merge(sum.getValue(), 1, Integer::sum);
    }
    Map<Long, Integer> seen = new HashMap<>();
    return sums.stream()
        .map(sum -> sum + 65_537L * counts.getOrDefault(sum, 0) + seen.merge(sum, 1, Integer::sum))
        .map(sum -> HexFormat.of().toHexDigits(sum.intValue()))
        .toList();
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
        path
            + ": "
            + unparsed.size()
            + " of its "
            + size
            + " lines did not parse, the first at line "
            + (unparsed.get(0) + 1)
            + "; that syntax is wrong or too new for edith, which mutates only the rest");
  }
}
