package dev.edith.run;

import dev.edith.change.Diffs;
import dev.edith.engine.Workers;
import dev.edith.git.Repo;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.Stage;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Takes the steps of one working copy in turn. */
final class StepInterpreter {
  private final Session session;
  private final Collector collector;
  private final List<Step> steps;
  private final Workers workers;
  private final TrialCommits commits;
  private final WorkingCopy copy;
  private final Stage stage;
  private final TestJudge judge;
  private final List<PlannedTest> batch = new ArrayList<>();
  private final List<String> headings = new ArrayList<>();

  /** The order of the last mutant to be judged. Tests before it may build what it needs. */
  private final int lastWantedMutant;

  StepInterpreter(Session session, List<Step> steps, Workers workers, TrialCommits commits) {
    this.session = session;
    this.steps = steps;
    this.workers = workers;
    this.commits = commits;
    copy = workers.original();
    collector = session.collector();
    stage = new Stage(copy.layers(), collector::warn, ofAnEdit -> {});
    judge = new TestJudge(session, copy);
    List<Step> own = steps.stream().filter(Step.MutantTest.class::isInstance).toList();
    lastWantedMutant =
        session.plan().wantedMutants(own).mapToInt(PlannedTest::order).max().orElse(-1);
  }

  void takeAll() {
    for (Step step : steps) {
      if (!(step instanceof Step.MutantTest || step instanceof Step.Heading)) {
        judgeBatch();
      }
      if (collector.isOver()) {
        return;
      }
      try {
        take(step);
      } catch (Problem problem) {
        throw problem.at(step.at());
      }
    }
    judgeBatch();
  }

  private void take(Step step) {
    if (step instanceof Step.Checkout checkout) {
      try (Repo repo = session.options().repository(checkout)) {
        copy.checkout(repo, commits.revision(checkout, steps, repo), checkout.paths());
      }
    } else if (step instanceof Step.Heading heading) {
      headings.add(heading.title());
    } else if (step instanceof Step.Fresh fresh) {
      session.plan().tests(fresh.steps()).stream().findFirst().ifPresent(this::announce);
      session.take(fresh.steps(), workers.numbers(), commits);
    } else if (step instanceof Step.Execute command) {
      judge.execute(command);
    } else if (step instanceof Step.Test test) {
      judge(test);
    } else if (step instanceof Step.MutantTest mutant) {
      stage.clear(false);
      batch.add(announce(session.plan().test(mutant)));
    } else {
      stage.take(step);
    }
  }

  private void judge(Step.Test test) {
    PlannedTest planned = announce(session.plan().test(test));
    Problem misfit = stage.misfit();
    String diff = planned.isWanted() ? Diffs.unified(copy.layers().onTop()) : "";
    Judgement judgement = null;
    if (misfit != null) {
      judgement = new Judgement(Status.ERROR, misfit.render(), "", Duration.ZERO);
    } else if (test.isTrial()) {
      judgement = new TrialCheck(session, planned, workers).judge(stage.trials, judge, commits);
    } else if (planned.isWanted() || planned.order() < lastWantedMutant) {
      judgement = judge.judge(test, session.updates(), () -> {});
    }
    if (judgement != null && planned.isWanted()) {
      collector.add(planned.result(judgement, diff, List.of()));
    }
    stage.clear(test.isTrial() && judgement != null && judgement.status() == Status.PASSED);
  }

  private PlannedTest announce(PlannedTest planned) {
    headings.forEach(title -> collector.heading(planned.order(), title));
    headings.clear();
    if (!planned.skipped().isEmpty()) {
      collector.skip(List.of(planned), "");
    }
    return planned;
  }

  private void judgeBatch() {
    if (batch.stream().anyMatch(PlannedTest::isWanted)) {
      new MutantBatch(session, commits, workers, batch, judge.ran).judge();
    }
    batch.clear();
  }
}
