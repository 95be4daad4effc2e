package dev.edith.run.mutant;

import dev.edith.runner.Times;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * The time limits of a group of mutants: the user's, or a multiple of what the tests really take.
 */
final class TimeLimits {
  private static final int FACTOR = 5;
  private static final Duration LEAST = Duration.ofSeconds(10);

  private final Times ceiling;
  private final boolean automatic;
  private Times current;

  /** {@code limit} is the user's, or if {@code automatic} the usual one for any command. */
  TimeLimits(Duration limit, boolean automatic) {
    this.automatic = automatic;
    ceiling = new Times(limit, limit);
    current = automatic ? new Times(LEAST, LEAST) : ceiling;
  }

  boolean isAutomatic() {
    return automatic;
  }

  /** For the unchanged code, which has no endless loop to fear. */
  Times generous() {
    return ceiling;
  }

  synchronized Times current() {
    return current;
  }

  /** Whether the unchanged code has since needed more than half of these limits. */
  synchronized boolean hasOutgrown(Times earlier) {
    return current.build().multipliedBy(2).compareTo(earlier.build().multipliedBy(FACTOR)) > 0
        || current.command().multipliedBy(2).compareTo(earlier.command().multipliedBy(FACTOR)) > 0;
  }

  /** Makes room for a run that takes this long. */
  synchronized void allow(Times taken) {
    if (automatic) {
      current =
          new Times(
              longer(current.build(), taken.build()), longer(current.command(), taken.command()));
    }
  }

  private static Duration longer(Duration limit, Duration taken) {
    return Collections.max(List.of(limit, taken.multipliedBy(FACTOR)));
  }
}
