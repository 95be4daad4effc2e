package dev.edith.run.plan;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How mutants are judged.
 *
 * @param warm whether {@code runner:} is obeyed
 * @param confirm whether every catch is confirmed, alone
 * @param matrix whether every covering test is run against each mutant
 * @param audit how many mutants the real command judges besides a warm runner
 * @param cache the folder for stored verdicts; null for the user's cache folder
 */
public record Judging(
    boolean warm, boolean confirm, boolean matrix, int audit, @Nullable Path cache, Reuse reuse) {
  public static final Judging USUAL = new Judging(true, false, false, 0, null, Reuse.NOTHING);

  /** What stored verdicts do besides ordering tests. */
  public enum Reuse {
    NOTHING,
    /** They stand where nothing has changed. */
    RESUME,
    /** Mutants that were caught are left out. */
    SURVIVORS
  }
}
