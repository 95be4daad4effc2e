package dev.edith.engine;

import dev.edith.process.Threads;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.runner.Observation;
import dev.edith.runner.Workbench;
import dev.edith.scenario.Setup;
import dev.edith.text.Problem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The stages of judging some mutants by one suite: prepare, baseline, judge, settle and report. */
final class SuiteRun {
  private final Engine engine;
  private final EngineListener listener;
  private final Setup setup;
  private final List<Task> tasks;
  private final List<Task> unselected;
  private final List<Workbench> benches;
  private final TimeLimits limits;

  SuiteRun(Engine engine, Setup setup, List<Task> tasks, List<Task> unselected) {
    this.engine = engine;
    this.setup = engine.options().warm() ? setup : setup.withRunner(null);
    this.tasks = tasks;
    this.unselected = unselected;
    listener = engine.listener();
    benches = engine.benches().subList(0, Math.min(engine.benches().size(), tasks.size()));
    limits = new TimeLimits(engine.options().chosenLimit(setup));
  }

  /** Returns the tasks that go on to another suite. */
  List<Task> judge() {
    listener.busy("running the baseline" + ofModule());
    try (Baseline baseline = new Baseline(engine, setup, tasks, benches, limits)) {
      Observation first = baseline.run();
      if (!first.passed()) {
        return notJudged(tasks, "the baseline" + ofModule() + baseline.explain(first), first);
      }
      listener.busy("");
      Evidence evidence = baseline.evidence();
      ReadCheck readCheck = new ReadCheck(benches.get(0).unchanged(), tasks, unselected);
      List<Judge> judges = new ArrayList<>();
      for (Runs runs : baseline.runs(evidence)) {
        judges.add(new Judge(runs, readCheck, benches.get(0).unchanged()));
      }
      return judge(judges, evidence);
    }
  }

  private List<Task> judge(List<Judge> judges, Evidence evidence) {
    List<Task> affected = affected(evidence);
    try {
      for (List<Task> open = affected; !open.isEmpty(); open = judges.get(0).settle()) {
        deal(open, judges);
      }
      if (!listener.isOver()) {
        judges.get(0).reportBlindSpots();
      }
      return report(evidence.verdicts(), evidence);
    } catch (Runs.SuiteBroken broken) {
      return brokeDown(affected, evidence, broken.failure);
    } catch (Problem problem) {
      report(evidence.verdicts().stream().filter(evidence::stands).toList(), evidence);
      throw problem;
    }
  }

  /** Reports the mutants whose stored verdicts still hold, and returns the others. */
  private List<Task> affected(Evidence evidence) {
    List<Task> affected = new ArrayList<>();
    for (Task task : tasks) {
      evidence
          .scope()
          .filter(scope -> task.earlier() == null)
          .flatMap(scope -> listener.unaffected(task, scope))
          .ifPresentOrElse(verdict -> listener.judged(task, verdict), () -> affected.add(task));
    }
    return affected;
  }

  private void deal(List<Task> open, List<Judge> judges) {
    Queue<Task> waiting = new ConcurrentLinkedQueue<>(open);
    Threads.each(
        judges,
        judge -> {
          try {
            for (Task next; !listener.isOver() && (next = waiting.poll()) != null; ) {
              judge.judge(next);
            }
            judge.endStretches();
          } finally {
            // A worker whose machine fails takes the others with it.
            waiting.clear();
          }
        });
  }

  private List<Task> report(List<Verdict> verdicts, Evidence evidence) {
    List<Task> onward = new ArrayList<>();
    for (Verdict verdict : verdicts) {
      if (verdict.isFinal()) {
        listener.judged(verdict.task, evidence.judgement(verdict));
      } else {
        onward.add(verdict.task.after(evidence.judgement(verdict)));
      }
    }
    return onward;
  }

  /** Only a pass is beyond doubt once the unchanged code fails. */
  private List<Task> brokeDown(List<Task> affected, Evidence evidence, Observation failure) {
    String why = "the baseline" + ofModule() + " passed, but now, with no change, ";
    listener.error(
        tasks.get(0),
        new Problem(
                Problem.Kind.BLOCKED,
                "these verdicts cannot be trusted, as " + why + failure.description())
            .details(OutputTail.of(failure.output()).lines().toList())
            .hint("The machine has changed, or the tests keep state outside the working copy."));
    List<Verdict> survivors =
        evidence.verdicts().stream().filter(verdict -> verdict.seen.passed()).toList();
    Set<Integer> known = new HashSet<>();
    survivors.forEach(verdict -> known.add(verdict.task.order()));
    for (Task task : affected) {
      if (!known.contains(task.order())) {
        listener.withdrawn(task);
        listener.judged(task, error("the unchanged code no longer passes", ""));
      }
    }
    return report(survivors, evidence);
  }

  /** A mutant of another module is still judged by the suites that work. */
  private List<Task> notJudged(List<Task> all, String why, Observation failure) {
    List<Task> onward = new ArrayList<>();
    String output = failure.output();
    for (Task task : all) {
      Judgement earlier = task.earlier();
      if (earlier == null) {
        // Only the first carries the output, as all have one cause.
        listener.judged(task, error(why, output));
        output = "";
      } else if (task.isLastSuite()) {
        listener.judged(task, earlier);
      } else {
        onward.add(task.after(earlier));
      }
    }
    List<String> lines = (why + "\n" + OutputTail.of(failure.output())).lines().toList();
    String untried = "survivors were not tried against a module that depends on them: ";
    Problem problem =
        new Problem(Problem.Kind.BLOCKED, untried + lines.get(0))
            .details(lines.subList(1, lines.size()));
    all.stream()
        .filter(task -> task.earlier() != null)
        .findFirst()
        .ifPresent(task -> listener.error(task, problem));
    return onward;
  }

  private static Judgement error(String why, String output) {
    return new Judgement(Status.ERROR, "not judged: " + why, output, Duration.ZERO);
  }

  private String ofModule() {
    return setup.module().isEmpty() ? "" : " of " + setup.module();
  }
}
