package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a fork is told when it starts, and again after its survey.
 *
 * @param folders the folders of the project's classes
 * @param reloads whether each run gets a class loader of its own. If not, the fork runs once, with
 *     the project on the system class loader.
 * @param measured the source files whose lines are measured
 * @param excluded the tests that the real command's filters leave out
 * @param turns for the tests with long loops, how many turns those take without a mutant
 */
public record ForkSetup(
    Suite suite,
    List<String> folders,
    boolean reloads,
    boolean isSurvey,
    List<String> measured,
    Set<String> excluded,
    Map<String, Long> turns)
    implements Serializable {
  /** Fewer turns than this are not listed. */
  public static final long FEW_TURNS = 1_000;
}
