package dev.edith.run.proof;

import dev.edith.apply.Proof;
import dev.edith.engine.EngineListener;
import dev.edith.engine.Task;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.result.Status;
import dev.edith.run.load.Acceptance;
import dev.edith.run.mutant.SiteFinder;
import dev.edith.run.plan.PlannedTest;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;

/** Collects the engine's verdicts on the mutants of a patch. None of them is stored. */
final class PatchVerdicts implements EngineListener {
  private final Proof.Candidate patch;

  private final SiteFinder sites;
  private final Predicate<Mutant> accepted;
  private final Map<Integer, Result> results = new ConcurrentSkipListMap<>();

  PatchVerdicts(Proof.Candidate patch, WorkingCopy copy) {
    this.patch = patch;

    sites = new SiteFinder(copy.layers(), patch.root());
    Path input = patch.setup().input();
    Path own = input.startsWith(patch.root()) ? patch.root().relativize(input) : Path.of("");
    accepted =
        Acceptance.in(copy.root().resolve(Acceptance.FILE))
            .or(Acceptance.in(copy.root().resolve(own).resolve(Acceptance.FILE)));
  }

  RunResult result() {
    return new RunResult(
        List.copyOf(results.values()), List.of(), List.of(), List.of(), Shard.WHOLE, "", false);
  }

  @Override
  public void judged(Task task, Judgement judgement) {
    if (judgement.status() == Status.ERROR) {
      throw new Problem(
              Problem.Kind.BLOCKED,
              "the mutants of " + patch.name() + " were " + judgement.message())
          .details(judgement.output().lines().toList());
    }
    Mutant mutant = task.mutant();
    MutantOrigin.InSource origin = (MutantOrigin.InSource) mutant.origin();
    Location at = new Location(origin.path().toString(), origin.firstLine(), 1, "");
    var step = new Step.MutantTest(at, mutant, task.suites(), false, accepted.test(mutant));
    PlannedTest planned = new PlannedTest(task.order(), step, true, "");
    results.put(task.order(), sites.result(planned, judgement));
  }

  @Override
  public boolean isOver() {
    patch.context().cancellation().check();
    return false;
  }

  @Override
  public void notice(Task task, String message) {
    patch.context().warn(message);
  }

  @Override
  public void error(Task task, Problem problem) {
    throw problem;
  }
}
