package dev.edith.run;

import dev.edith.result.Fault;
import dev.edith.run.commit.Commits;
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
  final Commits commits;

  private final Scenario scenario;
  private final Collector.Notes notes;

  ScenarioRun(Session session, Scenario scenario, List<Integer> workers) {
    this.session = session;
    this.scenario = scenario;
    this.workers = workers;
    notes = session.collector().newNotes();
    commits = new Commits(this);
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
      try (CopyRun copy = new CopyRun(this, steps)) {
        copy.go();
      } catch (Problem problem) {
        if (problem.kind() != Problem.Kind.INTERRUPTED) {
          fault(Fault.of(problem));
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

  public void fault(Fault fault) {
    session.collector().add(notes, fault);
  }
}
