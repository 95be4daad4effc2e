package dev.edith.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a mutant's result has beyond a test's.
 *
 * @param id the same in every run, wherever its lines move; empty in a report that has none
 * @param accepted whether the scenario expects it to survive, or it survived and is in the file of
 *     accepted survivors
 * @param sites one for each text file that it changes; none if it is stale or was skipped
 * @param reused whether {@code --resume} took its verdict from an earlier run
 * @param context null unless an operator made it
 * @param rerun the shell command that reaches it, before any option that selects it; or empty
 */
public record MutantDetails(
    String id,
    boolean accepted,
    List<Site> sites,
    TestEvidence evidence,
    boolean reused,
    @Nullable MutantContext context,
    String rerun) {

  /**
   * The stretch of one file that the mutant replaces.
   *
   * @param file the user's own file, from the folder in which edith was started, if the working
   *     copy took it from there; else its path in the working copy
   * @param source the file's whole text before the change
   * @param end just past the stretch
   */
  public record Site(String file, String source, Point start, Point end, String replacement) {}

  /** A line and a column, both from 1. */
  public record Point(int line, int column) {}
}
