package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * What a fork is told when it starts, and again when that changes.
 *
 * @param folders the folders of the project's classes
 * @param measured in a coverage run, the source files whose lines are measured
 * @param excluded the tests that the real command's filters leave out
 */
public record ForkSetup(
    Suite suite,
    List<String> folders,
    SourceFinder sources,
    Isolation isolation,
    Purpose purpose,
    Set<String> measured,
    Set<String> excluded)
    implements Serializable {
  /** What is new in each run, from the cheapest to the most faithful. */
  public enum Isolation {
    /** The project's classes, and for the whole suite its libraries too. */
    PROJECT,
    PROJECT_AND_LIBRARIES,
    /** The fork runs once, with the project on the system class loader. */
    JVM
  }

  public enum Purpose {
    COVERAGE,
    TESTS,
    /** Tests, and what they depend on. */
    TRACE
  }

  public boolean reloads() {
    return isolation != Isolation.JVM;
  }

  public ForkSetup with(Isolation other) {
    return new ForkSetup(suite, folders, sources, other, purpose, measured, excluded);
  }

  public ForkSetup with(Purpose other, Set<String> leftOut) {
    return new ForkSetup(suite, folders, sources, isolation, other, Set.of(), leftOut);
  }
}
