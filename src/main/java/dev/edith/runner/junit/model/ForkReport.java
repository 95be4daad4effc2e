package dev.edith.runner.junit.model;

import dev.edith.runner.CoverageRun.Changes;
import dev.edith.runner.junit.model.ForkRequest.Pick;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a run in a fork ended.
 *
 * @param failed the ids of the tests and containers that failed. An empty one is for none of them.
 * @param output the first failure's
 * @param running the id of what ran last
 * @param coverage only from a coverage run
 * @param trace only where it was asked for, and the tests did nothing that it cannot follow
 * @param retire whether the fork is unfit for another run
 */
public record ForkReport(
    Ending ending,
    List<String> failed,
    String output,
    String running,
    @Nullable Coverage coverage,
    @Nullable Trace trace,
    boolean retire)
    implements Serializable {
  public enum Ending {
    FINISHED,
    STOPPED,
    /** A test called {@code System.exit}. */
    EXITED,
    /** The system class loader was asked for a class of the project, so the run means nothing. */
    BYPASSED_LOADER,
    PASSED_ON_RERUN
  }

  /** A test with the lines that it covers. Tests with one {@code fixture} share their set-up. */
  public record Ran(
      Pick test, String fixture, long micros, Map<String, BitSet> lines, Changes changes)
      implements Serializable {}

  /**
   * What a coverage run found.
   *
   * @param outsideTests the lines that ran after the last test
   * @param executable the lines with bytecode in the classes that were loaded
   * @param startedProcess whether a test started a process, in which nothing is measured
   * @param changedLibrary whether the project's code changed the static state of a library
   * @param archives the paths of the jars and the like that were opened or looked for
   */
  public record Coverage(
      List<Ran> tests,
      Set<String> excluded,
      Map<String, BitSet> outsideTests,
      Map<String, BitSet> executable,
      boolean startedProcess,
      boolean changedLibrary,
      Set<String> archives)
      implements Serializable {}

  /** What a run read, by absolute paths, and in each loaded source a line of each method run. */
  public record Trace(Map<String, BitSet> ran, Set<String> read) implements Serializable {}
}
