package dev.edith.run.mutant;

import dev.edith.change.Diffs;
import dev.edith.change.FileChange;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.ScenarioContext;
import dev.edith.run.stage.MutantChanges;
import dev.edith.scenario.Step;
import dev.edith.text.Warning;
import java.time.Duration;
import java.util.Collection;
import java.util.List;

/** Words a mutant's verdict, and hands it to the reports. */
record MutantResults(ScenarioContext scenario, SiteFinder sites) {
  void add(PlannedTest planned, MutantChanges mutant, Judgement judgement) {
    mutant.warnings().forEach(warning -> scenario.warn(planned.order(), warning));
    Step.Mutant step = (Step.Mutant) planned.step();
    String message = judgement.message();
    if (judgement.status() == Status.UNVIABLE) {
      scenario.warn(planned.order(), new Warning(step.at(), "this mutant is unviable: " + message));
    } else if (judgement.status().isCatch() && step.accepted()) {
      message += ", but it is marked as one that survives; remove '(survives)'";
    } else if (judgement.status() == Status.SURVIVED) {
      message +=
          judgement.evidence().isUncovered()
              ? ", and no test covers this change"
              : ", so it does not notice this change";
    }
    List<FileChange> changes = mutant.changes();
    scenario
        .session()
        .collector()
        .add(
            planned.result(
                judgement.withMessage(message), Diffs.unified(changes), sites.of(changes)));
  }

  /** Only the first carries the output, as all have one cause. */
  void notJudged(Collection<PlannedTest> mutants, String why, String output) {
    String once = output;
    for (PlannedTest planned : mutants) {
      Judgement judgement = new Judgement(Status.ERROR, "not judged: " + why, once, Duration.ZERO);
      scenario.session().collector().add(planned.result(judgement, "", List.of()));
      once = "";
    }
  }
}
