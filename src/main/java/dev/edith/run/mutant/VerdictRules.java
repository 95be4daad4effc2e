package dev.edith.run.mutant;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.result.Judgement;
import dev.edith.result.RunError;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.Machine;
import dev.edith.run.session.ScenarioContext;
import dev.edith.runner.TestOutcome;
import dev.edith.runner.Times;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import dev.edith.text.Warning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * Makes a verdict of what a runner reports, so that a catch counts only if the mutant caused it.
 * Every runner's outcomes pass through here.
 */
final class VerdictRules {

  private final ScenarioContext scenario;
  private final Machine machine;
  private final TimeLimits limits;
  private final ControlRuns controls;
  private final AtomicBoolean calibrated = new AtomicBoolean();

  VerdictRules(ScenarioContext scenario, TimeLimits limits, ControlRuns controls) {
    this.scenario = scenario;
    this.limits = limits;
    this.controls = controls;
    machine = scenario.session().machine();
  }

  Judgement judge(
      PlannedTest planned, List<FileChange> changes, List<String> likelyKillers, Worker worker) {
    Supplier<TestOutcome> attempt = () -> worker.run(changes, limits.current(), likelyKillers);
    Judgement judgement = settle(planned, changes, worker, machine.shared(attempt), attempt);
    if (!scenario.session().plan().isAudited(planned) || !judgement.evidence().isOfWarmRunner()) {
      return judgement;
    }
    Supplier<TestOutcome> command = () -> worker.runCommand(changes, limits.current());
    TestOutcome first = machine.shared(command);
    // The runner has found the loop endless, so waiting for it a second time would add nothing.
    boolean bothLoop =
        judgement.status() == Status.TIMEOUT && first.ending() == TestOutcome.Ending.TIMED_OUT;
    Judgement real = bothLoop ? judgement(first) : settle(planned, changes, worker, first, command);
    scenario.session().collector().audited();
    if (real.status() == judgement.status()
        || (real.status().isCatch() && judgement.status().isCatch())) {
      return judgement;
    }
    if (real.status() != Status.ERROR) {
      scenario.error(disagreement(planned, judgement, real));
    }
    return real;
  }

  static Judgement judgement(TestOutcome outcome) {
    Status status =
        switch (outcome.ending()) {
          case PASSED -> Status.SURVIVED;
          case FAILED -> Status.KILLED;
          case TIMED_OUT -> Status.TIMEOUT;
          case BUILD_FAILED -> Status.UNVIABLE;
        };
    return new Judgement(
        status,
        outcome.description(),
        OutputTail.of(outcome.output()),
        outcome.times().total(),
        outcome.evidence(),
        false);
  }

  /** Each {@code attempt} runs the mutant anew, under the limits of that moment. */
  private Judgement settle(
      PlannedTest planned,
      List<FileChange> changes,
      Worker worker,
      TestOutcome first,
      Supplier<TestOutcome> attempt) {
    boolean confirm = scenario.session().options().judging().confirm();
    if (first.passed() || !(first.doubtful() || confirm)) {
      return judgement(first);
    }
    TestOutcome last = machine.alone(() -> retry(first, changes, worker, attempt));
    if (last.doubtful() && controls.breakdown() != null) {
      return new Judgement(
          Status.ERROR, "not judged: the unchanged code fails too", "", Duration.ZERO);
    }
    if (last.caught() && !first.caught() && confirm) {
      // The first run never got to the tests, so the catch has yet to be seen twice.
      last = machine.alone(attempt);
    }
    if (last.passed()) {
      String why =
          first.doubtful()
              ? "the machine was disturbed, or the suite is flaky"
              : "the suite is flaky, or its workers clash";
      String message =
          why + ": with this mutant " + first.description() + ", but a second run alone passed";
      scenario.warn(planned.order(), new Warning(planned.step().at(), message));
    }
    return judgement(last);
  }

  /** No other worker runs meanwhile. */
  private TestOutcome retry(
      TestOutcome first, List<FileChange> changes, Worker worker, Supplier<TestOutcome> attempt) {
    if (first.ending() == TestOutcome.Ending.TIMED_OUT
        && first.doubtful()
        && limits.isAutomatic()
        && !calibrated.getAndSet(true)) {
      calibrate(changes, worker);
    }
    Times given = limits.current();
    TestOutcome second = attempt.get();
    if (!second.doubtful()) {
      return second;
    }
    controls.run(worker);
    // The machine has slowed down so much that the unchanged code needs half of the old limit.
    boolean tooTight = second.ending() == TestOutcome.Ending.TIMED_OUT && limits.hasOutgrown(given);
    return tooTight ? attempt.get() : second;
  }

  /**
   * A cache keyed on content may have answered the baseline at once. A blank line defeats it and
   * changes nothing that matters, so that run shows how long the tests really take.
   */
  private void calibrate(List<FileChange> changes, Worker worker) {
    List<FileChange> neutral = new ArrayList<>();
    for (FileChange change : changes) {
      if (change.before() instanceof Entry.File file) {
        // It goes below the first line, which may be a #! line, and moves the rest as a compiler
        // sees it.
        String text = Utf8.decode(file.bytes());
        String shifted = text.contains("\n") ? text.replaceFirst("\r?\n", "$0$0") : text + "\n";
        neutral.add(
            new FileChange(change.path(), file, new Entry.File(Utf8.encode(shifted), file.mode())));
      }
    }
    TestOutcome outcome = worker.runCommand(neutral, limits.generous());
    if (outcome.ending() != TestOutcome.Ending.TIMED_OUT) {
      limits.allow(outcome.times());
    }
  }

  private static RunError disagreement(PlannedTest planned, Judgement warm, Judgement real) {
    String message =
        "the audit failed: the "
            + warm.evidence().runner()
            + " runner says "
            + warm.status().word()
            + ", but the command says "
            + real.status().word();
    return RunError.of(
        new Problem(Problem.Kind.BLOCKED, message)
            .at(planned.step().at())
            .details((real.status().isCatch() ? real : warm).output().lines().toList())
            .hint(
                "Run with --no-runner. Unless the suite is flaky, this is a bug in edith: please report it."));
  }
}
