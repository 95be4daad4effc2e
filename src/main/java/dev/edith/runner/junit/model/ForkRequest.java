package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * One run of a suite's tests in a fork.
 *
 * @param prelude tests that run first, in this order, only for the state that they leave
 * @param tests none for the whole suite
 * @param changed the class files that differ from the baseline's
 */
public record ForkRequest(List<Pick> prelude, List<Pick> tests, Set<String> changed)
    implements Serializable {
  /** A test, and the test class through which it is reached. */
  public record Pick(String id, String root) implements Serializable {}
}
