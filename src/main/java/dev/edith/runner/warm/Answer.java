package dev.edith.runner.warm;

import java.io.IOException;

/**
 * What a child says of one run.
 *
 * @param test the failing test's index in the survey, or -1
 * @param name where it failed, if that was not in a test of the survey
 * @param failedAgain whether the test was repeated at once, and failed again
 * @param passesWithout whether the child has just seen the same tests pass without the mutant
 * @param inPlace whether the test ran after all that it follows in the real command
 */
record Answer(
    Status status,
    int test,
    String name,
    String output,
    boolean failedAgain,
    boolean passesWithout,
    boolean inPlace) {
  enum Status {
    PASSED,
    FAILED,
    TIMEOUT,
    UNVIABLE
  }

  static Answer of(Message done, int tests) throws IOException, Unsupported {
    Status status =
        switch (done.text("status")) {
          case "passed" -> Status.PASSED;
          case "failed" -> Status.FAILED;
          case "timeout" -> Status.TIMEOUT;
          case "unviable" -> Status.UNVIABLE;
          case "unsupported" -> throw new Unsupported(done.text("reason"));
          default -> throw new IOException("answered with an unknown status");
        };
    long test = done.number("test", -1);
    if (test < -1 || test >= tests) {
      throw new IOException("named a test that it does not have");
    }
    return new Answer(
        status,
        (int) test,
        done.text("name"),
        done.text("output"),
        done.flag("again"),
        done.flag("passesWithout"),
        done.flag("inPlace"));
  }

  boolean passed() {
    return status == Status.PASSED;
  }

  boolean endsLike(Answer other) {
    return status == other.status && test == other.test && name.equals(other.name);
  }
}
