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
  private static final String FILE = "jit-options";
  private static final String LATER = "later-jit-options";

  private JitOptions() {}

  /** The argument by which {@code java} reads the file. */
  public static String argument(Path scratch) {
    return "@" + scratch.resolve(FILE);
  }

  /** {@code workers} share the {@code cores}. */
  public static void startQuickly(Path scratch, int workers, int cores) throws IOException {
    Files.writeString(scratch.resolve(FILE), "-XX:TieredStopAtLevel=1");
    if (cores >= 2 * workers) {
      // The real command's JVM is too young to have dropped the messages of frequent exceptions.
      Files.writeString(scratch.resolve(LATER), "-XX:-OmitStackTraceInFastThrow");
    }
  }

  /** Applies to the JVMs that start from now on. Returns whether their options changed. */
  public static boolean optimize(Path scratch) throws IOException {
    boolean changes = Files.exists(scratch.resolve(LATER));
    if (changes) {
      Files.move(
          scratch.resolve(LATER), scratch.resolve(FILE), StandardCopyOption.REPLACE_EXISTING);
    }
    return changes;
  }
}
