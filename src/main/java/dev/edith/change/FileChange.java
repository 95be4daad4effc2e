package dev.edith.change;

import org.jspecify.annotations.Nullable;

/** The net effect of a draft on one path. Null stands for no file. */
public record FileChange(TreePath path, @Nullable Entry before, @Nullable Entry after) {
  public boolean isOfSubmodule() {
    return before instanceof Entry.Submodule || after instanceof Entry.Submodule;
  }

  public FileChange inverse() {
    return new FileChange(path, after, before);
  }
}
