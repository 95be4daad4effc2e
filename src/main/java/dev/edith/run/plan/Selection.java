package dev.edith.run.plan;

import dev.edith.regex.PythonRegex;
import dev.edith.result.Shard;
import dev.edith.text.Problem;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which tests and mutants to judge.
 *
 * @param filter is sought in their names
 * @param ids each an id, or FIRST..LAST for all the mutants between two; none means all
 * @param since a revision; mutants of files that have not changed since then are skipped
 * @param allowEmpty whether the filter may match nothing
 */
public record Selection(
    @Nullable PythonRegex filter,
    List<String> ids,
    @Nullable String since,
    Shard shard,
    boolean allowEmpty) {
  public static final Selection ALL = new Selection(null, List.of(), null, Shard.WHOLE, false);

  /** Whether no filter, id or shard keeps the run from looking at all of its mutants. */
  public boolean isWhole() {
    return filter == null && ids.isEmpty() && shard.count() == 1;
  }

  /** Each item is one of the ids, or FIRST..LAST for all from one to another. */
  public static Set<String> named(List<String> items, List<String> ids) {
    Set<String> named = new HashSet<>();
    for (String item : items) {
      int dots = item.indexOf("..");
      int first = indexOf(dots < 0 ? item : item.substring(0, dots), ids);
      int last = dots < 0 ? first : indexOf(item.substring(dots + 2), ids);
      named.addAll(ids.subList(Math.min(first, last), Math.max(first, last) + 1));
    }
    return named;
  }

  private static int indexOf(String id, List<String> ids) {
    int index = ids.indexOf(id);
    if (index < 0) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "no mutant has the id '" + id + "'")
          .hint("An id changes with its line. The JSON report of a new run has the current ones.");
    }
    return index;
  }
}
