package dev.edith.runner;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The tests that reached a mutant's place in the unchanged code, by their index.
 *
 * @param reaching those that are known to
 * @param likely those, and the ones that are worth a try where the place cannot be measured
 * @param covered whether anything ran there, also outside a test; null where that is unknown
 * @param runsOutsideTests whether it ran outside any test, as on import
 */
public record CoveringTests(
    BitSet reaching, BitSet likely, @Nullable Boolean covered, boolean runsOutsideTests) {
  public CoveringTests(BitSet reaching, BitSet likely, @Nullable Boolean covered) {
    this(reaching, likely, covered, reaching.isEmpty() && Boolean.TRUE.equals(covered));
  }

  public static CoveringTests unknown() {
    return new CoveringTests(new BitSet(), new BitSet(), null);
  }
}
