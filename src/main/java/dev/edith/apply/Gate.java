package dev.edith.apply;

import dev.edith.sandbox.Sandbox;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a patch must do, besides fitting, to land.
 *
 * @param command must pass with the patch
 * @param with what the command needs from the work tree
 * @param timeout for each run of the command
 * @param sandbox that the command runs in
 * @param proofs what its tests must show besides
 * @param protect the patch must not touch these
 * @param only if there are any, it must touch nothing else
 * @param skipApplied whether a patch that is already in is passed over, and not an error
 * @param mustChange whether a patch that changes nothing is refused
 */
public record Gate(
    @Nullable String command,
    List<String> with,
    @Nullable Duration timeout,
    Sandbox sandbox,
    List<Proof> proofs,
    PathGlobs protect,
    PathGlobs only,
    boolean skipApplied,
    boolean mustChange) {
  public static final Gate OPEN =
      new Gate(
          null,
          List.of(),
          null,
          Sandbox.USUAL,
          List.of(),
          PathGlobs.NONE,
          PathGlobs.NONE,
          false,
          false);
}
