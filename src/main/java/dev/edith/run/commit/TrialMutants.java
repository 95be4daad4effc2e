package dev.edith.run.commit;

import dev.edith.apply.Proof;
import dev.edith.change.FileChange;
import dev.edith.engine.Engine;
import dev.edith.git.transaction.WriteContext;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.run.plan.MutationDemands;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.proof.MutationProof;
import dev.edith.run.session.ScenarioContext;
import dev.edith.run.session.Session;
import dev.edith.runner.Workbench;
import dev.edith.scenario.Setup;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** {@code --mutate} for the {@code patch*} sections of one test. */
public final class TrialMutants {
  private TrialMutants() {}

  /**
   * The test's judgement, unless its command misses mutants of the patches that lie on the copy.
   *
   * @param ran the settings of all commands so far
   */
  public static Judgement judge(
      ScenarioContext scenario,
      PlannedTest test,
      WorkingCopy copy,
      Set<Setup> ran,
      Judgement passed) {
    Session session = scenario.session();
    RunOptions options = session.options();
    MutationDemands demands = options.mutation();
    if (demands == null) {
      return passed;
    }
    Setup setup = test.step().setup();
    List<FileChange> changes = copy.layers().onTop();
    var context =
        new WriteContext(
            session.cancellation(),
            warning -> scenario.warn(test.order(), warning),
            session.collector()::note,
            WriteContext.Checkpoint.NONE);
    var patch =
        new Proof.Candidate(
            "the patch",
            setup.input(),
            changes,
            setup,
            options.sandbox(setup),
            options.environment(),
            context);
    // What only this command has left is the output of a baseline, and no mutant may find it.
    Predicate<Path> ofPatch =
        path ->
            changes.stream().anyMatch(change -> change.path().under(copy.root()).startsWith(path));
    Predicate<Path> chosen = ran.size() == 1 ? copy.keptFiles().or(ofPatch) : path -> true;

    try {
      MutationProof proof = new MutationProof(demands);
      proof.screen(patch);
      List<Workbench> benches =
          scenario.workers().stream()
              .map(worker -> new Workbench(copy, () -> session.newWorkingCopy(worker)))
              .toList();
      proof.check(
          patch,
          copy,
          chosen,
          verdicts -> new Engine(benches, session.machine(), session.engineOptions(), verdicts));
      return passed;
    } catch (Problem problem) {
      if (problem.kind() != Problem.Kind.VERIFICATION) {
        throw problem;
      }
      String findings =
          problem.others().stream().map(Problem::render).collect(Collectors.joining("\n"));
      return new Judgement(Status.FAILED, problem.render(), findings, passed.duration());
    }
  }
}
