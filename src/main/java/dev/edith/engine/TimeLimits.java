package dev.edith.engine;

import dev.edith.runner.TimeBudget;
import dev.edith.runner.Times;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One suite's time limit: the user's, or 4 s more than three times what it takes unchanged. */
public final class TimeLimits {
  private static final int FACTOR = 3;
  private static final Duration SLACK = Duration.ofSeconds(4);

  /** For the unchanged code, which has no endless loop to fear. */
  private static final Duration GENEROUS = Duration.ofMinutes(10);

  private final @Nullable Duration chosen;
  private final Map<Via, Times> usual = new EnumMap<>(Via.class);

  /** What a guess may take beyond its tests' usual time. */
  private Duration patience = Duration.ofMillis(250);

  private boolean calibrated;

  TimeLimits(@Nullable Duration chosen) {
    this.chosen = chosen;
  }

  /** The limit for a mutant under a command that has taken this long unchanged. */
  public static TimeBudget after(Duration unchanged, @Nullable Duration chosen) {
    TimeLimits limits = new TimeLimits(chosen);
    limits.observe(Via.COMMAND, new Times(unchanged, unchanged));
    return limits.of(Via.COMMAND);
  }

  TimeBudget generous() {
    return generous(chosen);
  }

  /** The limit for code without a mutant. */
  public static TimeBudget generous(@Nullable Duration chosen) {
    return chosen != null
        ? new TimeBudget(chosen, chosen, true)
        : new TimeBudget(GENEROUS, GENEROUS, false);
  }

  synchronized TimeBudget of(Via via) {
    // A warm runner's compiler stands in for whichever of the two commands builds.
    Times real = usual(Via.COMMAND);
    return chosen != null
        ? generous()
        : new TimeBudget(
            limit(via == Via.WARM ? real.total() : real.build()), limit(usual(via).tests()), false);
  }

  /**
   * For tests out of order. One that overruns it is run again in order, under the real limit.
   *
   * @param share of the whole suite's time
   */
  synchronized TimeBudget brief(double share) {
    Duration tests = Duration.ofNanos((long) (share * usual(Via.WARM).tests().toNanos()));
    TimeBudget whole = of(Via.WARM);
    Duration brief = tests.multipliedBy(FACTOR).plus(patience);
    return brief.compareTo(whole.tests()) < 0 ? new TimeBudget(whole.build(), brief, false) : whole;
  }

  /** Tests have overrun a brief limit, and then ended. */
  synchronized void wasImpatient() {
    patience = Collections.min(List.of(patience.multipliedBy(2), GENEROUS));
  }

  synchronized Times usual(Via via) {
    return usual.getOrDefault(via, Times.NONE);
  }

  /** Takes a run of the unchanged suite. The command's longest counts, as a cache may help it. */
  synchronized void observe(Via via, Times taken) {
    Times before = via == Via.COMMAND ? usual(via) : Times.NONE;
    usual.put(
        via,
        new Times(
            Collections.max(List.of(before.build(), taken.build())),
            Collections.max(List.of(before.tests(), taken.tests()))));
  }

  /** Whether the unchanged code has since needed more than half of an earlier budget. */
  synchronized boolean hasOutgrown(Via via, TimeBudget earlier) {
    return chosen == null
        && (usual(via).tests().multipliedBy(2).compareTo(earlier.tests()) > 0
            || usual(via).build().multipliedBy(2).compareTo(earlier.build()) > 0);
  }

  /** Whether a warm run leaves so little of the user's limit that the command might pass it. */
  boolean isNearChosenLimit(Times taken) {
    return chosen != null && taken.tests().multipliedBy(2).compareTo(chosen) > 0;
  }

  /** True once, if the limit is edith's own. */
  synchronized boolean takeCalibration() {
    boolean due = chosen == null && !calibrated;
    calibrated = true;
    return due;
  }

  private static Duration limit(Duration usual) {
    return usual.multipliedBy(FACTOR).plus(SLACK);
  }
}
