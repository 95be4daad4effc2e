package dev.edith.runner;

import dev.edith.result.TestEvidence;

/**
 * How one run of the build and the tests went.
 *
 * @param doubtful whether the machine may have caused the failure, as with a timeout or a signal
 * @param description how it ended, as a phrase such as "the command exited with code 1"
 * @param output what it printed, cut to a readable length
 */
public record TestOutcome(
    Ending ending,
    boolean doubtful,
    String description,
    String output,
    Times times,
    TestEvidence evidence) {
  public enum Ending {
    PASSED,
    FAILED,
    TIMED_OUT,
    BUILD_FAILED
  }

  /** Whether the tests failed or hung. */
  public boolean caught() {
    return ending == Ending.FAILED || ending == Ending.TIMED_OUT;
  }

  public boolean passed() {
    return ending == Ending.PASSED;
  }
}
