package dev.edith.edit;

import org.jspecify.annotations.Nullable;

/** One step of an edit section. */
sealed interface EditInstruction permits EditInstruction.Bound, LineEdit, Replace {
  /** Throws a problem, located at the instruction, if it does not fit. */
  void applyTo(EditTarget target);

  /** The line that it seeks; null for REPLACE. */
  default @Nullable LinePattern pattern() {
    return null;
  }

  /** AFTER and BEFORE, which confine the later instructions of a section to one side of a line. */
  record Bound(boolean isAfter, @Override LinePattern pattern) implements EditInstruction {
    @Override
    public void applyTo(EditTarget target) {
      target.confine(isAfter, pattern.find(isAfter ? "AFTER" : "BEFORE", target, 1).get(0).index());
    }
  }
}
