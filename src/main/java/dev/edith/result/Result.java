package dev.edith.result;

import java.time.Duration;
import java.util.List;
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

  /** Empty for a test. */
  public String id() {
    return details == null ? "" : details.id();
  }

  public List<MutantDetails.Site> sites() {
    return details == null ? List.of() : details.sites();
  }

  /** The first file that it changes, or for want of one its scenario. */
  public String sourceFile() {
    return sites().isEmpty() ? file : sites().get(0).file();
  }

  public int sourceLine() {
    return sites().isEmpty() ? line : sites().get(0).start().line();
  }

  /** Unless an operator made it, only its line is known. */
  public MutantContext context() {
    return details != null && details.context() != null
        ? details.context()
        : new MutantContext("", "", sourceLine(), sourceLine(), false);
  }

  /** Whether it is a mutant that an operator made. */
  public boolean isGenerated() {
    return details != null && details.context() != null;
  }

  public String function() {
    return context().function();
  }

  /** See {@link MutantDetails#rerun}. */
  public String rerun() {
    return details == null ? "" : details.rerun();
  }

  /** Whether it survived, and is not accepted. */
  public boolean isSurvivor() {
    return status == Status.SURVIVED && !isAccepted();
  }

  public boolean isUncoveredSurvivor() {
    return isSurvivor() && evidence().isUncovered();
  }

  public boolean isSurvivorOfUnknownCoverage() {
    return isSurvivor() && evidence().covered() == null;
  }

  public boolean wentWrong() {
    return isFailure() || isError();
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

  /** Whether it fails the run by itself. Where the run is {@code scored}, a survivor does not. */
  public boolean failsRun(boolean scored) {
    return wentWrong() && !(scored && isSurvivor());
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
