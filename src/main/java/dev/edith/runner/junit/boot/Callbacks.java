package dev.edith.runner.junit.boot;

import java.lang.instrument.Instrumentation;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What instrumented code calls. */
public final class Callbacks {
  public static @Nullable Instrumentation instrumentation;

  /** Hears of calls to the methods that are watched. */
  public static volatile @Nullable BiConsumer<String, Object[]> calls;

  /** Hears of each use of a static field, by its class and its qualified name. */
  public static volatile @Nullable BiConsumer<Class<?>, String> staticFields;

  /** For each line that is measured, whether it has run. */
  public static volatile boolean[] lines = new boolean[0];

  /** If set, every loop of the project throws. */
  public static volatile boolean endsLoops;

  /** If set, every test throws as it starts. */
  public static volatile boolean endsTests;

  /** Whether the tests have changed the JVM in a way that cannot be undone. */
  public static volatile boolean changedJvm;

  public static void called(String method, Object[] arguments) {
    BiConsumer<String, Object[]> listener = calls;
    if (listener != null) {
      listener.accept(method, arguments);
    }
  }

  public static void useStatic(Class<?> owner, String field) {
    BiConsumer<Class<?>, String> listener = staticFields;
    if (listener != null) {
      listener.accept(owner, field);
    }
  }

  public static void line(int index) {
    lines[index] = true;
  }

  public static void turn() {
    if (endsLoops) {
      throw new Error("the tests have been stopped");
    }
  }

  public static void enterTest() {
    if (endsTests) {
      throw new Skip();
    }
  }

  public static void changeJvm() {
    changedJvm = true;
  }

  /** It has no stack trace, since most of a suite may throw it. */
  public static final class Skip extends Error {
    private static final long serialVersionUID = 1;

    Skip() {
      super("the run is over", null, true, false);
    }
  }
}
