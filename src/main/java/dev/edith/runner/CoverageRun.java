package dev.edith.runner;

import dev.edith.mutant.Mutant;
import java.util.List;
import java.util.function.Function;

/**
 * What a warm runner has learnt from the unchanged suite.
 *
 * @param tests in the suite's own order
 * @param whySurvivorsNeedCommand what besides these tests decides the command's exit code, such as
 *     a linter; empty if nothing does
 * @param mayIgnoreFailures whether the command might pass although a test fails
 * @param caveats what the user should know, each a phrase that follows the runner's name
 */
public record CoverageRun(
    List<TestCase> tests,
    Function<Mutant, CoveringTests> coverage,
    String whySurvivorsNeedCommand,
    boolean mayIgnoreFailures,
    List<String> caveats) {
  /** What a test may leave behind for later ones. */
  public enum Changes {
    NOTHING,
    MEMORY,
    FILES
  }

  /**
   * One test.
   *
   * @param file the file or class whose set-up it shares
   * @param process tests with different values never share memory under the real command
   */
  public record TestCase(String name, String file, String process, long micros, Changes changes) {}
}
