package dev.edith.patch.xgit;

import dev.edith.text.Location;

/** A block that edits files. */
sealed interface XgitInstruction permits XgitLineEdit, FileEdit {
  Location at();

  void applyTo(XgitFiles targets);
}
