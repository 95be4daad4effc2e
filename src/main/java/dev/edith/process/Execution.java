package dev.edith.process;

import dev.edith.text.Durations;
import java.time.Duration;

/**
 * How a job ended and what it printed. Closing it frees the output.
 *
 * @param code the exit code, which means something only if the command {@code EXITED}
 * @param excess the bound that it passed if it {@code FLOODED}, as a clause, and else empty
 */
public record Execution(Ending ending, int code, Output out, Output err, Usage usage, String excess)
    implements AutoCloseable {
  /** Whether the command ended by itself, or why it was stopped. */
  public enum Ending {
    EXITED,
    TIMED_OUT,
    /** It took too much memory, output, disk or processes. */
    FLOODED
  }

  public Duration duration() {
    return usage.wall();
  }

  public boolean succeeded() {
    return ending == Ending.EXITED && code == 0;
  }

  public boolean wasStopped() {
    return ending != Ending.EXITED;
  }

  /** Whether the shell could not run the command (126, 127), or a signal ended it. */
  public boolean brokeDown() {
    return ending == Ending.EXITED && code >= 126 && code != 128 && code < 160;
  }

  /** How it ended under that limit, as a predicate. {@code exited} is the one for an exit. */
  public String describe(String exited, Duration limit) {
    return switch (ending) {
      case EXITED -> exited;
      case TIMED_OUT -> "timed out after " + Durations.format(limit);
      case FLOODED -> "was stopped: " + excess;
    };
  }

  /** Both streams, each cut to a readable length and under its name; empty if they are. */
  public String transcript() {
    return section("stdout", out) + section("stderr", err);
  }

  @Override
  public void close() {
    out.close();
    err.close();
  }

  private static String section(String name, Output output) {
    String text = output.excerpt();
    return text.isEmpty() ? "" : name + ":\n" + text + (text.endsWith("\n") ? "" : "\n");
  }
}
