package dev.edith.runner;

import java.util.Optional;

/** A way to build and test a mutant on one worker's {@link Workbench}. */
public interface Runner {
  /** Makes one run, as in a fresh copy. Throws {@link Unsupported} where the command must judge. */
  Observation run(RunRequest request);

  /** Runs the project's type check in place of its tests. Empty if it has none. */
  default Optional<Observation> typeCheck(RunRequest request) {
    return Optional.empty();
  }
}
