package dev.edith.process;

import java.time.Duration;

/** How long a run may take. If it {@code excusesLoad}, waiting for a CPU does not count. */
public record TimeLimit(Duration duration, boolean excusesLoad) {
  /** For a limit that the user chose. */
  public static TimeLimit wall(Duration duration) {
    return new TimeLimit(duration, false);
  }

  /** For a limit that edith chose, which a busy machine must not trip. */
  public static TimeLimit unloaded(Duration duration) {
    return new TimeLimit(duration, true);
  }

  boolean isPassedBy(Usage usage) {
    return (excusesLoad ? usage.unloaded() : usage.wall()).compareTo(duration) > 0;
  }
}
