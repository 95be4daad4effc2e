package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.probe.CallWatcher;
import java.io.File;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.Set;
import java.util.function.Consumer;

/** Tells of each path that is opened, listed or looked for in this JVM. */
final class FileAccess {
  private static final ThreadLocal<Boolean> QUIET = new ThreadLocal<>();

  static void install(Instrumentation jvm)
      throws ClassNotFoundException, UnmodifiableClassException {
    // Every operation of java.io passes through the first, and of java.nio through the second.
    Set<String> methods =
        Set.of("java/io/File.isInvalid", "sun/nio/fs/UnixNativeDispatcher.copyToNativeBuffer");
    CallWatcher watcher = new CallWatcher(methods, reason -> Callbacks.changeJvm());
    Class<?> dispatcher = Class.forName("sun.nio.fs.UnixNativeDispatcher");
    jvm.addTransformer(watcher, true);
    jvm.retransformClasses(File.class, dispatcher);
    jvm.removeTransformer(watcher);
  }

  /** It holds until the end of the run. The paths may be relative. */
  static void listen(Consumer<String> listener) {
    Callbacks.calls =
        (method, arguments) -> {
          // The listener may itself use files, if only to load its classes.
          if (QUIET.get() == null) {
            quietly(() -> listener.accept(arguments[0].toString()));
          }
        };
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
