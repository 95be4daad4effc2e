package dev.edith.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of one test or mutant. Its texts are the user's own: each report escapes them.
 *
 * @param order its place among all tests and mutants of the run, from 0, the same in every shard
 * @param file the scenario that holds it, from the folder in which edith was started
 * @param line its line in that file, from 1
 * @param diff its changes as a unified diff, or empty
 * @param id a mutant's, the same wherever its lines move; empty in a report that has none
 * @param isAccepted whether it is marked {@code (survives)}, or survived and is in the file of
 *     accepted survivors
 * @param sites one for each text file that a mutant changes; none if it is stale or was skipped
 * @param generated null unless an operator made it
 * @param rerun the shell command that reaches it, before any option that selects it; or empty
 */
public record Result(
    int order,
    String name,
    String file,
    int line,
    Judgement judgement,
    String diff,
    boolean isMutant,
    String id,
    boolean isAccepted,
    List<Site> sites,
    @Nullable MutantContext generated,
    String rerun) {
  public static final String LEFT_OUT = "left out by --survivors: the last run caught it";

  /**
   * The stretch of one file that a mutant replaces.
   *
   * @param file the user's own file, from the folder in which edith was started, if the working
   *     copy took it from there; else its path in the working copy
   * @param source the file's whole text before the change
   * @param end just past the stretch
   */
  public record Site(String file, String source, Point start, Point end, String replacement) {}

  /** A line and a column, both from 1. */
  public record Point(int line, int column) {}

  public Status status() {
    return judgement.status();
  }

  public String message() {
    return judgement.message();
  }

  public String output() {
    return judgement.output();
  }

  public TestEvidence evidence() {
    return judgement.evidence();
  }

  public boolean isReused() {
    return judgement.reused();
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
    return generated != null
        ? generated
        : new MutantContext("", "", sourceLine(), sourceLine(), false);
  }

  public boolean isGenerated() {
    return generated != null;
  }

  public String function() {
    return context().function();
  }

  /** Whether it survived, and is not accepted. */
  public boolean isSurvivor() {
    return status() == Status.SURVIVED && !isAccepted();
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

  /** Whether it was judged and went against the scenario. */
  public boolean isFailure() {
    return status() == Status.FAILED || (isAccepted ? status().isCatch() : isSurvivor());
  }

  /** Whether it fails the run by itself. Where the run is {@code scored}, a survivor does not. */
  public boolean failsRun(boolean scored) {
    return wentWrong() && !(scored && isSurvivor());
  }

  /** Whether it should have been judged but could not be. */
  public boolean isError() {
    return status() == Status.ERROR || status() == Status.STALE;
  }

  /** Whether it is a mutant that was not judged for a cause that it shares with others. */
  public boolean isUnjudgedMutant() {
    return isMutant() && status() == Status.ERROR;
  }

  /** Whether {@code --survivors} spared judging it. */
  public boolean isLeftOut() {
    return status() == Status.SKIPPED && message().equals(LEFT_OUT);
  }

  /** Whether it has no bearing on the run's verdict. */
  public boolean isSkipped() {
    return status() == Status.SKIPPED || status() == Status.UNVIABLE;
  }
}
