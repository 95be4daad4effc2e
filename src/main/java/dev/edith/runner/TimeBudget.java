package dev.edith.runner;

import dev.edith.process.TimeLimit;
import java.time.Duration;

/**
 * How long a run's build and its tests may each take.
 *
 * @param exact whether the user set it, so that it is wall time and nothing is added. Otherwise the
 *     time that load costs does not count.
 */
public record TimeBudget(Duration build, Duration tests, boolean exact) {
  public TimeLimit limit(Duration length) {
    return new TimeLimit(length, !exact);
  }
}
