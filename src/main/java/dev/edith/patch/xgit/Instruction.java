package dev.edith.patch.xgit;

import dev.edith.text.Location;

/** A block that edits files. */
sealed interface Instruction permits LineEdit, FileEdit {
  Location at();

  void applyTo(Targets targets);
}
