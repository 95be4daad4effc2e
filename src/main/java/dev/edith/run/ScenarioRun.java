package dev.edith.run;

import dev.edith.engine.Workers;
import dev.edith.result.RunError;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.WorkingCopy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** One scenario as it runs, and what it has to say besides its results. */
final class ScenarioRun {
  final Session session;

  /** The numbers of the workers that it may use. */
  final List<Integer> workers;

  final TrialCommits commits;

  private final List<RunError> errors = new ArrayList<>();
  private final Map<Integer, List<Warning>> warnings = new TreeMap<>();
  private final Map<RunError, Warning> unlessCaught = new LinkedHashMap<>();

  ScenarioRun(Session session, List<Integer> workers) {
    this.session = session;
    this.workers = workers;
    commits = new TrialCommits(this);
  }

  /** From its first step to the landing of its commits. */
  void run(Scenario scenario) {
    scenario.warnings().forEach(warning -> warn(-1, warning));
    run(scenario.steps());
    boolean failed =
        session.plan().tests(scenario.steps()).stream()
            .filter(planned -> !(planned.step() instanceof Step.Test test && test.isTrial()))
            .anyMatch(session.collector()::wentWrong);
    commits.conclude(!failed && errors.isEmpty() && unlessCaught.isEmpty() && !isOver());
  }

  /** Carries out steps in a working copy of their own. A problem ends those steps alone. */
  void run(List<Step> steps) {
    String why = "--fail-fast ended the run before it";
    if (session.plan().needs(steps) && !isOver()) {
      try (WorkingCopy copy = session.newWorkingCopy(workers.get(0));
          Workers replicas = session.newWorkers(copy, workers)) {
        new StepInterpreter(steps, this, copy).takeAll(replicas);
      } catch (Problem problem) {
        if (problem.kind() != Problem.Kind.INTERRUPTED) {
          error(RunError.of(problem));
        }
        why = "its scenario ended before it";
      }
    }
    why = session.options().cancellation.isRequested() ? "the run was interrupted" : why;
    session.collector().skip(session.plan().tests(steps), why);
  }

  /** Whether nothing more is to be started. */
  boolean isOver() {
    return session.collector().isStopped() || session.options().cancellation.isRequested();
  }

  /** {@code order} is that of the result that the warning goes with. */
  synchronized void warn(int order, Warning warning) {
    warnings.computeIfAbsent(order, unused -> new ArrayList<>()).add(warning);
  }

  synchronized void error(RunError error) {
    errors.add(error);
    session.collector().fail();
  }

  /** An error if the whole run catches no mutant, and otherwise the warning. */
  synchronized void errorUnlessCaught(RunError error, Warning warning) {
    unlessCaught.put(error, warning);
  }

  /** Adds its errors and warnings to the run's, which has {@code caught} a mutant or none. */
  void addNotesTo(List<RunError> allErrors, Set<Warning> allWarnings, boolean caught) {
    allErrors.addAll(errors);
    warnings.values().forEach(allWarnings::addAll);
    if (caught) {
      allWarnings.addAll(unlessCaught.values());
    } else {
      allErrors.addAll(unlessCaught.keySet());
    }
  }
}
