package dev.edith.runner;

import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.scenario.Setup;
import java.util.List;
import java.util.Optional;

/**
 * A faster way to what the real command would show, which also knows the single tests. One worker's
 * calls {@link #probe} and {@link #measure}, and those of the others {@link #follow} it. Each step
 * throws {@link Unsupported} where the project needs the real command.
 */
public interface WarmRunner extends Runner, AutoCloseable {
  /** How one test ended. */
  record Outcome(String name, String file, boolean failed) {}

  /** In place of {@link #measure}: the tests of a probed run, passed or not, if they are known. */
  default List<Outcome> outcomes(Observation probed) {
    return List.of();
  }

  /** The commands for the baseline, altered so that they record how they run the tests. */
  Setup probe();

  /** Gets ready for these mutants, and runs the suite with coverage. The baseline was probed. */
  CoverageRun measure(List<Mutant> mutants, Times baseline);

  /** Gets ready as another worker's runner of the same kind did, without running the tests. */
  void follow(WarmRunner first);

  /**
   * A change to the file that still builds, and fails any test that loads it. It is empty if this
   * runner has already proved that its mutants reach the tests.
   */
  Optional<Mutant> deliberateBreak(TreePath path, Entry.File source);

  @Override
  void close();
}
