package dev.edith.mutate;

import dev.edith.change.TreePath;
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
    List<Mutation> mutations =
        file.language().mutations(lines.toNormalText(), EnumSet.allOf(Operator.class)).mutations();
    Map<String, Integer> uses = new HashMap<>();
    mutations.forEach(m -> uses.merge(m.line() + m.description(), 1, Integer::sum));
    MutantIds identifier = new MutantIds();
    Set<String> ids = new HashSet<>();
    List<GeneratedMutant> chosen = new ArrayList<>();
    for (Mutation m : mutations) {
      String id =
          identifier.next(file.path().toString(), lines.get(m.line()).strip(), m.description());
      ids.add(id);
      if (wanted == null || wanted.get(m.line())) {
        String name =
            shownName
                + ":"
                + (m.line() + 1)
                + ": "
                + m.description()
                + (uses.getOrDefault(m.line() + m.description(), 0) > 1
                    ? " at column " + (m.column() + 1)
                    : "");

        chosen.add(
            new GeneratedMutant(
                id,
                name,
                file.path().toString(),
                m.line() + 1,
                () ->
                    m.description()
                        + " in `"
                        + Printable.around(lines.get(m.line()).strip(), 0, QUOTED_CHARACTERS)
                        + "`",
                List.of(new GeneratedMutant.FileEdit(file, () -> List.of(m.splice(lines))))));
      }
    }
    return Optional.of(new FileMutants(file.path(), chosen, ids, List.of()));
  }
}
