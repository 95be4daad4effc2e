package dev.edith.engine;

import dev.edith.mutant.Mutant;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.runner.CoveringTests;
import dev.edith.runner.Footprint;
import dev.edith.runner.Observation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A mutant's run, and how far that has been borne out. */
final class Verdict {
  final Task task;
  final Via via;
  Observation seen;

  /** The tests that show it again, in the suite's order; none for the whole suite. */
  List<Integer> tests;

  /** Every test that is known to fail with the mutant. */
  List<Integer> killers;

  /** How many runs with the mutant have failed in this way. */
  int failures = 1;

  /** Whether the tests have passed without the mutant, between two of those. */
  volatile boolean confirmed;

  /** Whether a control run has passed since. */
  volatile boolean vouched;

  CoveringTests covering = CoveringTests.unknown();

  /** Whether the commands pass even with garbage in its files. */
  boolean unread;

  /** What its deciding tests ran with the mutant on, if that is known. */
  @Nullable Footprint footprint;

  /** The failure of the type check, which makes it unviable. */
  @Nullable Observation typeError;

  Verdict(Task task, Via via, Observation seen, List<Integer> tests) {
    this.task = task;
    this.via = via;
    this.seen = seen;
    this.tests = tests;
    killers = seen.culprit() < 0 ? List.of() : List.of(seen.culprit());
  }

  Mutant mutant() {
    return task.mutant();
  }

  /** Whether a run failed, which something other than the mutant might have caused. */
  boolean isFailure() {
    return seen.caught()
        || (via == Via.COMMAND && seen.ending() == Observation.Ending.BUILD_FAILED);
  }

  /** Whether no further suite needs to see the mutant. */
  boolean isFinal() {
    return task.isLastSuite() || !(status() == Status.SURVIVED || status() == Status.SKIPPED);
  }

  Witness witness() {
    return Witness.of(via, seen);
  }

  Status status() {
    return switch (typeError == null ? seen.ending() : Observation.Ending.BUILD_FAILED) {
      case PASSED -> Status.SURVIVED;
      case FAILED -> Status.KILLED;
      case TIMED_OUT -> Status.TIMEOUT;
      case BUILD_FAILED -> Status.UNVIABLE;
      case NOT_COMPILED -> Status.SKIPPED;
    };
  }

  /** What the reports show, with what the mutant's earlier suites have shown. */
  Judgement judgement(String runner, IntFunction<String> testName) {
    List<String> coveredBy = new ArrayList<>();
    // What noticed the mutant has reached it, if only in a way that was not measured.
    Boolean covered = unread ? Boolean.FALSE : covering.covered();
    if (seen.caught() && Boolean.FALSE.equals(covered)) {
      covered = null;
    }
    Duration time = seen.times().total();
    Judgement earlier = task.earlier();
    if (earlier != null && status() == Status.SKIPPED) {
      return earlier;
    } else if (earlier != null && earlier.status() == Status.SURVIVED) {
      coveredBy.addAll(earlier.evidence().coveredBy());
      covered = either(covered, earlier.evidence().covered());
      time = time.plus(earlier.duration());
    }
    covering.reaching().stream().mapToObj(testName).forEach(coveredBy::add);
    return new Judgement(
        status(),
        typeError == null ? seen.description() : "the type check rejects it",
        OutputTail.of((typeError == null ? seen : typeError).output()),
        time,
        new TestEvidence(
            via == Via.WARM ? runner : TestEvidence.OF_COMMAND.runner(),
            typeError == null ? killers.stream().map(testName::apply).toList() : List.of(),
            coveredBy,
            covered),
        false);
  }

  private static @Nullable Boolean either(@Nullable Boolean a, @Nullable Boolean b) {
    if (Boolean.TRUE.equals(a) || Boolean.TRUE.equals(b)) {
      return true;
    }
    return (a == null || b == null) ? null : false;
  }
}
