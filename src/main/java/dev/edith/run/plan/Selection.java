package dev.edith.run.plan;

import dev.edith.regex.PythonRegex;
import dev.edith.result.Shard;
import org.jspecify.annotations.Nullable;

/**
 * Which tests and mutants to judge.
 *
 * @param filter is sought in their names
 * @param since a revision; mutants of files that have not changed since then are skipped
 * @param allowEmpty whether the filter may match nothing
 */
public record Selection(
    @Nullable PythonRegex filter, @Nullable String since, Shard shard, boolean allowEmpty) {
  public static final Selection ALL = new Selection(null, null, Shard.WHOLE, false);
}
