package dev.edith.runner.junit.fork;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.probe.CallWatcher;
import java.io.File;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Tells of each path that is opened, listed or looked for in this JVM. */
final class FileAccess {
  private static final String DISPATCHER = "sun.nio.fs.UnixNativeDispatcher";
  private static final ThreadLocal<Boolean> QUIET = new ThreadLocal<>();

  static {
    // Every operation of java.io passes through the first, and of java.nio through the second.
    Map<String, Set<String>> watched =
        Map.of(
            "java/io/File",
            Set.of("isInvalid"),
            DISPATCHER.replace('.', '/'),
            Set.of("copyToNativeBuffer"));
    Instrumentation jvm = requireNonNull(Callbacks.instrumentation);
    CallWatcher watcher =
        new CallWatcher(
            watched,
            reason -> {
              throw new IllegalStateException(reason);
            });
    try {
      Class<?> dispatcher = Class.forName(DISPATCHER);
      jvm.addTransformer(watcher, true);
      jvm.retransformClasses(File.class, dispatcher);
    } catch (ClassNotFoundException | UnmodifiableClassException e) {
      throw new IllegalStateException(e);
    } finally {
      jvm.removeTransformer(watcher);
    }
  }

  private FileAccess() {}

  /** The paths may be relative. */
  static void listen(Consumer<String> listener) {
    Callbacks.calls =
        (method, arguments) -> {
          // The listener may itself use files, if only to load its classes.
          if (QUIET.get() == null) {
            quietly(() -> listener.accept(arguments[0].toString()));
          }
        };
  }

  static void close() {
    Callbacks.calls = null;
  }

  /** Runs the runner's own work. */
  static void quietly(Runnable work) {
    Boolean before = QUIET.get();
    QUIET.set(true);
    try {
      work.run();
    } finally {
      QUIET.set(before);
    }
  }
}
