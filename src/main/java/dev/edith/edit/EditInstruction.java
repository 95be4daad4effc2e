package dev.edith.edit;

/** One step of an edit section. */
sealed interface EditInstruction permits After, Before, LineEdit, Replace {
  /** Throws a problem, located at the instruction, if it does not fit. */
  void applyTo(EditTarget target);
}
