package dev.edith.apply;

import dev.edith.change.Metadata;
import dev.edith.sandbox.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to apply patches.
 *
 * @param folder in the repository, unless {@code repositories} names another
 * @param check whether to try it all in memory only
 * @param overrides a message and an author that take the place of each patch's own
 * @param skipApplied whether a patch that is already in is passed over, and not an error
 * @param verification null if no command must pass
 */
public record Request(
    Path folder,
    Map<String, String> environment,
    @Nullable Repositories repositories,
    boolean check,
    boolean commit,
    Metadata overrides,
    boolean signoff,
    boolean skipApplied,
    Gate gate,
    @Nullable Verification verification,
    boolean push) {
  /** What a patch may touch: {@code only} those paths, if any, and none that is protected. */
  public record Gate(PathGlobs protect, PathGlobs only, boolean mustChange) {}

  /**
   * The command that must pass with a patch.
   *
   * @param with what the command needs from the work tree
   * @param proofs what the patch's tests must show besides
   */
  public record Verification(
      String command,
      List<String> with,
      @Nullable Duration timeout,
      Sandbox sandbox,
      List<Proof> proofs) {}

  /** Where a patch with this {@code repo:} line, or with none, goes. */
  Path folderFor(@Nullable String name) {
    return repositories == null ? folder : repositories.folderFor(name).orElse(folder);
  }
}
