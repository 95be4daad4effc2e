package dev.edith.run.mutant;

import dev.edith.change.Diffs;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.engine.EngineListener;
import dev.edith.engine.Task;
import dev.edith.engine.TestScope;
import dev.edith.result.Judgement;
import dev.edith.result.RunError;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.Collector;
import dev.edith.run.session.ScenarioContext;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.WorkingCopy;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Words the engine's verdicts, and hands them to the reports and the store. */
record MutantResults(
    ScenarioContext scenario, WorkingCopy original, SiteFinder sites, VerdictCache cache)
    implements EngineListener {

  /** Whether the mutant can be judged. One that is stale is reported. */
  boolean fits(PlannedTest planned) {
    Step.MutantTest step = (Step.MutantTest) planned.step();
    try {
      step.mutant()
          .changesIn(original.layers().tree(), warning -> scenario.warn(planned.order(), warning));
      return true;
    } catch (Problem problem) {
      if (!problem.at(step.at()).kind().isMisfit()) {
        throw problem;
      }
      cache.forget(planned);
      collector().add(planned.result(Status.STALE, problem.render()));
      return false;
    }
  }

  void add(PlannedTest planned, Judgement judgement) {
    if (judgement.reused() && judgement.status().isCatch()) {
      collector().progress(planned.result(judgement, "", List.of()));
      cache.hold(planned, judgement);
    } else {
      report(planned, judgement);
    }
  }

  void report(PlannedTest planned, Judgement judgement) {
    Step.MutantTest step = (Step.MutantTest) planned.step();
    if (judgement.status() == Status.ERROR) {
      collector().add(planned.result(judgement, "", List.of()));
      return;
    }
    String message = judgement.message();
    if (judgement.status() == Status.UNVIABLE) {
      scenario.warn(planned.order(), new Warning(step.at(), "this mutant is unviable: " + message));
    } else if (judgement.status().isCatch() && step.mustSurvive()) {
      message += ", but it is marked as one that survives; remove '(survives)'";
    } else if (judgement.status() == Status.SURVIVED) {
      message +=
          judgement.evidence().isUncovered()
              ? ", and no test covers this change"
              : ", so it does not notice this change";
    }
    List<FileChange> changes = step.mutant().changesIn(original.layers().tree());
    collector()
        .add(
            planned.result(
                judgement.withMessage(message),
                Diffs.unified(changes),
                sites.of(step.mutant(), changes)));
  }

  @Override
  public boolean isOver() {
    return scenario.isOver();
  }

  @Override
  public void busy(String phrase) {
    collector().busy(phrase);
  }

  @Override
  public void progress(Task task, Judgement judgement) {
    cache.prose().commandsRan();
    collector().progress(planned(task).result(judgement, "", List.of()));
  }

  @Override
  public void vouched(Task task, Judgement judgement, @Nullable Trace trace) {
    cache.remember(planned(task), judgement, trace);
  }

  @Override
  public Optional<Judgement> unaffected(Task task, TestScope scope) {
    return cache.unaffected(planned(task), scope);
  }

  @Override
  public void withdrawn(Task task) {
    cache.forget(planned(task));
  }

  @Override
  public void judged(Task task, Judgement judgement) {
    add(planned(task), judgement);
  }

  @Override
  public void flaky(String test) {
    cache.flaky(test);
  }

  @Override
  public void audited() {
    collector().audited();
  }

  @Override
  public void notice(Task task, String message) {
    // Without its own folder, each worker says the same, which is then shown once.
    String portable =
        message.replaceAll(
            Pattern.quote(scenario.session().runFolder().root() + "/") + "\\w+/work/", "");
    Warning warning = new Warning(planned(task).step().at(), portable);
    scenario.warn(task.order(), warning);
    collector().announce(warning);
  }

  @Override
  public void error(Task task, Problem problem) {
    scenario.error(RunError.of(problem.at(planned(task).step().at())));
  }

  @Override
  public void unread(Task survivor, TreePath file, boolean readsNothing) {
    Step.MutantTest step = (Step.MutantTest) planned(survivor).step();
    String message =
        "the build and the command never read this copy of "
            + file
            + ": they pass even when it is garbage";
    Warning warning = new Warning(step.at(), message + ", so its survivors are not covered");
    if (readsNothing && !cache.sawCatch() && !step.accepted()) {
      cache.forgetAll();
      scenario.errorUnlessCaught(
          RunError.of(
              new Problem(Problem.Kind.BLOCKED, message)
                  .at(step.at())
                  .hint(
                      "No test loads it, or they load another copy. Mutants run in folders of their own, so set up what holds a path in 'build:'.")),
          warning);
    } else {
      scenario.warn(survivor.order(), warning);
    }
  }

  private PlannedTest planned(Task task) {
    return scenario.session().plan().tests().get(task.order());
  }

  private Collector collector() {
    return scenario.session().collector();
  }
}
