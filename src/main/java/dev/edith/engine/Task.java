package dev.edith.engine;

import dev.edith.mutant.Mutant;
import dev.edith.result.Judgement;
import dev.edith.scenario.Setup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A mutant to judge.
 *
 * @param order its number in the run
 * @param suites the commands of its own module, and then those of each module that depends on that.
 *     It survives if all of them pass.
 * @param audited whether the real command judges it besides a warm runner
 * @param likelyKillers the names of tests that are worth running first
 * @param earlier what the suites that it has already survived have shown
 */
public record Task(
    int order,
    Mutant mutant,
    List<Setup> suites,
    boolean audited,
    List<String> likelyKillers,
    @Nullable Judgement earlier) {
  boolean isLastSuite() {
    return suites.size() == 1;
  }

  /** The task for its remaining suites. */
  Task after(@Nullable Judgement survival) {
    return new Task(
        order, mutant, suites.subList(1, suites.size()), audited, likelyKillers, survival);
  }
}
