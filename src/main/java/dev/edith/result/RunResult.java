package dev.edith.result;

import dev.edith.change.CommitSummary;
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
  public RunResult(
      List<Result> results,
      List<RunError> faults,
      List<Warning> warnings,
      List<CommitSummary> commits,
      Shard shard,
      String fingerprint,
      boolean interrupted) {
    this(results, faults, warnings, commits, shard, fingerprint, interrupted, false, false);
  }

  public RunResult withNothingToMutate(boolean value) {
    return new RunResult(
        results, faults, warnings, commits, shard, fingerprint, interrupted, value, matrix);
  }

  public RunResult withResults(List<Result> other) {
    return new RunResult(
        other, faults, warnings, commits, shard, fingerprint, interrupted, nothingToMutate, matrix);
  }

  public RunResult withFaults(List<RunError> all) {
    return new RunResult(
        results, all, warnings, commits, shard, fingerprint, interrupted, nothingToMutate, matrix);
  }
}
