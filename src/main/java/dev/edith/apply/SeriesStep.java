package dev.edith.apply;

import dev.edith.change.FileChange;
import dev.edith.git.commit.CommitPlan;
import dev.edith.text.Warning;
import java.util.List;

/** One commit's worth of a series. Planning it writes nothing, and may be repeated. */
interface SeriesStep {
  /** What a step does, once it lands. */
  record Effect(
      String name,
      List<String> log,
      List<Warning> warnings,
      List<FileChange> changes,
      boolean commits,
      boolean skipped) {
    static Effect skipped(String name) {
      return new Effect(name, List.of(), List.of(), List.of(), false, true);
    }
  }

  Effect addTo(CommitPlan plan);

  /** Whether it must have a plan to itself, because it looks at the repository's own state. */
  default boolean standsAlone() {
    return false;
  }
}
