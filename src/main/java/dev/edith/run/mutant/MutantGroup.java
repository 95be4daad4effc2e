package dev.edith.run.mutant;

import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.process.Threads;
import dev.edith.result.Judgement;
import dev.edith.result.RunError;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.Machine;
import dev.edith.run.session.ScenarioContext;
import dev.edith.run.session.Session;
import dev.edith.run.stage.MutantChanges;
import dev.edith.run.stage.StepInputs;
import dev.edith.runner.TestOutcome;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.Replica;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Mutants that share a kept state and a command, and so a baseline. */
final class MutantGroup {
  private final ScenarioContext scenario;
  private final Machine machine;
  private final Setup setup;
  private final List<PlannedTest> wanted;
  private final MutantResults results;
  private final Recall recall;
  private final TimeLimits limits;
  private final ControlRuns controls;
  private final VerdictRules rules;
  private final ReadCheck readCheck;

  /** {@code all} includes the mutants that are not {@code wanted}. */
  MutantGroup(
      ScenarioContext scenario,
      List<PlannedTest> all,
      List<PlannedTest> wanted,
      MutantResults results,
      Recall recall) {
    this.scenario = scenario;
    this.wanted = wanted;
    this.results = results;
    this.recall = recall;
    Session session = scenario.session();
    machine = session.machine();
    Setup written = wanted.get(0).step().setup();
    setup = session.options().judging().warm() ? written : written.withoutRunner();
    limits = new TimeLimits(session.limit(setup), session.chosenLimit(setup) == null);
    controls = new ControlRuns(scenario, wanted.get(0), limits);
    rules = new VerdictRules(scenario, limits, controls);
    readCheck =
        new ReadCheck(
            all,
            (changes, worker) ->
                machine.shared(() -> worker.run(changes, limits.current(), List.of())).passed());
  }

  void judge(List<Replica> replicas) {
    Set<TreePath> targets = new TreeSet<>();
    Tree tree = replicas.get(0).copy().layers().tree();
    wanted.forEach(
        planned -> targets.addAll(StepInputs.targets((Step.Mutant) planned.step(), tree)));
    List<Worker> workers =
        replicas.stream()
            .map(
                replica ->
                    new Worker(
                        replica, setup, targets, scenario.session().options().jobs(), this::warn))
            .toList();
    try {
      if (baselines(workers, replicas.get(0))) {
        judgeAll(workers);
      }
    } finally {
      Threads.each(workers, Worker::close);
      if (controls.doubtsCatches()) {
        recall.forget(wanted);
      }
    }
  }

  private void judgeAll(List<Worker> workers) {
    scenario.session().collector().busy("");
    Queue<PlannedTest> waiting = new ConcurrentLinkedQueue<>(wanted);
    Threads.each(
        workers,
        worker -> {
          try {
            for (PlannedTest next; isGoingOn() && (next = waiting.poll()) != null; ) {
              if (controls.isDueAfter(judge(next, worker)) && !waiting.isEmpty()) {
                controls.run(worker);
              }
            }
          } catch (RuntimeException e) {
            // A worker whose machine fails takes the others with it.
            waiting.clear();
            throw e;
          }
          if (isGoingOn()) {
            controls.run(worker);
          }
        });
    if (isGoingOn()) {
      reportUnread(workers.get(0));
    } else if (!scenario.isOver()) {
      results.notJudged(waiting, "the unchanged code no longer passes", "");
    }
  }

  private boolean isGoingOn() {
    return !scenario.isOver() && controls.breakdown() == null;
  }

  /** Returns how long its tests took. */
  private Duration judge(PlannedTest planned, Worker worker) {
    MutantChanges mutant = MutantChanges.of((Step.Mutant) planned.step(), worker.tree());
    Problem misfit = mutant.misfit();
    Judgement judgement =
        misfit != null
            ? new Judgement(Status.STALE, misfit.render(), "", Duration.ZERO)
            : rules.judge(planned, mutant.changes(), recall.likelyKillers(planned), worker);
    if (judgement.status() != Status.SURVIVED
        || Boolean.TRUE.equals(judgement.evidence().covered())) {
      readCheck.noticed(mutant.changes());
    } else if (readCheck.isUnread(planned, mutant.changes(), worker)) {
      judgement = judgement.withEvidence(judgement.evidence().uncovered());
    }
    recall.remember(planned, mutant.changes(), judgement);
    results.add(planned, mutant, judgement);
    return judgement.duration();
  }

  /** All at once, so that their times include the load that the mutants will run under. */
  private boolean baselines(List<Worker> workers, Replica spare) {
    scenario.session().collector().busy("running the baseline");
    Map<Worker, TestOutcome> outcomes = new ConcurrentHashMap<>();
    int share = wanted.size() / workers.size();
    Threads.each(
        workers,
        worker ->
            outcomes.put(worker, machine.shared(() -> worker.baseline(limits.generous(), share))));
    for (Worker worker : workers) {
      TestOutcome baseline = Objects.requireNonNull(outcomes.get(worker));
      if (!baseline.passed()) {
        String why =
            workers.size() > 1 && passesAlone(spare)
                ? "the baseline passes alone, but fails when several workers run it at once: "
                    + baseline.description()
                    + "\nRun with -j 1, or keep the workers apart by $EDITH_WORKER, as in a port number."
                : "the baseline fails: with no change, " + baseline.description();
        results.notJudged(wanted, why, baseline.output());
        return false;
      }
      controls.passed(baseline);
    }
    return true;
  }

  private boolean passesAlone(Replica replica) {
    replica.mirror();
    try (Worker worker = new Worker(replica, setup.withoutRunner(), Set.of(), 1, this::warn)) {
      return machine.alone(() -> worker.baseline(limits.generous(), 0)).passed();
    }
  }

  private void reportUnread(Worker worker) {
    boolean readsNothing = !recall.sawCatch() && readCheck.readsNothing(worker);
    readCheck
        .unread()
        .forEach(
            (path, survivor) -> {
              Step.Mutant mutant = (Step.Mutant) survivor.step();
              String message =
                  "the build and the command never read this copy of "
                      + path
                      + ": they pass even when it is garbage";
              Warning warning =
                  new Warning(mutant.at(), message + ", so its survivors are not covered");
              if (readsNothing && !mutant.tolerated()) {
                recall.forget(wanted);
                scenario.errorUnlessCaught(
                    RunError.of(
                        new Problem(Problem.Kind.BLOCKED, message)
                            .at(mutant.at())
                            .hint(
                                "No test loads it, or they load another copy. Mutants run in folders of their own, so set up what holds a path in 'build:'.")),
                    warning);
              } else {
                scenario.warn(survivor.order(), warning);
              }
            });
  }

  private void warn(String message) {
    scenario.warn(wanted.get(0).order(), new Warning(wanted.get(0).step().at(), message));
  }
}
