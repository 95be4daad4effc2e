package dev.edith.run;

import dev.edith.engine.Machine;
import dev.edith.engine.Workers;
import dev.edith.process.Threads;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.run.expect.Updates;
import dev.edith.run.load.Workload;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.stage.DryRun;
import dev.edith.run.store.VerdictStore;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.RunFolder;
import dev.edith.workspace.WorkingCopy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of scenarios, with what they all share. */
public record Session(
    RunPlan plan,
    RunOptions options,
    RunListener listener,
    Collector collector,
    RunFolder runFolder,
    Updates updates,
    Machine machine,
    VerdictStore store) {
  /** Whatever goes wrong, short of a bug, is in the result. */
  public static RunResult run(Workload workload, RunOptions options, RunListener listener) {
    RunPlan plan;
    try {
      plan = new RunPlan(workload, options);
      if (options.commit) {
        TrialCommits.preflight(plan.scenarios, options);
      }
    } catch (Problem problem) {
      return RunResult.refused(problem, options.shard);
    }
    String fingerprint = plan.fingerprint();
    Collector collector = new Collector(plan, options, listener);
    List<ScenarioRun> started = new ArrayList<>();
    List<RunError> errors = new ArrayList<>();
    Set<Warning> warnings = Collections.synchronizedSet(new LinkedHashSet<>(plan.since.warnings));
    try (RunFolder folder =
        RunFolder.open(options.sandboxFolder, options.environment, options.keep)) {
      if (options.keep) {
        listener.note("The working copies are kept in " + folder.root());
      }
      VerdictStore store = new VerdictStore(options, why -> warnings.add(new Warning(null, why)));
      Updates updates = new Updates(options.folder);
      new Session(plan, options, listener, collector, folder, updates, new Machine(), store)
          .schedule(started);
      if (options.update && !options.cancellation.isRequested()) {
        updates.write(listener::note);
      }
    } catch (Problem problem) {
      errors.add(RunError.of(problem));
    }
    boolean interrupted = options.cancellation.isRequested();
    List<Result> results = collector.finish(interrupted);
    boolean caught = results.stream().anyMatch(result -> result.status().isCatch());
    started.forEach(each -> each.addNotesTo(errors, warnings, caught));
    try {
      plan.acceptance.settle(results, !interrupted && errors.isEmpty(), listener::note);
    } catch (Problem problem) {
      errors.add(RunError.of(problem));
    }
    if (plan.nothingToMutate) {
      listener.note("no changed line has a mutant");
    }
    return new RunResult(
        results,
        errors,
        List.copyOf(warnings),
        started.stream().flatMap(each -> each.commits.made.stream()).toList(),
        options.shard,
        fingerprint,
        interrupted,
        plan.nothingToMutate,
        options.matrix);
  }

  /** {@code edith check}: a result passes if its changes fit, and is skipped if that is unknown. */
  public static RunResult check(Workload workload, RunOptions options) {
    RunPlan plan = new RunPlan(workload, options);
    List<Result> results = new ArrayList<>();
    List<RunError> errors = new ArrayList<>();
    Set<Warning> warnings = new LinkedHashSet<>();
    for (Scenario scenario : plan.scenarios) {
      warnings.addAll(scenario.warnings());
      for (List<Step> steps : scenario.copies()) {
        try (DryRun run = new DryRun(steps, options.environment, options.cancellation)) {
          run.fits.forEach(
              fit -> results.add(plan.test(fit.step()).result(fit.status(), fit.message())));
          warnings.addAll(run.warnings);
          Optional.ofNullable(run.problem).map(RunError::of).ifPresent(errors::add);
        }
      }
    }
    results.sort(Comparator.comparingInt(Result::order));
    boolean interrupted = options.cancellation.isRequested();
    List<RunError> faults = interrupted ? List.of() : errors;
    return new RunResult(
        results, faults, List.copyOf(warnings), List.of(), Shard.WHOLE, "", interrupted);
  }

  /**
   * Starts the scenarios in order, each as soon as there are workers for it: one for its tests, or
   * as many as its mutants can keep busy.
   */
  private void schedule(List<ScenarioRun> started) {
    int jobs = options.jobs;
    Queue<Integer> idle = new PriorityBlockingQueue<>(IntStream.range(0, jobs).boxed().toList());
    Semaphore available = new Semaphore(jobs);
    Threads threads = new Threads();
    // Under --commit each scenario must start from the commits of the one before.
    boolean needsAll = options.commit || options.mutation != null;
    for (Scenario scenario : plan.scenarios) {
      int mutants = plan.wantedMutants(scenario.steps()).size();
      int wanted = needsAll ? jobs : Math.max(1, Math.min(jobs, mutants));
      available.acquireUninterruptibly(wanted);
      var run = new ScenarioRun(this, Stream.generate(idle::remove).limit(wanted).toList());
      started.add(run);
      threads.start(
          () -> {
            try {
              run.run(scenario);
            } finally {
              idle.addAll(run.workers);
              available.release(wanted);
            }
          });
    }
    threads.await();
  }

  WorkingCopy newWorkingCopy(int worker) {
    return new WorkingCopy(runFolder, options.environment, options.cancellation, worker);
  }

  Workers newWorkers(WorkingCopy original, List<Integer> numbers) {
    return new Workers(original, numbers, this::newWorkingCopy, machine, options.engine());
  }
}
