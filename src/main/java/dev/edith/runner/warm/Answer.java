package dev.edith.runner.warm;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/**
 * What a child says of one run.
 *
 * @param test the failing test's index in the survey, or -1
 * @param name where it failed, if that was not in a test of the survey
 * @param failedAgain whether the test was repeated at once, and failed again
 * @param passesWithout whether the child has just seen the same tests pass without the mutant
 * @param inPlace whether the test ran after all that it follows in the real command
 * @param lines those that a test ran alone with no change, each as PATH:LINE, if the child measures
 */
record Answer(
    Status status,
    int test,
    String name,
    String output,
    boolean failedAgain,
    boolean passesWithout,
    boolean inPlace,
    Set<String> lines) {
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
    Set<String> lines = new HashSet<>();
    Message files = done.object("lines");
    for (String path : files.names()) {
      files.list(path, Number.class).forEach(line -> lines.add(path + ":" + line));
    }
    return new Answer(
        status,
        (int) test,
        done.text("name"),
        done.text("output"),
        done.flag("again"),
        done.flag("passesWithout"),
        done.flag("inPlace"),
        lines);
  }

  static Answer unviable(String output) {
    return new Answer(Status.UNVIABLE, -1, "", output, false, false, false, Set.of());
  }

  boolean passed() {
    return status == Status.PASSED;
  }

  boolean endsLike(Answer other) {
    return status == other.status && test == other.test && name.equals(other.name);
  }
}
