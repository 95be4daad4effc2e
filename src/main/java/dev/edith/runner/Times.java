package dev.edith.runner;

import java.time.Duration;

/** What the build and the tests took. */
public record Times(Duration build, Duration tests) {
  public static final Times NONE = new Times(Duration.ZERO, Duration.ZERO);

  public Duration total() {
    return build.plus(tests);
  }
}
