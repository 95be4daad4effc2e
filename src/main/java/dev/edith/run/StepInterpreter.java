package dev.edith.run;

import dev.edith.change.Diffs;
import dev.edith.git.Repo;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.run.commit.TamperCheck;
import dev.edith.run.expect.TestJudge;
import dev.edith.run.mutant.WorkerPool;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.Session;
import dev.edith.run.stage.Stage;
import dev.edith.runner.CommandRun;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Takes the steps of one working copy in turn. */
final class StepInterpreter implements AutoCloseable {
  private final ScenarioRun scenario;
  private final Session session;
  private final List<Step> steps;
  private final WorkingCopy copy;
  private final Stage stage;
  private final WorkerPool mutants;
  private final List<PlannedTest> batch = new ArrayList<>();
  private final List<String> headings = new ArrayList<>();

  /** The order of the last mutant to be judged. Tests before it may build what it needs. */
  private int lastWantedMutant = -1;

  private int order;

  StepInterpreter(ScenarioRun scenario, List<Step> steps) {
    this.scenario = scenario;
    this.session = scenario.session;
    this.steps = steps;
    for (Step step : steps) {
      if (step instanceof Step.Mutant mutant && session.plan().ticket(mutant).isWanted()) {
        lastWantedMutant = session.plan().ticket(mutant).order();
      }
    }
    copy = session.newWorkingCopy(scenario.workers.get(0));
    stage = new Stage(copy.layers(), warning -> scenario.warn(order, warning), false);
    mutants = new WorkerPool(scenario, copy);
  }

  void go() {
    for (Step step : steps) {
      if (!(step instanceof Step.Mutant || step instanceof Step.Heading)) {
        judgeBatch();
      }
      if (scenario.isOver()) {
        return;
      }
      try {
        take(step);
      } catch (Problem problem) {
        throw problem.at(step.at());
      }
    }
    judgeBatch();
    mutants.unread().forEach(scenario::fault);
  }

  @Override
  public void close() {
    try (copy) {
      mutants.close();
    }
  }

  private void take(Step step) {
    if (step instanceof Step.Checkout checkout) {
      checkout(checkout);
    } else if (step instanceof Step.Heading heading) {
      headings.add(heading.title());
    } else if (step instanceof Step.Fresh fresh) {
      session.plan().tickets(fresh.steps()).stream().findFirst().ifPresent(this::announce);
      scenario.run(fresh.steps());
    } else if (step instanceof Step.Execute execute) {
      execute(execute);
    } else if (step instanceof Step.Mutant mutant) {
      stage.clear(false);
      batch.add(announce(session.plan().ticket(mutant)));
    } else if (step instanceof Step.Test test) {
      test(test, announce(session.plan().ticket(test)));
    } else {
      stage.apply(step);
    }
  }

  private PlannedTest announce(PlannedTest ticket) {
    order = ticket.order();
    headings.forEach(title -> session.collector().heading(ticket.order(), title));
    headings.clear();
    if (!ticket.skipped().isEmpty()) {
      session.collector().skip(List.of(ticket), "");
    }
    return ticket;
  }

  private void judgeBatch() {
    if (!batch.isEmpty()) {
      mutants.judge(batch);
      batch.clear();
    }
  }

  private void checkout(Step.Checkout step) {
    try (Repo repo = Stage.repository(step, session.options().environment())) {
      copy.checkout(repo, scenario.commits.revision(step, steps, repo), step.paths());
    }
  }

  /** RUN checks nothing, but one that had to be stopped has not done its work. */
  private void execute(Step.Execute step) {
    Duration limit = session.limit(step.setup());
    try (CommandRun attempt = CommandRun.of(copy, step.setup(), false, limit)) {
      if (attempt.wasStopped()) {
        throw new Problem(Problem.Kind.BLOCKED, attempt.describe())
            .details(attempt.transcript().lines().toList())
            .hint("Raise 'timeout:', or start a server in the background with &.");
      }
    }
  }

  private void test(Step.Test test, PlannedTest ticket) {
    Problem misfit = stage.misfit();
    boolean needed = ticket.isWanted() || test.isTrial() || ticket.order() < lastWantedMutant;
    Judgement finding = null;
    boolean lasts = false;
    String diff = ticket.isWanted() ? Diffs.unified(stage.changes()) : "";
    if (misfit != null) {
      finding = new Judgement(Status.ERROR, misfit.render(), "", Duration.ZERO);
    } else if (needed) {
      TamperCheck trial = new TamperCheck(stage.trials(), copy.layers());
      finding = new TestJudge(session, copy, test).judge(trial::begin);
      lasts = test.isTrial() && finding.status() == Status.PASSED;
      if (lasts) {
        scenario.commits.passed(trial, copy, ticket);
      }
    }
    if (finding != null && ticket.isWanted()) {
      session.collector().add(ticket.result(finding, diff, List.of()));
    }
    stage.clear(lasts);
  }
}
