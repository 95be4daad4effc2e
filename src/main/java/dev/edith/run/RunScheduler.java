package dev.edith.run;

import dev.edith.change.CommitSummary;
import dev.edith.engine.Machine;
import dev.edith.process.Cancellation;
import dev.edith.process.Threads;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.run.expect.Updates;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.run.plan.Since;
import dev.edith.run.store.VerdictStore;
import dev.edith.scenario.Scenario;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.RunFolder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
    Shard shard = options.selection().shard();
    RunPlan plan;
    try {
      plan = new RunPlan(scenarios, options);
      if (options.commit()) {
        TrialCommits.preflight(scenarios, options);
      }
    } catch (Problem problem) {
      return refused(List.of(problem), shard);
    }
    String fingerprint = plan.fingerprint();
    Collector collector = new Collector(plan, options, listener);
    List<ScenarioContext> started = new ArrayList<>();
    List<RunError> errors = new ArrayList<>();
    Set<Warning> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
    try (RunFolder folder =
        RunFolder.open(options.sandboxFolder(), options.environment(), options.keep())) {
      if (options.keep()) {
        listener.note("The working copies are kept in " + folder.root());
      }
      Since.weakenedTests(options).ifPresent(warnings::add);
      VerdictStore store =
          VerdictStore.of(
              options.judging(),
              options.folder(),
              options.environment(),
              why -> warnings.add(new Warning(null, why)));
      Updates updates = new Updates(options.folder());
      schedule(
          new Session(
              plan, options, collector, folder, updates, new Machine(), store, cancellation),
          started);
      if (options.update() && !cancellation.isRequested()) {
        updates.write(listener::note);
      }
    } catch (Problem problem) {
      errors.add(RunError.of(problem));
    }
    boolean interrupted = cancellation.isRequested();
    List<Result> results = collector.finish(interrupted);
    boolean caught = results.stream().anyMatch(result -> result.status().isCatch());
    started.forEach(each -> each.addNotesTo(errors, warnings, caught));
    List<CommitSummary> commits = started.stream().flatMap(each -> each.commits.stream()).toList();
    boolean matrix = options.judging().matrix();
    return new RunResult(
        results,
        errors,
        List.copyOf(warnings),
        commits,
        shard,
        fingerprint,
        interrupted,
        false,
        matrix);
  }

  /** A run that could not start. */
  public static RunResult refused(List<Problem> problems, Shard shard) {
    List<RunError> errors = problems.stream().map(RunError::of).toList();
    return new RunResult(List.of(), errors, List.of(), List.of(), shard, "", false);
  }

  private static void schedule(Session session, List<ScenarioContext> started) {
    int jobs = session.options().jobs();
    Queue<Integer> idle = new PriorityBlockingQueue<>(IntStream.range(0, jobs).boxed().toList());
    Semaphore available = new Semaphore(jobs);
    Threads threads = new Threads();
    // Under --commit each scenario must start from the commits of the one before.
    boolean needsAll = session.options().commit() || session.options().mutation() != null;
    for (Scenario scenario : session.plan().scenarios()) {
      int mutants = session.plan().wantedMutants(scenario.steps()).size();
      int wanted = needsAll ? jobs : Math.max(1, Math.min(jobs, mutants));
      available.acquireUninterruptibly(wanted);
      ScenarioContext context =
          new ScenarioContext(session, Stream.generate(idle::remove).limit(wanted).toList());
      started.add(context);
      threads.start(
          () -> {
            try {
              StepInterpreter.run(scenario, context);
            } finally {
              idle.addAll(context.workers);
              available.release(wanted);
            }
          });
    }
    threads.await();
  }
}
