package dev.edith.runner;

import dev.edith.mutant.Mutant;
import java.util.List;

/**
 * One run to make.
 *
 * @param tests by their index in the {@link CoverageRun}; none for the whole suite in its own
 *     order. If they ascend, they must run in that order.
 * @param keepGoing whether to go on after a failure
 * @param trace whether the run's {@link Footprint} is worth some time
 */
public record RunRequest(
    Mutant mutant, List<Integer> tests, boolean keepGoing, boolean trace, TimeBudget budget) {
  public static RunRequest wholeSuite(Mutant mutant, TimeBudget budget) {
    return new RunRequest(mutant, List.of(), false, false, budget);
  }
}
