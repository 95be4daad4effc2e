package dev.edith.run;

import dev.edith.engine.Machine;
import dev.edith.engine.Workers;
import dev.edith.process.Threads;
import dev.edith.result.RunError;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.run.plan.DryRun;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.RunFolder;
import dev.edith.workspace.WorkingCopy;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of scenarios, with what they all share. */
public record Session(
    RunPlan plan,
    RunOptions options,
    RunListener listener,
    Collector collector,
    RunFolder runFolder,
    @Nullable Updates updates,
    Machine machine,
    VerdictStore store) {
  /** Throws if it cannot start. What goes wrong later, short of a bug, is in the result. */
  public static RunResult run(RunPlan plan, RunListener listener) {
    RunOptions options = plan.options;
    if (options.commit) {
      TrialCommits.preflight(plan.scenarios, options);
    }
    String fingerprint = plan.fingerprint();
    Collector collector = new Collector(plan, listener);
    try (RunFolder folder =
        RunFolder.open(options.sandboxFolder, options.environment, options.keep)) {
      if (options.keep) {
        listener.note("The working copies are kept in " + folder.root());
      }
      VerdictStore store = new VerdictStore(options, why -> collector.warn(new Warning(null, why)));
      Updates updates = options.update ? new Updates(options.folder) : null;
      new Session(plan, options, listener, collector, folder, updates, new Machine(), store)
          .schedule();
      if (updates != null && !options.cancellation.isRequested()) {
        updates.write(listener::note);
      }
    } catch (Problem problem) {
      collector.error(RunError.of(problem));
    }
    collector.finish();
    return collector.result(fingerprint);
  }

  /** {@code edith check}: a result passes if its changes fit, and is skipped if that is unknown. */
  public static RunResult check(RunPlan plan) {
    Collector collector = new Collector(plan, new RunListener() {});
    for (List<Step> steps :
        plan.scenarios.stream().flatMap(each -> each.copies().stream()).toList()) {
      try (DryRun run = new DryRun(steps, plan.options)) {
        for (DryRun.Fit fit : run.fits) {
          collector.add(plan.test(fit.step()).result(fit.status(), fit.message()));
        }
        run.warnings.forEach(collector::warn);
        if (run.problem != null && !plan.options.cancellation.isRequested()) {
          collector.error(RunError.of(run.problem));
        }
      }
    }
    return collector.result("");
  }

  /** Starts the scenarios in order, each once there are as many workers as it can keep busy. */
  private void schedule() {
    int jobs = options.jobs;
    Queue<Integer> idle = new PriorityBlockingQueue<>(IntStream.range(0, jobs).boxed().toList());
    Semaphore available = new Semaphore(jobs);
    Threads threads = new Threads();
    // Under --commit each scenario must start from the commits of the one before.
    boolean needsAll = options.commit || options.mutate;
    for (Scenario scenario : plan.scenarios) {
      int mutants = (int) plan.wantedMutants(scenario.steps()).count();
      int wanted = needsAll ? jobs : Math.max(1, Math.min(jobs, mutants));
      available.acquireUninterruptibly(wanted);
      List<Integer> workers = Stream.generate(idle::remove).limit(wanted).toList();
      threads.start(
          () -> {
            try {
              TrialCommits commits = new TrialCommits(this);
              take(scenario.steps(), workers, commits);
              commits.conclude(scenario);
            } finally {
              idle.addAll(workers);
              available.release(wanted);
            }
          });
    }
    threads.await();
  }

  /** Carries out steps in a working copy of their own. A problem ends those steps alone. */
  void take(List<Step> steps, List<Integer> workers, TrialCommits commits) {
    String why = "--fail-fast ended the run before it";
    if (plan.needs(steps) && !collector.isOver()) {
      try (WorkingCopy copy = newWorkingCopy(workers.get(0));
          Workers replicas = newWorkers(copy, workers)) {
        new StepInterpreter(this, steps, replicas, commits).takeAll();
      } catch (Problem problem) {
        commits.withhold();
        if (problem.kind() != Problem.Kind.INTERRUPTED) {
          collector.error(RunError.of(problem));
        }
        why = "its scenario ended before it";
      }
    }
    why = options.cancellation.isRequested() ? "the run was interrupted" : why;
    collector.skip(plan.tests(steps), why);
  }

  private WorkingCopy newWorkingCopy(int worker) {
    return new WorkingCopy(runFolder, options.environment, options.cancellation, worker);
  }

  Workers newWorkers(WorkingCopy original, List<Integer> numbers) {
    return new Workers(original, numbers, this::newWorkingCopy, machine, options.engine());
  }
}
