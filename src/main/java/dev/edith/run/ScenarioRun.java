package dev.edith.run;

import dev.edith.result.RunError;
import dev.edith.run.commit.TrialCommits;
import dev.edith.run.session.Collector;
import dev.edith.run.session.Session;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;

/** One scenario file, from its first step to the landing of its commits. */
public final class ScenarioRun {
  public final Session session;
  public final List<Integer> workers;
  final TrialCommits commits;

  private final Scenario scenario;
  private final Collector.Notes notes;

  ScenarioRun(Session session, Scenario scenario, List<Integer> workers) {
    this.session = session;
    this.scenario = scenario;
    this.workers = workers;
    notes = session.collector().newNotes();
    commits = new TrialCommits(this);
  }

  void go() {
    scenario.warnings().forEach(warning -> warn(-1, warning));
    run(scenario.steps());
    boolean sound =
        !notes.hasFaults()
            && !isOver()
            && session.plan().tickets(scenario.steps()).stream()
                .filter(ticket -> !(ticket.step() instanceof Step.Test test && test.isTrial()))
                .noneMatch(session.collector()::wentWrong);
    commits.conclude(sound).forEach(notes::add);
  }

  /** Carries out steps in a working copy of their own. A problem ends those steps alone. */
  void run(List<Step> steps) {
    String why = "--fail-fast ended the run before it";
    if (session.plan().needs(steps) && !isOver()) {
      try (StepInterpreter copy = new StepInterpreter(this, steps)) {
        copy.go();
      } catch (Problem problem) {
        if (problem.kind() != Problem.Kind.INTERRUPTED) {
          fault(RunError.of(problem));
        }
        why = "its scenario ended before it";
      }
    }
    boolean interrupted = session.cancellation().isRequested();
    session
        .collector()
        .skip(session.plan().tickets(steps), interrupted ? "the run was interrupted" : why);
  }

  /** Whether nothing more is to be started. */
  public boolean isOver() {
    return session.collector().isStopped() || session.cancellation().isRequested();
  }

  public void warn(int order, Warning warning) {
    notes.warn(order, warning);
  }

  public void fault(RunError fault) {
    session.collector().add(notes, fault);
  }
}
