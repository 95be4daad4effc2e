package dev.edith.engine;

import dev.edith.mutant.Mutant;
import dev.edith.runner.Footprint;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.Runner;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Unsupported;
import dev.edith.runner.WarmRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes one worker's runs under the right limit, and tells the evidence of unchanged ones. */
final class Runs {
  /** A test that fails a third of its runs seldom fails this many in a row. */
  private static final int CONTROL_TRIES = 4;

  private record Traced(Mutant mutant, List<Integer> tests, @Nullable Footprint footprint) {}

  /** The unchanged code keeps failing under the real command, so nothing more can be judged. */
  static final class SuiteBroken extends RuntimeException {
    final transient Observation failure;

    SuiteBroken(Observation failure) {
      this.failure = failure;
    }
  }

  final Evidence evidence;
  final EngineOptions options;

  /** Null where only the command judges. */
  final @Nullable WarmRunner warm;

  private final Runner command;
  private final Machine machine;
  private final TimeLimits limits;

  /** What the runs have taken since the last control run. */
  private final Map<Via, Duration> worked = new EnumMap<>(Via.class);

  private TimeBudget lastBudget;
  private boolean isWarm;
  private @Nullable Traced lastTraced;

  /** The last run, if it was one of a mutant's whole suite. */
  private @Nullable Observation lastWhole;

  Runs(
      Runner command,
      @Nullable WarmRunner warm,
      Machine machine,
      Evidence evidence,
      EngineOptions options) {
    this.command = command;
    this.warm = warm;
    this.machine = machine;
    this.evidence = evidence;
    this.options = options;
    limits = evidence.limits;
    lastBudget = limits.generous();
  }

  /** Shows that this worker's runner passes the unchanged code, and how long that takes. */
  void warmUp() {
    if (!isWarm) {
      try {
        control(Via.WARM);
      } catch (Unsupported e) {
        evidence.distrustRunner(e.reason(), verdict -> !verdict.vouched);
        throw new Unsupported("");
      }
      isWarm = true;
    }
  }

  Observation wholeSuite(Via via, Mutant mutant) {
    return wholeSuite(via, mutant, false);
  }

  Observation wholeSuite(Via via, Mutant mutant, boolean alone) {
    Observation seen = run(via, RunRequest.wholeSuite(mutant, limits.of(via)), alone);
    lastWhole = seen;
    if (seen.passed() && via == Via.WARM) {
      evidence.flakiness.passedWithMutant(seen.notRun());
    }
    return seen;
  }

  /** The run that has just contradicted a failure, if that was of the whole suite, or a new one. */
  Observation lastOfWholeSuite(Via via, Mutant mutant) {
    return lastWhole != null ? lastWhole : wholeSuite(via, mutant);
  }

  /** Runs tests of the warm runner under the whole limit. */
  Observation inOrder(Mutant mutant, List<Integer> tests, boolean keepGoing, boolean alone) {
    Observation seen =
        run(
            Via.WARM,
            new RunRequest(mutant, tests, keepGoing, options.trace(), limits.of(Via.WARM)),
            alone);
    lastTraced = new Traced(mutant, tests, seen.footprint());
    return seen;
  }

  /** What these tests ran with the mutant, if the last run in order was just that. */
  @Nullable Footprint footprintOf(Mutant mutant, List<Integer> tests) {
    return lastTraced != null && lastTraced.mutant.equals(mutant) && lastTraced.tests.equals(tests)
        ? lastTraced.footprint
        : null;
  }

  /** Likewise under a short limit, whose passing is no verdict. */
  Observation briefly(Mutant mutant, List<Integer> tests, boolean keepGoing) {
    TimeBudget budget = limits.brief(evidence.order.shareOfSuite(tests));
    return run(Via.WARM, new RunRequest(mutant, tests, keepGoing, false, budget), false);
  }

  /** Whether these tests pass with no change, if only at a second try. */
  boolean passesUnchanged(List<Integer> tests) {
    RunRequest request = new RunRequest(Mutant.NONE, tests, false, false, limits.of(Via.WARM));
    Observation seen = run(Via.WARM, request, false);
    if (!seen.passed()) {
      if (!run(Via.WARM, request, true).passed()) {
        return false;
      }
      evidence.contradiction(Witness.of(Via.WARM, seen), null, seen);
    }
    evidence.flakiness.passed(tests);
    evidence.order.took(tests, seen.times().tests());
    return true;
  }

  /**
   * Runs the whole unchanged suite, until it passes.
   *
   * @throws SuiteBroken if the command keeps failing
   * @throws Unsupported if only the warm runner does
   */
  void control(Via via) {
    RunRequest request = RunRequest.wholeSuite(Mutant.NONE, limits.generous());
    List<Observation> failures = new ArrayList<>();
    Observation seen = run(via, request, false);
    for (; !seen.passed(); seen = run(via, request, true)) {
      failures.add(seen);
      if (failures.size() >= (seen.timedOut() ? 2 : CONTROL_TRIES)) {
        if (via == Via.COMMAND) {
          throw new SuiteBroken(seen);
        }
        control(Via.COMMAND);
        String error = seen.output().strip().lines().findFirst().orElse("").strip();
        throw new Unsupported(
            "with no change, " + seen.description() + (error.isEmpty() ? "" : " (" + error + ")"));
      }
    }
    failures.forEach(each -> evidence.contradiction(Witness.of(via, each), null, each));
    evidence.flakiness.controlPassed(via);
    limits.observe(via, seen.times());
    worked.remove(via);
  }

  Optional<Observation> typeCheck(Mutant mutant) {
    RunRequest request = RunRequest.wholeSuite(mutant, limits.generous());
    return machine.shared(() -> command.typeCheck(request));
  }

  /** Measures the command on a change that means nothing. */
  void calibrate(Mutant neutral) {
    Observation seen = run(Via.COMMAND, RunRequest.wholeSuite(neutral, limits.generous()), false);
    if (!seen.timedOut()) {
      limits.observe(Via.COMMAND, seen.times());
    }
  }

  /** Whether the runs since the last control run have taken about this many times as long. */
  boolean hasWorked(Via via, int times) {
    Duration control = limits.usual(via).tests();
    return worked.getOrDefault(via, Duration.ZERO).compareTo(control.multipliedBy(times - 1L)) >= 0;
  }

  TimeBudget lastBudget() {
    return lastBudget;
  }

  /** Whether load may have caused a timeout, as under the user's limit, which is in wall time. */
  boolean mayBeLoad() {
    return limits.generous().exact();
  }

  private Observation run(Via via, RunRequest request, boolean alone) {
    Runner runner = via == Via.WARM ? Objects.requireNonNull(warm) : command;
    lastWhole = null;
    Observation seen =
        alone
            ? machine.alone(() -> runner.run(request))
            : machine.shared(() -> runner.run(request));
    lastBudget = request.budget();
    worked.merge(via, seen.times().total(), Duration::plus);
    evidence.spent(via, seen.times().total());
    return seen;
  }
}
