package dev.edith.runner.junit.model;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * All that is known of the real build and command. Further workers get a copy.
 *
 * @param compilations in their order; none where the real build runs for each mutant
 * @param folders the folders of class files within the working copy
 * @param sources all that the build compiles, even where it runs for each mutant
 * @param processes whether annotation processors run
 * @param compiledAll whether those compilations made every class in these folders from these
 *     sources
 * @param compiledByBuild how many of the compilations, from the first, decide whether a mutant is
 *     unviable. An error in a later one is the command's, and so a kill.
 * @param exitFails whether the command fails if a test calls {@code System.exit(0)}
 * @param packages whether the build or the command makes a jar
 * @param hasOtherTests whether the command has more tests than those of these suites
 */
public record JavaProject(
    String root,
    List<Compilation> compilations,
    List<Suite> suites,
    List<String> folders,
    List<String> sources,
    boolean processes,
    boolean compiledAll,
    int compiledByBuild,
    boolean exitFails,
    boolean packages,
    boolean hasOtherTests,
    List<String> childCommand,
    String whyRealBuild,
    String whySurvivorsNeedCommand)
    implements Serializable {
  /** Leaves out the files that are not in the working copy. */
  public Map<String, int[]> relative(Map<String, BitSet> lines) {
    return lines.keySet().stream()
        .filter(path -> path.startsWith(root + "/"))
        .collect(
            toMap(
                path -> path.substring(root.length() + 1),
                path -> requireNonNull(lines.get(path)).stream().toArray()));
  }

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
