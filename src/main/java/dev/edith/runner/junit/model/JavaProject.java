package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;

/**
 * All that is known of the real build and command. Further workers get a copy.
 *
 * @param compilations in their order; none where the real build runs for each mutant
 * @param folders the folders of class files within the working copy
 * @param compiledAll whether those compilations made every class in these folders
 * @param compiledByBuild how many of the compilations, from the first, decide whether a mutant is
 *     unviable. An error in a later one is the command's, and so a kill.
 * @param exitFails whether the command fails if a test calls {@code System.exit(0)}
 */
public record JavaProject(
    String root,
    List<Compilation> compilations,
    List<Suite> suites,
    List<String> folders,
    boolean compiledAll,
    int compiledByBuild,
    boolean exitFails,
    List<String> childCommand,
    String whyRealBuild,
    String whySurvivorsNeedCommand)
    implements Serializable {
  public static Path file(Path scratch) {
    return scratch.resolve("project");
  }

  /** Where a copy of that folder lies, as the baseline left it. */
  public static Path snapshot(Path scratch, int folder) {
    return scratch.resolve("classes-" + folder);
  }

  public static Path bootJar(Path scratch) {
    return scratch.resolve("boot.jar");
  }
}
