package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a run in a fork ended.
 *
 * @param failure the first, or null if all tests passed
 * @param findings only from a survey
 * @param staticState the classes whose changeable static fields the tests used
 * @param bypassedLoader whether the system class loader was asked for a class of the project
 * @param retire whether the fork is unfit for another run
 */
public record ForkReport(
    @Nullable Failure failure,
    @Nullable Findings findings,
    Set<String> staticState,
    boolean bypassedLoader,
    boolean retire)
    implements Serializable {
  public enum Cause {
    ERROR,
    ENDLESS_LOOP,
    EXIT
  }

  /** {@code id} is that of a test or of a container of tests, or empty. */
  public record Failure(String id, Cause cause, String output) implements Serializable {}

  /** A test that ran, with the lines that it covers in each measured file. */
  public record Ran(
      ForkRequest.Pick test,
      long micros,
      long turns,
      Map<String, BitSet> lines,
      Set<String> staticState)
      implements Serializable {}

  /**
   * What a survey found.
   *
   * @param outsideTests the lines that ran after the last test
   * @param executable the lines with bytecode in the classes that were loaded
   * @param startedProcess whether a test started a process, in which nothing is measured
   */
  public record Findings(
      List<Ran> tests,
      Set<String> excluded,
      Map<String, BitSet> outsideTests,
      Map<String, BitSet> executable,
      boolean startedProcess)
      implements Serializable {}
}
