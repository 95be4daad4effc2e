package dev.edith.run.plan;

import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.result.Judgement;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.result.Status;
import dev.edith.scenario.Step;
import java.time.Duration;
import java.util.List;

/**
 * A test's or mutant's place in a run.
 *
 * @param order its number among all, in every shard
 * @param reported whether this shard reports it
 * @param skipped why no shard judges it; empty if one does
 * @param accepted whether it is in the file of accepted survivors, and so may survive
 * @param rerun see {@link MutantDetails#rerun}
 */
public record PlannedTest(
    int order, Step.Judged step, boolean reported, String skipped, boolean accepted, String rerun) {
  /** Whether this run is to judge it. */
  public boolean isWanted() {
    return reported && skipped.isEmpty();
  }

  /** Its step, which must be a mutant. */
  public Step.MutantTest mutantStep() {
    return (Step.MutantTest) step;
  }

  public Result result(Status status, String message) {
    return result(new Judgement(status, message, "", Duration.ZERO), "", List.of());
  }

  public Result result(Judgement judgement, String diff, List<MutantDetails.Site> sites) {
    return new Result(
        order,
        step.name(),
        step.at().file(),
        step.at().line(),
        judgement.status(),
        judgement.duration(),
        diff,
        judgement.message(),
        judgement.output(),
        step instanceof Step.MutantTest ? details(judgement, sites) : null);
  }

  private MutantDetails details(Judgement judgement, List<MutantDetails.Site> sites) {
    Step.MutantTest test = mutantStep();
    Mutant mutant = test.mutant();
    // An accepted mutant that is caught counts as any other does.
    boolean expected = test.mustSurvive() || (accepted && judgement.status() == Status.SURVIVED);
    boolean fails = expected ? judgement.status().isCatch() : judgement.status() == Status.SURVIVED;
    var context =
        mutant.origin() instanceof MutantOrigin.Generated made ? made.mutation().context() : null;
    return new MutantDetails(
        mutant.id(),
        expected,
        sites,
        judgement.evidence(),
        judgement.reused(),
        context,
        fails ? rerun : "");
  }
}
