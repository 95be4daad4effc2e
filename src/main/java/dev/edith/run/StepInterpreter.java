package dev.edith.run;

import dev.edith.change.Diffs;
import dev.edith.git.Repo;
import dev.edith.result.Judgement;
import dev.edith.result.RunError;
import dev.edith.result.Status;
import dev.edith.run.commit.TamperCheck;
import dev.edith.run.commit.TrialCommits;
import dev.edith.run.commit.TrialMutants;
import dev.edith.run.expect.TestJudge;
import dev.edith.run.expect.Updates;
import dev.edith.run.mutant.MutantBatches;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.ScenarioContext;
import dev.edith.run.session.Session;
import dev.edith.run.stage.Stage;
import dev.edith.run.stage.StepInputs;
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
import java.util.Set;
import java.util.function.Supplier;

/** Takes the steps of one working copy in turn. */
final class StepInterpreter {
  private final ScenarioContext scenario;
  private final Session session;
  private final TrialCommits commits;
  private final List<Step> steps;
  private final WorkingCopy copy;
  private final Stage stage;
  private final MutantBatches mutants;
  private final WholeSeconds seconds;
  private final List<PlannedTest> batch = new ArrayList<>();
  private final Set<Setup> ran = new HashSet<>();
  private final List<String> headings = new ArrayList<>();

  /** The order of the latest test or mutant, which warnings go with. */
  private int order;

  /** The order of the last mutant to be judged. Tests before it may build what it needs. */
  private int lastWantedMutant = -1;

  private StepInterpreter(
      List<Step> steps, ScenarioContext scenario, TrialCommits commits, WorkingCopy copy) {
    this.steps = steps;
    this.scenario = scenario;
    this.commits = commits;
    this.copy = copy;
    stage = new Stage(copy.layers(), warning -> scenario.warn(order, warning), false);
    session = scenario.session();
    mutants = new MutantBatches(scenario, copy);
    seconds = new WholeSeconds(copy);
    for (Step step : steps) {
      if (step instanceof Step.MutantTest mutant && session.plan().test(mutant).isWanted()) {
        lastWantedMutant = session.plan().test(mutant).order();
      }
    }
  }

  /** Carries out steps in a working copy of their own. A problem ends those steps alone. */
  static void run(List<Step> steps, ScenarioContext scenario, TrialCommits commits) {
    Session session = scenario.session();
    String why = "--fail-fast ended the run before it";
    if (session.plan().needs(steps) && !scenario.isOver()) {
      try (WorkingCopy copy = session.newWorkingCopy(scenario.workers().get(0))) {
        new StepInterpreter(steps, scenario, commits, copy).takeAll();
      } catch (Problem problem) {
        if (problem.kind() != Problem.Kind.INTERRUPTED) {
          scenario.error(RunError.of(problem));
        }
        why = "its scenario ended before it";
      }
    }
    why = session.cancellation().isRequested() ? "the run was interrupted" : why;
    session.collector().skip(session.plan().tests(steps), why);
  }

  private void takeAll() {
    try (mutants) {
      for (Step step : steps) {
        if (!(step instanceof Step.MutantTest || step instanceof Step.Heading)) {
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
    }
  }

  private void take(Step step) {
    if (step instanceof Step.Checkout checkout) {
      try (Repo repo = StepInputs.repository(checkout, session.options().environment())) {
        copy.checkout(repo, commits.revision(checkout, steps, repo), checkout.paths());
      }
    } else if (step instanceof Step.Heading heading) {
      headings.add(heading.title());
    } else if (step instanceof Step.Fresh fresh) {
      session.plan().tests(fresh.steps()).stream().findFirst().ifPresent(this::announce);
      run(fresh.steps(), scenario, commits);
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
    try (CommandRun run =
        running(setup, () -> CommandRun.of(copy, setup, false, session.limit(setup)))) {
      if (run.wasStopped()) {
        throw new Problem(Problem.Kind.BLOCKED, run.describe())
            .details(run.transcript().lines().toList())
            .hint("Raise 'timeout:', or start a server in the background with &.");
      } else if (step.mustPass() && !run.succeeded()) {
        throw new Problem(
                Problem.Kind.BLOCKED,
                "the setup '" + setup.command() + "' failed: " + run.describe())
            .details(run.transcript().lines().toList())
            .hint(
                "It runs in a copy that lacks what Git ignores; bring that with --with or 'copy:'.");
      }
    }
  }

  private void judge(Step.Test test) {
    PlannedTest planned = announce(session.plan().test(test));
    Problem misfit = stage.misfit();
    boolean needed = planned.isWanted() || test.isTrial() || planned.order() < lastWantedMutant;
    Judgement judgement = null;
    boolean lasts = false;
    String diff = planned.isWanted() ? Diffs.unified(stage.changes()) : "";
    if (misfit != null) {
      judgement = new Judgement(Status.ERROR, misfit.render(), "", Duration.ZERO);
    } else if (needed) {
      TamperCheck trial = new TamperCheck(stage.trials(), copy);
      Updates updates = session.options().update() ? session.updates() : null;
      TestJudge judge = new TestJudge(copy, test, session.limit(test.setup()), updates);
      judgement = testing(test, () -> judge.judge(trial::begin));
      lasts = test.isTrial() && judgement.status() == Status.PASSED;
      if (lasts) {
        TestJudge again = new TestJudge(copy, test, session.limit(test.setup()), null);
        trial.end(() -> testing(test, () -> again.judge(() -> {})).status() == Status.PASSED);
        judgement = TrialMutants.judge(scenario, planned, copy, ran, judgement);
        lasts = judgement.status() == Status.PASSED;
      }
      if (lasts) {
        commits.passed(trial, copy, planned);
      }
    }
    if (judgement != null && planned.isWanted()) {
      session.collector().add(planned.result(judgement, diff, List.of()));
    }
    stage.clear(lasts);
  }

  /** A patch on trial is code that the user did not write, so its test is confined. */
  private Judgement testing(Step.Test test, Supplier<Judgement> judge) {
    if (!test.isTrial()) {
      return running(test.setup(), judge);
    }
    Sandbox sandbox = session.options().sandbox(test.setup());
    sandbox
        .note(session.options().environment())
        .ifPresent(note -> scenario.warn(order, new Warning(test.at(), note)));
    return running(test.setup(), () -> copy.confined(sandbox, judge));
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
    order = planned.order();
    headings.forEach(title -> session.collector().heading(planned.order(), title));
    headings.clear();
    if (!planned.skipped().isEmpty()) {
      session.collector().skip(List.of(planned), "");
    }
    return planned;
  }

  private void judgeBatch() {
    if (!batch.isEmpty()) {
      mutants.judge(batch, ran);
      batch.clear();
    }
  }
}
