package dev.edith.runner;

import java.time.Duration;

/** A time for the build and one for the command: what they took, or what they may take. */
public record Times(Duration build, Duration command) {
  public Duration total() {
    return build.plus(command);
  }
}
