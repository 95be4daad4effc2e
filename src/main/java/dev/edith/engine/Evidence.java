package dev.edith.engine;

import dev.edith.mutant.Mutant;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.CoveringTests;
import dev.edith.runner.Footprint;
import dev.edith.runner.Observation;
import dev.edith.text.Problem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the workers of one suite have seen: the verdicts so far, and what speaks against them. */
final class Evidence {
  /** A warm runner's verdict is checked whenever it has worked for so many runs of the command. */
  private static final int SPOT_CHECK_INTERVAL = 15;

  private static final int SPOT_CHECKS = 4;

  /** One more run that the kills need: that of a {@code kill} again, or else a control run. */
  record Need(Via via, @Nullable Verdict kill) {}

  final TimeLimits limits;
  final EngineListener listener;
  final TestOrder order;
  final Flakiness flakiness;

  private final String runner;
  private final @Nullable CoverageRun coverage;
  private final List<Task> tasks;
  private final int workers;
  private final @Nullable TestScope scope;
  private final Map<Integer, Verdict> verdicts = new TreeMap<>();
  private final List<Task> reopened = new ArrayList<>();
  private final Set<Integer> forCommand = new HashSet<>();
  private final Set<String> reasons = new HashSet<>();
  private boolean trustsRunner = true;

  /** Whether a failing test is known to fail the command, which {@code a || true} does not. */
  private boolean failuresCount;

  private Duration unchecked = Duration.ZERO;
  private int spotChecks;

  Evidence(
      String runner,
      @Nullable CoverageRun coverage,
      List<Task> tasks,
      int workers,
      TimeLimits limits,
      EngineListener listener) {
    this.runner = runner;
    this.coverage = coverage;
    this.tasks = tasks;
    this.workers = workers;
    this.limits = limits;
    this.listener = listener;
    List<CoverageRun.TestCase> tests = coverage == null ? List.of() : coverage.tests();
    order = new TestOrder(tests);
    scope = coverage == null ? null : new TestScope(coverage, order);
    flakiness = new Flakiness(tests.size());
    failuresCount =
        coverage != null && !coverage.mayIgnoreFailures() && whySurvivorsNeedCommand().isEmpty();
  }

  /** Empty without a warm runner. */
  Optional<TestScope> scope() {
    return Optional.ofNullable(scope);
  }

  CoveringTests covering(Mutant mutant) {
    return coverage == null ? CoveringTests.unknown() : coverage.coverage().apply(mutant);
  }

  String whySurvivorsNeedCommand() {
    return coverage == null ? "" : coverage.whySurvivorsNeedCommand();
  }

  Judgement judgement(Verdict verdict) {
    return verdict.judgement(runner, order::name);
  }

  synchronized List<Verdict> verdicts() {
    return List.copyOf(verdicts.values());
  }

  synchronized void add(Verdict verdict) {
    verdicts.put(verdict.task.order(), verdict);
    if (verdict.via == Via.WARM && !trustsRunner) {
      reopen(verdict);
    } else if (verdict.isFinal()) {
      listener.progress(verdict.task, judgement(verdict));
    }
  }

  /** A control run has passed since this verdict. */
  synchronized void vouch(Verdict verdict) {
    boolean isCurrent = verdict.equals(verdicts.get(verdict.task.order()));
    if (isCurrent && !verdict.vouched && !isShort(verdict)) {
      verdict.vouched = true;
      if (verdict.isFinal()) {
        Footprint footprint = verdict.footprint;
        listener.vouched(
            verdict.task,
            judgement(verdict),
            (scope == null || footprint == null)
                ? null
                : new EngineListener.Trace(scope, footprint));
      }
    }
  }

  /** Whether a verdict can be reported although the run ends early. */
  synchronized boolean stands(Verdict verdict) {
    return !verdict.isFailure() || ((verdict.vouched || verdict.confirmed) && !isShort(verdict));
  }

  synchronized void reopen(Verdict verdict) {
    if (verdicts.remove(verdict.task.order(), verdict)) {
      withdraw(verdict);
      reopened.add(verdict.task);
    }
  }

  synchronized List<Task> takeReopened() {
    List<Task> all = listener.isOver() ? List.of() : List.copyOf(reopened);
    reopened.clear();
    return all;
  }

  /** The witness has failed, and then passed on the same code: the task's, or else unchanged. */
  synchronized void contradiction(Witness witness, @Nullable Task task, Observation failure) {
    if (flakiness.contradicted(witness)) {
      listener.flaky(witness.test() >= 0 ? order.name(witness.test()) : "");
      String subject = witness.test() >= 0 ? "the test " + order.name(witness.test()) : "the suite";
      listener.notice(
          task == null ? tasks.get(0) : task,
          (subject + " is flaky")
              + (failure.doubtful() || failure.timedOut() ? ", or the machine was disturbed" : "")
              + (workers > 1 ? ", or the workers clash (see $EDITH_WORKER)" : "")
              + (task == null ? ": with no change, " : ": with this mutant ")
              + failure.description()
              + ", and then it passed; each kill that rests on it is now repeated");
    }
    verdicts.values().stream().filter(this::isShort).forEach(this::withdraw);
  }

