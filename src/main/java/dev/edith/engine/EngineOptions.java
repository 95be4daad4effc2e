package dev.edith.engine;

import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How mutants are judged.
 *
 * @param warm whether {@code runner:} is obeyed
 * @param confirm whether every catch is confirmed from the start, with no other worker running
 * @param matrix whether every covering test is run against each mutant
 * @param trace whether to find out what each verdict depends on
 * @param timeout the limit for suites that set none; null for edith's own
 * @param sandbox how a suite's runs are confined
 */
public record EngineOptions(
    boolean warm,
    boolean confirm,
    boolean matrix,
    boolean trace,
    @Nullable Duration timeout,
    Function<Setup, Sandbox> sandbox) {
  /** The limit that the scenario or the user set, if either did. */
  public @Nullable Duration chosenLimit(Setup setup) {
    return setup.timeout() != null ? setup.timeout() : timeout;
  }
}
