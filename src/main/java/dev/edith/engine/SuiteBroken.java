package dev.edith.engine;

import dev.edith.runner.Observation;

/** The unchanged code keeps failing under the real command, so nothing more can be judged. */
final class SuiteBroken extends RuntimeException {
  private final transient Observation failure;

  SuiteBroken(Observation failure) {
    this.failure = failure;
  }

  Observation failure() {
    return failure;
  }
}