  /** The run that lowers the risk of a false kill the most for its cost, or null if that is low. */
  synchronized @Nullable Need nextNeed() {
    Map<Witness, List<Verdict>> kills = new LinkedHashMap<>();
    for (Verdict verdict : verdicts.values()) {
      if (verdict.isFailure() && (verdict.via == Via.COMMAND || trustsRunner)) {
        if (isShort(verdict)) {
          return new Need(verdict.via, verdict);
        }
        kills.computeIfAbsent(verdict.witness(), unused -> new ArrayList<>()).add(verdict);
      }
    }
    kills.keySet().removeIf(witness -> witness.hangs() || flakiness.isFlaky(witness));
    return reopened.isEmpty()
        ? Stream.of(Via.values())
            .map(via -> need(via, kills))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null)
        : null;
  }

  synchronized boolean trustsRunnerWith(Task task) {
    return trustsRunner && !forCommand.contains(task.order());
  }

  synchronized void leftToCommand(Task task, String reason) {
    forCommand.add(task.order());
    if (!reason.isEmpty() && trustsRunner && reasons.add(reason)) {
      listener.notice(
          task, "the " + runner + " runner leaves some mutants to the command: " + reason);
    }
  }

  /** The command judges from now on, and again where a verdict of the runner is {@code doubted}. */
  synchronized void distrustRunner(String reason, Predicate<Verdict> doubted) {
    if (trustsRunner) {
      listener.notice(tasks.get(0), Baseline.stepsBack(tasks.get(0).suites().get(0), reason));
    }
    trustsRunner = false;
    verdicts().stream().filter(each -> each.via == Via.WARM).filter(doubted).forEach(this::reopen);
  }

  synchronized void spent(Via via, Duration time) {
    unchecked = via == Via.WARM ? unchecked.plus(time) : unchecked;
  }

  /** Whether the command is to check this verdict. Kills and survivors take turns. */
  synchronized boolean takeSpotCheck(Verdict warm) {
    if (warm.seen.caught() && !failuresCount) {
      return true;
    }
    Duration interval = limits.usual(Via.COMMAND).total().multipliedBy(SPOT_CHECK_INTERVAL);
    Status turn = spotChecks % 2 == 0 ? Status.KILLED : Status.SURVIVED;
    boolean isOverdue = unchecked.compareTo(interval.multipliedBy(2)) >= 0;
    if (spotChecks == SPOT_CHECKS
        || unchecked.compareTo(interval) < 0
        || (warm.status() != turn && !(isOverdue && warm.status() == Status.KILLED))) {
      return false;
    }
    spotChecks++;
    unchecked = Duration.ZERO;
    return true;
  }

  synchronized void commandAgreed(Verdict warm) {
    failuresCount |= warm.status() == Status.KILLED && warm.seen.culprit() >= 0;
  }

  /** The runner and the command disagree. Under an audit, that is an error. */
  synchronized void differs(Verdict warm, Verdict real) {
    String what =
        " says " + warm.status().word() + ", but the command says " + real.status().word();
    if (warm.seen.caught() && !failuresCount) {
      distrustRunner("the command passes although a test fails", verdict -> true);
    } else if (warm.task.audited()) {
      listener.error(
          warm.task,
          new Problem(Problem.Kind.BLOCKED, "the audit failed: the " + runner + " runner" + what)
              .details(judgement(real.isFailure() ? real : warm).output().lines().toList())
              .hint("Run with --no-runner. This is a bug in edith: please report it."));
    } else {
      distrustRunner("of '" + warm.mutant().name() + "' it" + what, verdict -> true);
    }
  }

  private @Nullable Need need(Via via, Map<Witness, List<Verdict>> kills) {
    long survivors =
        verdicts.values().stream().filter(each -> each.via == via && each.seen.passed()).count();
    // Most mutants that the tests do not notice have survived, and one more may not have.
    double unnoticed = (survivors + 1.0) / verdicts.size();
    double controlGain = 0;
    double bestGain = 0;
    Verdict best = null;
    for (Map.Entry<Witness, List<Verdict>> each : kills.entrySet()) {
      Witness witness = each.getKey();
      if (witness.via() != via) {
        continue;
      }
      List<Verdict> own = each.getValue();
      own.sort(Comparator.comparingInt(kill -> kill.failures));
      int[] failures = own.stream().mapToInt(kill -> kill.failures).toArray();
      double excess = flakiness.excessRisk(witness, failures, unnoticed, 0);
      if (excess > 0) {
        controlGain += excess - flakiness.excessRisk(witness, failures, unnoticed, 1);
        failures[0]++;
        double gain =
            (excess - flakiness.excessRisk(witness, failures, unnoticed, 0))
                / order.shareOfSuite(own.get(0).tests);
        if (gain > bestGain) {
          bestGain = gain;
          best = own.get(0);
        }
      }
    }
    return controlGain == 0 ? null : new Need(via, bestGain > controlGain ? best : null);
  }

  /** Whether it rests on a flaky witness, and has not failed often enough for that. */
  private boolean isShort(Verdict verdict) {
    return verdict.isFailure() && verdict.failures < flakiness.failuresNeeded(verdict.witness());
  }

  private void withdraw(Verdict verdict) {
    if (verdict.vouched) {
      verdict.vouched = false;
      listener.withdrawn(verdict.task);
    }
  }
}
