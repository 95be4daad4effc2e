package dev.edith.result;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What became of one test or mutant. Its texts are the user's own: each report escapes them.
 *
 * @param order its place among all tests and mutants of the run, from 0, the same in every shard
 * @param file the scenario that holds it, from the folder in which edith was started
 * @param line its line in that file, from 1
 * @param diff its changes as a unified diff, or empty
 * @param message why it has this status, or empty; the first line can stand alone
 * @param output what the command printed, cut to a readable length; empty where all is well
 * @param details null for a test
 */
public record Result(
    int order,
    String name,
    String file,
    int line,
    Status status,
    Duration duration,
    String diff,
    String message,
    String output,
    @Nullable MutantDetails details) {

  public static final String LEFT_OUT = "left out by --survivors: the last run caught it";

  public boolean isMutant() {
    return details != null;
  }

  public TestEvidence evidence() {
    return details == null ? TestEvidence.NONE : details.evidence();
  }

  public boolean isReused() {
    return details != null && details.reused();
  }

  /** Whether this is a {@code mutant (survives)}. */
  public boolean isAccepted() {
    return details != null && details.accepted();
  }

  /** Whether it was judged and went against the scenario. */
  public boolean isFailure() {
    return switch (status) {
      case FAILED -> true;
      case SURVIVED -> !isAccepted();
      case KILLED, TIMEOUT -> isAccepted();
      case PASSED, ERROR, SKIPPED, UNVIABLE, STALE -> false;
    };
  }

  /** Whether it should have been judged but could not be. */
  public boolean isError() {
    return status == Status.ERROR || status == Status.STALE;
  }

  /** Whether it is a mutant that was not judged for a cause that it shares with others. */
  public boolean isUnjudgedMutant() {
    return isMutant() && status == Status.ERROR;
  }

  /** Whether {@code --survivors} spared judging it. */
  public boolean isLeftOut() {
    return status == Status.SKIPPED && message.equals(LEFT_OUT);
  }

  /** Whether it has no bearing on the run's verdict. */
  public boolean isSkipped() {
    return status == Status.SKIPPED || status == Status.UNVIABLE;
  }
}
