package dev.edith.runner;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What happened in one run.
 *
 * @param description how it ended, as a phrase such as "the command exited with code 1"
 * @param output what it printed, cut to a readable length
 * @param failed the tests that failed, in their order, and last the one that was cut short; empty
 *     where they are not known
 * @param notRun the tests of a whole suite that were left out, since they cannot reach the mutant
 * @param doubtful whether the machine may have caused the failure, as with a signal
 * @param footprint null where it is not known
 */
public record Observation(
    Ending ending,
    String description,
    String output,
    Times times,
    List<Integer> failed,
    BitSet notRun,
    boolean doubtful,
    @Nullable Footprint footprint) {
  public enum Ending {
    PASSED,
    FAILED,
    TIMED_OUT,
    BUILD_FAILED,
    /** This build leaves the changed code out, as under another platform's condition. */
    NOT_COMPILED
  }

  public Observation(
      Ending ending, String description, String output, Times times, List<Integer> failed) {
    this(ending, description, output, times, failed, new BitSet(), false, null);
  }

  public boolean passed() {
    return ending == Ending.PASSED;
  }

  public boolean timedOut() {
    return ending == Ending.TIMED_OUT;
  }

  /** Whether the tests failed or hung. */
  public boolean caught() {
    return ending == Ending.FAILED || timedOut();
  }

  /** The test that ended the run, or -1. */
  public int culprit() {
    return failed.isEmpty() ? -1 : failed.get(timedOut() ? failed.size() - 1 : 0);
  }
}
