package dev.edith.edit;

/** One step of an edit section. */
sealed interface EditInstruction permits Bound, LineEdit, Replace {
  /** Throws a problem, located at the instruction, if it does not fit. */
  void applyTo(EditTarget target);
}
