package dev.edith.result;

import dev.edith.change.CommitSummary;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;
import java.util.stream.Stream;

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

  /** A run that could not start, because of this problem and its {@code others}. */
  public static RunResult refused(Problem problem, Shard shard) {
    List<RunError> faults =
        Stream.concat(Stream.of(problem), problem.others().stream()).map(RunError::of).toList();
    return new RunResult(List.of(), faults, List.of(), List.of(), shard, "", false);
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
