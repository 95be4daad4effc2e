package dev.edith.run.mutant;

import dev.edith.result.RunError;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.Machine;
import dev.edith.run.session.ScenarioContext;
import dev.edith.runner.TestOutcome;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs of the unchanged code among the mutants. One that fails shows that the suite is flaky or
 * that the machine has changed, so that the kills around it may not be the mutants' doing.
 */
final class ControlRuns {
  /** A control run is due after this many mutants, once they have taken this many times as long. */
  private static final int INTERVAL = 20;

  private final ScenarioContext scenario;
  private final PlannedTest first;
  private final TimeLimits limits;
  private Duration cost = Duration.ZERO;
  private Duration spent = Duration.ZERO;
  private int mutants;
  private boolean doubted;
  private volatile @Nullable TestOutcome breakdown;

  /** Its findings are reported at the group's {@code first} mutant. */
  ControlRuns(ScenarioContext scenario, PlannedTest first, TimeLimits limits) {
    this.scenario = scenario;
    this.first = first;
    this.limits = limits;
  }

  /** Learns how long the command takes on the unchanged code. */
  synchronized void passed(TestOutcome unchanged) {
    limits.allow(unchanged.times());
    if (!unchanged.evidence().isOfWarmRunner()) {
      cost = unchanged.times().command();
    }
    spent = Duration.ZERO;
    mutants = 0;
  }

  /** Counts a mutant's run, and says whether a control run is due. */
  synchronized boolean isDueAfter(Duration time) {
    spent = spent.plus(time);
    boolean due = ++mutants >= INTERVAL && spent.compareTo(cost.multipliedBy(INTERVAL - 1)) >= 0;
    mutants = due ? 0 : mutants;
    return due;
  }

  void run(Worker worker) {
    Machine machine = scenario.session().machine();
    TestOutcome outcome = machine.shared(() -> worker.run(List.of(), limits.generous(), List.of()));
    if (outcome.passed()) {
      passed(outcome);
      return;
    }
    TestOutcome again = machine.alone(() -> worker.runCommand(List.of(), limits.generous()));
    if (again.passed()) {
      passed(again);
      flaky(outcome);
    } else {
      broken(again);
    }
  }

  /** The failure after which nothing more can be judged, if there was one. */
  @Nullable TestOutcome breakdown() {
    return breakdown;
  }

  /** Whether the group's catches cannot be trusted. */
  synchronized boolean doubtsCatches() {
    return doubted;
  }

  private synchronized void flaky(TestOutcome failure) {
    String what =
        "the suite is flaky: with no change, " + failure.description() + ", and then it passed";
    if (scenario.session().options().judging().confirm()) {
      scenario.warn(
          first.order(), new Warning(first.step().at(), what + "; each catch has failed twice"));
    } else if (!doubted) {
      distrust(
          what,
          failure,
          "Mend or leave out the flaky test, or pass --confirm to run every catch twice.");
    }
  }

  private synchronized void broken(TestOutcome failure) {
    if (breakdown == null) {
      breakdown = failure;
      distrust(
          "the baseline passed, but now, with no change, " + failure.description(),
          failure,
          "The machine has changed, or the tests keep state outside the working copy or in a folder that Git ignores.");
    }
  }

  private void distrust(String why, TestOutcome failure, String hint) {
    doubted = true;
    scenario.error(
        RunError.of(
            new Problem(Problem.Kind.BLOCKED, "these verdicts cannot be trusted, as " + why)
                .at(first.step().at())
                .details(OutputTail.of(failure.output()).lines().toList())
                .hint(hint)));
  }
}
