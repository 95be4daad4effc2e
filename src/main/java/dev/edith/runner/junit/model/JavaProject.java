package dev.edith.runner.junit.model;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Set;

/**
 * All that is known of the real build and command. Further workers get a copy.
 *
 * @param compilations in their order; none where the real build runs for each mutant
 * @param packed for each suite, its JVM with the build's jars
 * @param folders the folders of class files within the working copy
 * @param sources all that the build compiles, even where it runs for each mutant
 * @param processes whether annotation processors run
 * @param compiledAll whether those compilations made every class in these folders from these
 *     sources
 * @param compiledByBuild how many of the compilations, from the first, decide whether a mutant is
 *     unviable. An error in a later one is the command's, and so a kill.
 * @param reruns how often the build tool repeats a test that fails
 * @param exitFails whether the command fails if a test calls {@code System.exit(0)}
 * @param packages whether the build or the command makes a jar
 * @param hasOtherTests whether the command has more tests than those of these suites
 */
public record JavaProject(
    String root,
    List<Compilation> compilations,
    List<Suite> suites,
    List<PackedJvm> packed,
    List<String> folders,
    Set<String> sources,
    boolean processes,
    boolean compiledAll,
    int compiledByBuild,
    int reruns,
    boolean exitFails,
    boolean packages,
    boolean hasOtherTests,
    List<String> childCommand,
    String whyRealBuild,
    String whySurvivorsNeedCommand)
    implements Serializable {
  /** Its file in the scratch folder. */
  public static final String FILE = "project";

  /** Holds there what the baseline left in the folders of classes, by the same relative paths. */
  public static final String SNAPSHOT = "classes";

  /** The mtime of all that the runner writes: the real build must never take it for up to date. */
  public static final FileTime STALE = FileTime.from(Instant.parse("2000-01-01T00:00:00Z"));

  public static JavaProject load(Path scratch) throws IOException {
    return Serial.load(scratch.resolve(FILE), JavaProject.class);
  }

  public Jvm jvm(ForkRequest.ForkSetup setup) {
    boolean isPacked = setup.isolation == ForkRequest.Isolation.JARS;
    return isPacked ? packed.get(setup.suite).jvm() : suites.get(setup.suite).jvm();
  }
}
