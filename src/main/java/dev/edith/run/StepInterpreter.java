package dev.edith.run;

import dev.edith.change.Diffs;
import dev.edith.engine.Workers;
import dev.edith.git.Repo;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.Stage;
import dev.edith.runner.CommandRun;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.WholeSeconds;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes the steps of one working copy in turn. */
final class StepInterpreter {
  private final ScenarioRun scenario;
  private final Session session;

  private final Collector collector;
  private final List<Step> steps;
  private final Workers workers;
  private final WorkingCopy copy;
  private final Stage stage;
  private final WholeSeconds seconds;
  private final List<PlannedTest> batch = new ArrayList<>();
  private final Set<Setup> ran = new HashSet<>();
  private final List<String> headings = new ArrayList<>();

  /** The order of the last mutant to be judged. Tests before it may build what it needs. */
  private final int lastWantedMutant;

  StepInterpreter(List<Step> steps, ScenarioRun scenario, Workers workers) {
    this.steps = steps;
    this.scenario = scenario;
    this.workers = workers;
    copy = workers.original();
    session = scenario.session;
    collector = session.collector();
    stage = new Stage(copy.layers(), collector::warn, ofAnEdit -> {});
    seconds = new WholeSeconds(copy);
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
        copy.checkout(repo, scenario.commits.revision(checkout, steps, repo), checkout.paths());
      }
    } else if (step instanceof Step.Heading heading) {
      headings.add(heading.title());
    } else if (step instanceof Step.Fresh fresh) {
      session.plan().tests(fresh.steps()).stream().findFirst().ifPresent(this::announce);
      scenario.run(fresh.steps());
    } else if (step instanceof Step.Execute command) {
      execute(command);
    } else if (step instanceof Step.Test test) {
      judge(test);
    } else if (step instanceof Step.MutantTest mutant) {
      stage.clear(false);
      batch.add(announce(session.plan().test(mutant)));
    } else {
      stage.take(step);
    }
  }

  /** RUN checks nothing, but one that had to be stopped has not done its work. */
  private void execute(Step.Execute step) {
    Setup setup = step.setup();
    Duration limit = session.options().limit(setup);
    try (CommandRun run = running(setup, () -> CommandRun.of(copy, setup, false, limit))) {
      List<String> output = run.transcript().lines().toList();
      if (run.wasStopped()) {
        String hint = "Raise 'timeout:', or start a server in the background with &.";
        throw new Problem(Problem.Kind.BLOCKED, run.describe()).details(output).hint(hint);
      } else if (step.mustPass() && !run.succeeded()) {
        String message = "the setup '" + setup.command() + "' failed: " + run.describe();
        String hint =
            "It runs in a copy that lacks what Git ignores; bring that with --with or 'copy:'.";
        throw new Problem(Problem.Kind.BLOCKED, message).details(output).hint(hint);
      }
    }
  }

  private void judge(Step.Test test) {
    PlannedTest planned = announce(session.plan().test(test));
    Problem misfit = stage.misfit();
    String diff = planned.isWanted() ? Diffs.unified(copy.layers().onTop()) : "";
    Updates updates = session.options().update ? session.updates() : null;
    Judgement judgement = null;
    if (misfit != null) {
      judgement = new Judgement(Status.ERROR, misfit.render(), "", Duration.ZERO);
    } else if (test.isTrial()) {
      judgement = tryPatches(planned, test, updates);
    } else if (planned.isWanted() || planned.order() < lastWantedMutant) {
      judgement = running(test.setup(), () -> judge(test, updates, () -> {}));
    }
    if (judgement != null && planned.isWanted()) {
      collector.add(planned.result(judgement, diff, List.of()));
    }
    stage.clear(test.isTrial() && judgement != null && judgement.status() == Status.PASSED);
  }

  private Judgement judge(Step.Test test, @Nullable Updates updates, Runnable beforeCommand) {
    return new TestJudge(copy, test, session.options().limit(test.setup()), updates)
        .judge(beforeCommand);
  }

  /** A patch on trial is code that the user did not write, so its test is confined. */
  private Judgement tryPatches(PlannedTest planned, Step.Test test, @Nullable Updates updates) {
    Setup setup = test.setup();
    Sandbox sandbox = session.options().sandbox(setup);
    Optional<String> note = sandbox.note(session.options().environment);
    note.ifPresent(text -> collector.warn(new Warning(test.at(), text)));
    TrialCheck trial = new TrialCheck(session, test, stage.trials(), workers);
    Judgement judgement =
        running(setup, () -> copy.confined(sandbox, () -> judge(test, updates, trial::begin)));
    if (judgement.status() == Status.PASSED) {
      Supplier<Judgement> again = () -> copy.confined(sandbox, () -> judge(test, null, () -> {}));
      judgement = trial.end(judgement, () -> running(setup, again).status() == Status.PASSED, ran);
    }
    if (judgement.status() == Status.PASSED) {
      scenario.commits.passed(stage.trials(), trial.altered, copy, planned);
    }
    return judgement;
  }

  /** Runs a step's commands, and sees to it that their build tool will notice the next edit. */
  private <T> T running(Setup setup, Supplier<T> commands) {
    ran.add(setup);
    boolean coarse =
        seconds.callsCoarseMake(setup.build() + "\n" + setup.command(), setup.variables());
    T result = session.machine().shared(commands);
    if (coarse) {
      seconds.awaitNext();
    }
    return result;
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
      new MutantBatch(scenario, workers, batch, ran).judge();
    }
    batch.clear();
  }
}
