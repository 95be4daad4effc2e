package dev.edith.run.plan;

import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.result.Judgement;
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
 * @param rerun see {@link Result#rerun}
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

  public Result result(Judgement judgement, String diff, List<Result.Site> sites) {
    Mutant mutant = step instanceof Step.MutantTest test ? test.mutant() : Mutant.NONE;
    boolean survived = judgement.status() == Status.SURVIVED;
    // An accepted mutant that is caught counts as any other does.
    boolean expected = (accepted && survived) || (!mutant.isNone() && mutantStep().mustSurvive());
    boolean fails = expected ? judgement.status().isCatch() : survived;
    return new Result(
        order,
        step.name(),
        step.at().file(),
        step.at().line(),
        judgement,
        diff,
        step instanceof Step.MutantTest,
        mutant.id(),
        expected,
        sites,
        mutant.origin() instanceof MutantOrigin.Generated made ? made.mutation().context() : null,
        fails ? rerun : "");
  }
}
