package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkSetup;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Stops a loop that has taken a hundred times the turns that its test takes without the mutant, and
 * has then gone on for some CPU time. Neither measure depends on the machine's load.
 */
final class LoopGuard implements Runnable {
  private static final long FACTOR = 100;
  private static final long TURNS_BETWEEN_CHECKS = 10_000;
  private static final Duration WITHOUT_COUNTER = Duration.ofMillis(250);
  private static final Duration WITH_COUNTER = Duration.ofSeconds(2);

  /** An int that counts the wrong way still reaches its goal, after at most this many turns. */
  private static final long WRAP_AROUND = 1L << 32;

  /** A loop whose turns are shorter than this gets that far in the time that a command has. */
  private static final long QUICK_TURN_NANOS = 8;

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final Consumer<Error> endless;
  private final Map<Thread, Long> cpuAtAlarm = new HashMap<>();
  private long budget;
  private boolean stopped;

  /** {@code endless} hears of the error with which a loop is first stopped. */
  LoopGuard(Consumer<Error> endless) {
    this.endless = endless;
  }

  /** Lets loops run again after one has been stopped. */
  synchronized void resume() {
    stopped = false;
  }

  /** Starts counting for a test that usually takes that many turns. */
  synchronized void reset(long usualTurns) {
    budget = FACTOR * Math.max(usualTurns, ForkSetup.FEW_TURNS);
    cpuAtAlarm.clear();
    Callbacks.turns = 0;
    Callbacks.countedTurns = 0;
    Callbacks.alarm = budget;
    Callbacks.loopGuard = this;
  }

  @Override
  public synchronized void run() {
    if (stopped || isEndless()) {
      // The alarm stays on, so a loop that catches the error is stopped again on its next turn.
      Error error = new Error("stopped an endless loop after " + Callbacks.turns + " turns");
      stopped = true;
      endless.accept(error);
      throw error;
    }
    Callbacks.alarm = Callbacks.turns + TURNS_BETWEEN_CHECKS;
  }

  private boolean isEndless() {
    long now = THREADS.getCurrentThreadCpuTime();
    long spent = now - cpuAtAlarm.computeIfAbsent(Thread.currentThread(), thread -> now);
    long counted = Callbacks.countedTurns;
    if (counted < budget / 2) {
      return spent > WITHOUT_COUNTER.toNanos();
    }
    return spent > WITH_COUNTER.toNanos()
        && (spent / counted > QUICK_TURN_NANOS || counted > WRAP_AROUND + budget);
  }
}
