package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * What a fork is told when it starts, and again after its coverage run.
 *
 * @param folders the folders of the project's classes
 * @param reloads whether each run gets a class loader of its own. If not, the fork runs once, with
 *     the project on the system class loader.
 * @param measured in a coverage run, the source files whose lines are measured
 * @param excluded the tests that the real command's filters leave out
 */
public record ForkSetup(
    Suite suite,
    List<String> folders,
    boolean reloads,
    boolean isCoverageRun,
    List<String> measured,
    Set<String> excluded)
    implements Serializable {
  public ForkSetup withoutReloading() {
    return new ForkSetup(suite, folders, false, isCoverageRun, measured, excluded);
  }

  public ForkSetup afterCoverageRun(Set<String> leftOut) {
    return new ForkSetup(suite, folders, reloads, false, List.of(), leftOut);
  }
}
