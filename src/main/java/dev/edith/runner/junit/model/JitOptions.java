package dev.edith.runner.junit.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * The file of options that says how the child and its forks compile their own code. They start with
 * the quick JIT compiler alone. The optimizing one halves the time of JUnit's own code, but takes
 * half a minute of CPU time to get there, which only a long run repays, and only on a core that
 * would otherwise be idle: the classes that each run loads anew keep it busy to the end.
 */
public final class JitOptions {
  private JitOptions() {}

  /** The argument by which {@code java} reads the file. */
  public static String argument(Path scratch) {
    return "@" + file(scratch);
  }

  /** {@code workers} share the {@code cores}. */
  public static void startQuickly(Path scratch, int workers, int cores) throws IOException {
    Files.writeString(file(scratch), "-XX:TieredStopAtLevel=1");
    if (cores >= 2 * workers) {
      // The real command's JVM is too young to have dropped the messages of frequent exceptions.
      Files.writeString(later(scratch), "-XX:-OmitStackTraceInFastThrow");
    }
  }

  /** Applies to the JVMs that start from now on. Returns whether their options changed. */
  public static boolean optimize(Path scratch) throws IOException {
    boolean changes = Files.exists(later(scratch));
    if (changes) {
      Files.move(later(scratch), file(scratch), StandardCopyOption.REPLACE_EXISTING);
    }
    return changes;
  }

  private static Path later(Path scratch) {
    return scratch.resolve("later-jit-options");
  }

  private static Path file(Path scratch) {
    return scratch.resolve("jit-options");
  }
}
