package dev.edith.result;

import dev.edith.change.CommitSummary;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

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

  /** The most important first. Each survivor that is not accepted is in exactly one. */
  public List<Finding> findings() {
    return Findings.of(this);
  }

  /**
   * Under {@code --matrix}, the tests that reach some mutant and catch none. Where it is unknown
   * which test caught a mutant, each that reaches it gets the credit.
   */
  public List<String> testsThatKillNothing() {
    Set<String> idle = new TreeSet<>();
    Set<String> killers = new HashSet<>();
    for (Result result : matrix ? results : List.<Result>of()) {
      TestEvidence evidence = result.evidence();
      boolean unknown =
          result.status() == Status.TIMEOUT
              || (result.status() == Status.KILLED && evidence.killedBy().isEmpty());
      idle.addAll(result.isSkipped() ? List.of() : evidence.coveredBy());
      killers.addAll(unknown ? evidence.coveredBy() : evidence.killedBy());
    }
    idle.removeAll(killers);
    return List.copyOf(idle);
  }

  public RunResult withFaults(List<RunError> all) {
    return new RunResult(
        results, all, warnings, commits, shard, fingerprint, interrupted, nothingToMutate, matrix);
  }
}
