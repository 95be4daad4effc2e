package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * One run of a suite's tests in a fork.
 *
 * @param tests none for the whole suite
 * @param inOrder whether they are in the suite's order, and must share their set-up as there
 * @param changed the classes that differ from the baseline's
 * @param measured in a coverage run, the source files whose lines are measured
 */
public record ForkRequest(
    ForkSetup setup,
    Purpose purpose,
    List<Pick> tests,
    boolean inOrder,
    boolean keepGoing,
    Set<String> changed,
    Set<String> measured)
    implements Serializable {
  /** The message that ends a run at once. */
  public static final String STOP = "stop";

  public enum Purpose {
    COVERAGE,
    TESTS,
    /** Tests, and what they depend on. */
    TRACE
  }

  /** What is new in each run, from the cheapest to the most faithful. */
  public enum Isolation {
    /** The project's classes, and for the whole suite its libraries too. */
    PROJECT,
    PROJECT_AND_LIBRARIES,
    /** The fork runs once, with the project on the system class loader. */
    JVM,
    /** Likewise, from jars where the real command has jars. */
    JARS
  }

  /** What earlier runs have shown of how the project's suite with that index must be run. */
  public static final class ForkSetup implements Serializable {
    public int suite;
    public Isolation isolation = Isolation.PROJECT_AND_LIBRARIES;

    /** The tests that the real command's filters leave out. */
    public Set<String> excluded = Set.of();

    /** Whether a test may use a jar that the build makes, other than through its class path. */
    public boolean mayUseJar;

    /** Whether only the command can run its tests. */
    public boolean isLeftOut;
  }

  /** A test or a container, and the test class through which it is reached. */
  public record Pick(String id, String root) implements Serializable {
    /** Whether it is the test of that id, or lies in the container of that id. */
    public boolean isWithin(String other) {
      return id.equals(other) || id.startsWith(other + "/") || root.equals(other);
    }
  }

  /** What an earlier run has left in a library must never let a mutant survive. */
  public boolean sharesLibraries() {
    return setup.isolation == Isolation.PROJECT && !tests.isEmpty();
  }

  public boolean reloads() {
    return setup.isolation.compareTo(Isolation.JVM) < 0;
  }
}
