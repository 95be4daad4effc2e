package dev.edith.runner.junit.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The file of options that says how the child and its forks compile their own code. They start with
 * the quick JIT compiler alone. The optimizing one halves the time of JUnit's own code, but takes
 * half a minute of CPU time to get there, which only a long run repays.
 */
public final class JitOptions {
  private JitOptions() {}

  /** The argument by which {@code java} reads the file. */
  public static String argument(Path scratch) {
    return "@" + file(scratch);
  }

  public static void startQuickly(Path scratch) throws IOException {
    Files.writeString(file(scratch), "-XX:TieredStopAtLevel=1");
  }

  /** Applies to the JVMs that start from now on. Returns false if it was so already. */
  public static boolean optimize(Path scratch) throws IOException {
    // The real command's JVM is too young to have dropped the messages of frequent exceptions.
    String options = "-XX:-OmitStackTraceInFastThrow";
    boolean changes = !Files.readString(file(scratch)).equals(options);
    Files.writeString(file(scratch), options);
    return changes;
  }

  private static Path file(Path scratch) {
    return scratch.resolve("jit-options");
  }
}
