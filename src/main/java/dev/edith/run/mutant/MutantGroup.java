package dev.edith.run.mutant;

import dev.edith.change.Diffs;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.process.Threads;
import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.ScenarioContext;
import dev.edith.run.stage.Stage;
import dev.edith.run.stage.StepInputs;
import dev.edith.runner.TestOutcome;
import dev.edith.runner.Times;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;

/** Mutants that share a kept state and a command, and so a baseline. */
final class MutantGroup {
  private static final int LIMIT_FACTOR = 5;
  private static final Duration LEAST_LIMIT = Duration.ofSeconds(10);

  private final ScenarioContext scenario;
  private final List<PlannedTest> plannedTests;
  private final List<Worker> workers;
  private final SiteFinder sites;
  private final ReadCheck readCheck;
  private final Setup setup;
  private Times limits;

  /** {@code plannedTests} include those that are not wanted. */
  MutantGroup(
      ScenarioContext scenario,
      List<PlannedTest> plannedTests,
      List<Worker> workers,
      SiteFinder sites,
      ReadCheck readCheck) {
    this.scenario = scenario;
    this.plannedTests = plannedTests;
    this.workers = workers;
    this.sites = sites;
    this.readCheck = readCheck;
    setup = plannedTests.get(0).step().setup();
    limits = new Times(scenario.session().limit(setup), scenario.session().limit(setup));
  }

  /** Says whether the baseline passed: before, without which none is judged, and after. */
  boolean judge() {
    Queue<PlannedTest> waiting = new ConcurrentLinkedQueue<>();
    plannedTests.stream().filter(PlannedTest::isWanted).forEach(waiting::add);
    if (!baselines(List.copyOf(waiting))) {
      return false;
    }
    Queue<Judgement> spoilt = new ConcurrentLinkedQueue<>();
    Threads.each(
        workers,
        worker -> {
          try {
            for (PlannedTest next; !scenario.isOver() && (next = waiting.poll()) != null; ) {
              scenario.session().collector().add(judge(next, worker));
            }
          } finally {
            // A worker whose machine fails takes the others with it.
            waiting.clear();
          }
          if (!scenario.isOver() && worker.needsControl()) {
            TestOutcome control = worker.run(limits);
            if (!control.passed()) {
              spoilt.add(judgement(control));
            }
          }
        });
    spoilt.stream().findFirst().ifPresent(failure -> scenario.error(untrusted(failure)));
    return spoilt.isEmpty();
  }

  void checkReads() {
    readCheck.examine(plannedTests, tree(), this::probe);
  }

  private Tree tree() {
    return workers.get(0).copy().layers().tree();
  }

  /** Judges changes without reporting them. */
  private Status probe(List<Step.Temporary> changes) {
    Worker worker = workers.get(0);
    Stage stage = new Stage(worker.copy().layers(), warning -> {}, false);
    changes.forEach(stage::apply);
    return conclude(stage, worker).status();
  }

  private Result judge(PlannedTest planned, Worker worker) {
    Step.Mutant mutant = (Step.Mutant) planned.step();
    Stage stage = new Stage(worker.copy().layers(), w -> scenario.warn(planned.order(), w), true);
    mutant.changes().forEach(stage::apply);
    List<FileChange> changes = stage.misfit() == null ? stage.changes() : List.of();
    Judgement judgement = conclude(stage, worker);
    Status status = judgement.status();
    readCheck.note(planned, changes, status);
    if (status == Status.UNVIABLE) {
      scenario.warn(
          planned.order(),
          new Warning(mutant.at(), "this mutant is unviable: " + judgement.message()));
    }
    boolean caught = status == Status.KILLED || status == Status.TIMEOUT;
    String message = judgement.message();
    if (caught && mutant.accepted()) {
      message += ", but it is marked as one that survives; remove '(survives)'";
    } else if (status == Status.SURVIVED) {
      message += ", so it does not notice this change";
    }
    boolean expected = mutant.accepted() ? status == Status.SURVIVED : caught;
    Judgement worded =
        new Judgement(status, message, expected ? "" : judgement.output(), judgement.duration());
    return planned.result(worded, Diffs.unified(changes), sites.of(changes));
  }

  private Judgement conclude(Stage stage, Worker worker) {
    Problem misfit = stage.misfit();
    if (misfit == null) {
      return judgement(worker.run(limits));
    }
    worker.revert();
    return new Judgement(Status.STALE, misfit.render(), "", Duration.ZERO);
  }

  private static Judgement judgement(TestOutcome outcome) {
    Status status =
        switch (outcome.ending()) {
          case PASSED -> Status.SURVIVED;
          case FAILED -> Status.KILLED;
          case TIMED_OUT -> Status.TIMEOUT;
          case BUILD_FAILED -> Status.UNVIABLE;
        };
    return new Judgement(status, outcome.description(), outcome.output(), outcome.times().total());
  }

  /** All at once, so that their times include the load that the mutants will run under. */
  private boolean baselines(List<PlannedTest> wanted) {
    Set<TreePath> targets = new TreeSet<>();
    wanted.forEach(
        planned -> targets.addAll(StepInputs.targets((Step.Mutant) planned.step(), tree())));
    Map<Worker, TestOutcome> all = new ConcurrentHashMap<>();
    Threads.each(
        workers, worker -> all.put(worker, worker.baseline(setup, limits, targets, this::warn)));
    for (Worker worker : workers) {
      TestOutcome baseline = Objects.requireNonNull(all.get(worker));
      if (!baseline.passed()) {
        refuse(wanted, judgement(baseline), workers.size() > 1 && passesAlone(worker));
        return false;
      }
    }
    if (scenario.session().chosenLimit(setup) == null) {
      limits = new Times(automatic(all, Times::build), automatic(all, Times::command));
    }
    return true;
  }

  private RunError untrusted(Judgement failure) {
    String message =
        "these verdicts cannot be trusted: after the mutants, and with no change, "
            + failure.message();
    return RunError.of(
        new Problem(Problem.Kind.BLOCKED, message)
            .at(plannedTests.get(0).step().at())
            .details(failure.output().lines().toList())
            .hint(
                "New files stay from run to run. Remove any lock or database at the start of the command."));
  }

  private void warn(String message) {
    PlannedTest first = plannedTests.get(0);
    scenario.warn(first.order(), new Warning(first.step().at(), message));
  }

  private boolean passesAlone(Worker worker) {
    worker.mirror();
    return worker.baseline(setup, limits, Set.of(), this::warn).passed();
  }

  private static Duration automatic(Map<Worker, TestOutcome> all, Function<Times, Duration> part) {
    List<Duration> times = new ArrayList<>(List.of(LEAST_LIMIT));
    all.values().forEach(each -> times.add(part.apply(each.times()).multipliedBy(LIMIT_FACTOR)));
    return Collections.max(times);
  }

  private void refuse(List<PlannedTest> wanted, Judgement failure, boolean passesAlone) {
    String message =
        passesAlone
            ? "not judged: the baseline passes alone, but fails beside its twins: "
                + failure.message()
                + "\nRun with -j 1, or keep the workers apart by $EDITH_WORKER, as in a port number."
            : "not judged: the baseline fails: with no change, " + failure.message();
    String output = failure.output();
    for (PlannedTest planned : wanted) {
      Judgement judgement = new Judgement(Status.ERROR, message, output, Duration.ZERO);
      scenario.session().collector().add(planned.result(judgement, "", List.of()));
      output = "";
    }
  }
}
