package dev.edith.run;

import dev.edith.engine.Machine;
import dev.edith.process.Cancellation;
import dev.edith.process.Threads;
import dev.edith.result.RunError;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.run.commit.CommitRules;
import dev.edith.run.commit.TrialCommits;
import dev.edith.run.expect.Updates;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.run.plan.WeakenedTests;
import dev.edith.run.session.Collector;
import dev.edith.run.session.ScenarioContext;
import dev.edith.run.session.Session;
import dev.edith.run.store.VerdictStore;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;

/**
 * Runs scenarios. They start in order, each as soon as there are workers for it: one for its tests,
 * or as many as its mutants can keep busy.
 */
public final class RunScheduler {
  private RunScheduler() {}

  /** Whatever goes wrong, short of a bug, is in the result. */
  public static RunResult run(
      List<Scenario> scenarios,
      RunOptions options,
      RunListener listener,
      Cancellation cancellation) {
    RunPlan plan;
    try {
      plan = new RunPlan(scenarios, options);
      if (options.commit()) {
        CommitRules.preflight(scenarios, options);
      }
    } catch (Problem problem) {
      return refused(List.of(problem), options.selection().shard());
    }
    Collector collector = new Collector(plan, options, listener);
    Updates updates = new Updates(options.folder());
    try (RunFolder sandbox =
        RunFolder.open(options.sandboxFolder(), options.environment(), options.keep())) {
      if (options.keep()) {
        listener.note("The working copies are kept in " + sandbox.root());
      }
      Collector.Notes notes = collector.newNotes();
      WeakenedTests.of(options).ifPresent(warning -> notes.warn(0, warning));
      VerdictStore store =
          VerdictStore.of(
              options.judging(),
              options.folder(),
              options.environment(),
              why -> notes.warn(0, new Warning(null, why)));
      schedule(
          new Session(
              plan, options, collector, sandbox, updates, new Machine(), store, cancellation));
      if (options.update() && !cancellation.isRequested()) {
        updates.write(listener::note);
      }
    } catch (Problem problem) {
      collector.add(collector.newNotes(), RunError.of(problem));
    }
    return collector.finish(cancellation.isRequested());
  }

  /** A run that could not start. */
  public static RunResult refused(List<Problem> problems, Shard shard) {
    List<RunError> errors = problems.stream().map(RunError::of).toList();
    return new RunResult(List.of(), errors, List.of(), List.of(), shard, "", false);
  }

  /** One scenario file, from its first step to the landing of its commits. */
  private static void run(Scenario scenario, ScenarioContext context) {
    scenario.warnings().forEach(warning -> context.warn(-1, warning));
    TrialCommits commits = new TrialCommits(context);
    StepInterpreter.run(scenario.steps(), context, commits);
    boolean sound =
        !context.notes().hasErrors()
            && !context.isOver()
            && context.session().plan().tests(scenario.steps()).stream()
                .filter(planned -> !(planned.step() instanceof Step.Test test && test.isTrial()))
                .noneMatch(context.session().collector()::wentWrong);
    commits.conclude(sound).forEach(context.notes()::add);
  }

  private static void schedule(Session session) {
    int jobs = session.options().jobs();
    Queue<Integer> idle = new PriorityBlockingQueue<>(IntStream.range(0, jobs).boxed().toList());
    Semaphore available = new Semaphore(jobs);
    Threads threads = new Threads();
    for (Scenario scenario : session.plan().scenarios()) {
      long mutants =
          session.plan().tests(scenario.steps()).stream()
              .filter(planned -> planned.isWanted() && planned.step() instanceof Step.MutantTest)
              .count();
      // Under --commit each scenario must start from the commits of the one before.
      boolean needsAll = session.options().commit() || session.options().mutation() != null;
      int wanted = needsAll ? jobs : (int) Math.max(1, Math.min(jobs, mutants));
      available.acquireUninterruptibly(wanted);
      List<Integer> workers = new ArrayList<>();
      for (int i = 0; i < wanted; i++) {
        workers.add(Objects.requireNonNull(idle.poll()));
      }
      ScenarioContext context =
          new ScenarioContext(session, workers, session.collector().newNotes());
      threads.start(
          () -> {
            try {
              run(scenario, context);
            } finally {
              idle.addAll(workers);
              available.release(wanted);
            }
          });
    }
    threads.await();
  }
}
