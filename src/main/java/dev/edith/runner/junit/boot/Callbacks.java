package dev.edith.runner.junit.boot;

import java.lang.instrument.Instrumentation;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What instrumented code calls. The counters are unsynchronized for speed: a lost update only makes
 * a loop seem a little shorter.
 */
public final class Callbacks {
  public static @Nullable Instrumentation instrumentation;

  /** The probe, which hears of calls to the methods that it watches. */
  public static @Nullable BiConsumer<String, Object[]> probe;

  /** The turns that all loops have taken, and those of loops that have a counter. */
  public static long turns;

  public static long countedTurns;

  /** Past this many turns, {@link #loopGuard} is called. */
  public static long alarm = Long.MAX_VALUE;

  public static @Nullable Runnable loopGuard;

  /** For each line that is measured, whether it has run. */
  public static volatile boolean[] lines = new boolean[0];

  /** If set, it is called at the start of each test method. */
  public static volatile @Nullable Runnable beforeTest;

  /** The classes whose changeable static fields the tests have used. */
  public static final Set<String> STATIC_STATE = ConcurrentHashMap.newKeySet();

  /** Whether the tests have changed the JVM in a way that cannot be undone. */
  public static volatile boolean changedJvm;

  private Callbacks() {}

  public static void called(String method, Object[] arguments) {
    if (probe != null) {
      probe.accept(method, arguments);
    }
  }

  public static void turn() {
    if (++turns > alarm && loopGuard != null) {
      loopGuard.run();
    }
  }

  public static void countedTurn() {
    countedTurns++;
    turn();
  }

  public static void line(int index) {
    lines[index] = true;
  }

  public static void enterTest() {
    Runnable action = beforeTest;
    if (action != null) {
      action.run();
    }
  }

  public static void useStaticState(String owner) {
    if (!STATIC_STATE.contains(owner)) {
      STATIC_STATE.add(owner);
    }
  }

  public static void changeJvm() {
    changedJvm = true;
  }
}
