package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * One run of a suite's tests in a fork.
 *
 * @param tests none for the whole suite
 * @param inOrder whether they are in the suite's order, and must share their set-up as they do
 *     there
 * @param changed the classes that differ from the baseline's
 */
public record ForkRequest(List<Pick> tests, boolean inOrder, boolean keepGoing, Set<String> changed)
    implements Serializable {
  /** The message that ends a run at once. */
  public static final String STOP = "stop";

  /** A test, and the test class through which it is reached. */
  public record Pick(String id, String root) implements Serializable {
    /** Whether it is the test of that id, or lies in the container of that id. */
    public boolean isWithin(String other) {
      return id.equals(other) || id.startsWith(other + "/") || root.equals(other);
    }
  }
}
