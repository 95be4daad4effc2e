package dev.edith.run;

import dev.edith.engine.Workers;
import dev.edith.result.RunError;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.util.List;

/** One scenario as it runs. */
final class ScenarioRun {
  final Session session;

  /** The numbers of the workers that it may use. */
  final List<Integer> workers;

  final TrialCommits commits;
  private final Collector collector;

  /** Whether it has met an error that belongs to no result. */
  volatile boolean broken;

  ScenarioRun(Session session, List<Integer> workers) {
    this.session = session;
    this.workers = workers;
    collector = session.collector();
    commits = new TrialCommits(session);
  }

  /** From its first step to the landing of its commits. */
  void run(Scenario scenario) {
    run(scenario.steps());
    boolean failed =
        session.plan().tests(scenario.steps()).stream()
            .filter(planned -> !(planned.step() instanceof Step.Test test && test.isTrial()))
            .anyMatch(collector::wentWrong);
    commits.conclude(!failed && !broken && !collector.isOver());
  }

  /** Carries out steps in a working copy of their own. A problem ends those steps alone. */
  void run(List<Step> steps) {
    String why = "--fail-fast ended the run before it";
    if (session.plan().needs(steps) && !collector.isOver()) {
      try (WorkingCopy copy = session.newWorkingCopy(workers.get(0));
          Workers replicas = session.newWorkers(copy, workers)) {
        new StepInterpreter(steps, this, replicas).takeAll();
      } catch (Problem problem) {
        if (problem.kind() != Problem.Kind.INTERRUPTED) {
          broken = true;
          collector.error(RunError.of(problem));
        }
        why = "its scenario ended before it";
      }
    }
    why = session.options().cancellation.isRequested() ? "the run was interrupted" : why;
    collector.skip(session.plan().tests(steps), why);
  }
}
