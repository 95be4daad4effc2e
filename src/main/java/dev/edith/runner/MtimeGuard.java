package dev.edith.runner;

import dev.edith.change.TreePath;
import dev.edith.workspace.Replica;
import dev.edith.workspace.WholeSeconds;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a build tool that compares whole seconds from missing an edit. It waits for the next second
 * before each edit, until an experiment has shown that there is no need.
 */
final class MtimeGuard {
  private static final Duration MEAN_WAIT = Duration.ofMillis(500);

  private enum Resolution {
    UNKNOWN,
    FINE,
    WHOLE_SECONDS
  }

  private final Replica replica;
  private final WholeSeconds seconds;
  private Resolution resolution = Resolution.UNKNOWN;
  private Collection<TreePath> targets = List.of();

  /** Null before the baseline has passed. */
  private @Nullable BooleanSupplier build;

  /** How long it may still sleep before the experiment, of two builds, is cheaper. */
  private Duration sleepBudget = Duration.ZERO;

  MtimeGuard(Replica replica) {
    this.replica = replica;
    seconds = new WholeSeconds(replica.copy());
  }

  /**
   * Says what follows a baseline.
   *
   * @param runs about how many real builds there will be
   * @param each about how long one takes
   * @param unchanged builds and tests the unchanged code, and says whether it passed
   */
  void expect(Collection<TreePath> sources, int runs, Duration each, BooleanSupplier unchanged) {
    targets = Stream.concat(sources.stream(), replica.dependentsOf(sources).stream()).toList();
    build = unchanged;
    resolution = Resolution.UNKNOWN;
    sleepBudget = each.multipliedBy(2).minus(MEAN_WAIT.multipliedBy(runs));
  }

  void beforeEdit() {
    if (build != null && resolution != Resolution.FINE && !replica.caches().isEmpty()) {
      sleepBudget = sleepBudget.minus(seconds.awaitNext());
    }
  }

  boolean isExperimentDue() {
    return resolution == Resolution.UNKNOWN
        && sleepBudget.isNegative()
        && !replica.caches().isEmpty();
  }

  void experiment() {
    // The experiment's own runs must not wait.
    resolution = Resolution.FINE;
    if (seconds.isCoarse(replica, targets, Objects.requireNonNull(build))) {
      resolution = Resolution.WHOLE_SECONDS;
    }
  }
}
