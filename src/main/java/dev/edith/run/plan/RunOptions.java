package dev.edith.run.plan;

import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to run scenarios.
 *
 * @param folder the one that edith was started in
 * @param sandboxFolder null for the system's temporary folder
 * @param timeout null where the user gave none
 * @param mutation what the tests of a {@code patch*} must catch; null if nothing
 * @param scored whether survivors are judged by the score, and are no failures one by one
 */
public record RunOptions(
    Path folder,
    Map<String, String> environment,
    @Nullable Path sandboxFolder,
    boolean keep,
    @Nullable Duration timeout,
    boolean failFast,
    int jobs,
    Selection selection,
    Judging judging,
    Sandbox sandbox,
    @Nullable MutationDemands mutation,
    boolean commit,
    boolean update,
    boolean scored) {

  /** The sandbox for mutants and trials under these settings. */
  public Sandbox sandbox(Setup setup) {
    return sandbox.opening(setup.writable(), environment);
  }

  /** What {@code edith run} does without any flag. */
  public static RunOptions defaults(Path folder, Map<String, String> environment) {
    return new RunOptions(
        folder,
        environment,
        null,
        false,
        null,
        false,
        1,
        Selection.ALL,
        Judging.USUAL,
        Sandbox.USUAL,
        null,
        false,
        false,
        false);
  }
}
