package dev.edith.result;

import dev.edith.change.CommitSummary;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;

/**
 * Everything that a run, or one shard of it, found. All reports are drawn from this alone.
 *
 * @param results by their order
 * @param fingerprint equal for shards of the same scenarios and selection, on any machine
 * @param interrupted whether a signal ended it early
 * @param nothingToMutate whether it is empty because no changed line has a mutant, which is no
 *     fault
 * @param matrix whether every covering test ran against each mutant
 */
public record RunResult(
    List<Result> results,
    List<RunError> faults,
    List<Warning> warnings,
    List<CommitSummary> commits,
    Shard shard,
    String fingerprint,
    boolean interrupted,
    boolean nothingToMutate,
    boolean matrix) {
  /** A whole run that has nothing but these results. */
  public static RunResult of(List<Result> results) {
    return new RunResult(
        results, List.of(), List.of(), List.of(), Shard.WHOLE, "", false, false, false);
  }

  /** A run that could not start, because of this problem and its {@code others}. */
  public static RunResult refused(Problem problem, Shard shard) {
    List<RunError> faults = problem.all().stream().map(RunError::of).toList();
    return new RunResult(List.of(), faults, List.of(), List.of(), shard, "", false, false, false);
  }

  public RunResult withFaults(List<RunError> all) {
    return new RunResult(
        results, all, warnings, commits, shard, fingerprint, interrupted, nothingToMutate, matrix);
  }
}
