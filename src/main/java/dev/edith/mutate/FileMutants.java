package dev.edith.mutate;

import dev.edith.change.TreePath;
import dev.edith.mutate.syntax.FileMutations;
import dev.edith.mutate.syntax.Mutation;
import dev.edith.mutate.syntax.Operator;
import dev.edith.scenario.MutantIds;
import dev.edith.text.Lines;
import dev.edith.text.Printable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The mutations of one file, named and identified.
 *
 * @param ids of all its mutants, also those that the filter leaves out
 */
record FileMutants(
    TreePath path, List<GeneratedMutant> chosen, Set<String> ids, List<String> warnings) {
  private static final int QUOTED_CHARACTERS = 100;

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
    MutantIds identifier = new MutantIds();
    Set<String> ids = new HashSet<>();
    List<GeneratedMutant> chosen = new ArrayList<>();
    for (Mutation mutation : found.all()) {
      String line = lines.get(mutation.line());
      String id =
          identifier.next(
              path,
              mutation.context().function(),
              line.strip(),
              mutation.operator().word(),
              unindented(mutation.identity()));
      ids.add(id);
      if (!mutation.leftAlone()
          && filter.operators().contains(mutation.operator())
          && (wanted == null || wanted.get(mutation.line()))) {
        String name = nameOf(mutation);
        String column =
            uses.getOrDefault(name, 0) > 1 ? " at column " + (mutation.column() + 1) : "";
        var edit = new GeneratedMutant.FileEdit(file, () -> List.of(mutation.splice(lines)));
        chosen.add(
            new GeneratedMutant(
                id,
                shownName + name + column,
                path,
                mutation.line() + 1,
                () -> describe(mutation, line),
                List.of(edit),
                mutation.context()));
      }
    }
    List<Integer> unparsed =
        found.unparsedLines().stream().filter(line -> wanted == null || wanted.get(line)).toList();
    return Optional.of(
        new FileMutants(file.path(), chosen, ids, warnings(path, unparsed, lines.size())));
  }

  private static String nameOf(Mutation mutation) {
    return ":" + (mutation.line() + 1) + ": " + mutation.description();
  }

  private static String describe(Mutation mutation, String line) {
    String function = mutation.function().isEmpty() ? "" : mutation.function() + ": ";
    String quoted = Printable.around(line.strip(), 0, QUOTED_CHARACTERS);
    return function + mutation.description() + " in `" + quoted + "`";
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
            + "; the rest is mutated");
  }
}
