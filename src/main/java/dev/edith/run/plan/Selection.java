package dev.edith.run.plan;

import dev.edith.regex.PythonRegex;
import dev.edith.result.Shard;
import java.util.List;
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
}
