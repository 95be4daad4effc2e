package dev.edith.run.plan;

import dev.edith.result.Finding;
import dev.edith.result.Mutation;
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
 */
public record Ticket(int order, Step.Judged step, boolean reported, String skipped) {
  /** Whether this run is to judge it. */
  public boolean isWanted() {
    return reported && skipped.isEmpty();
  }

  public Result result(Status status, String message) {
    return result(new Finding(status, message, "", Duration.ZERO), "", List.of());
  }

  public Result result(Finding finding, String diff, List<Mutation.Site> sites) {
    return new Result(
        order,
        step.name(),
        step.at().file(),
        step.at().line(),
        finding.status(),
        finding.duration(),
        diff,
        finding.message(),
        finding.output(),
        step instanceof Step.Mutant mutant ? new Mutation(mutant.accepted(), sites) : null);
  }
}
