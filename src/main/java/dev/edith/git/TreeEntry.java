package dev.edith.git;

import dev.edith.change.Entry;
import org.jspecify.annotations.Nullable;

/** What a Git tree or the index holds under a name: a mode and an object. */
public record TreeEntry(int mode, String id) {
  static final int TREE = 040000;
  public static final int PLAIN = 0100644;
  public static final int EXECUTABLE = 0100755;
  public static final int LINK = 0120000;
  public static final int GITLINK = 0160000;

  public boolean isTree() {
    return mode == TREE;
  }

  public boolean isFile() {
    return mode == PLAIN || mode == EXECUTABLE;
  }

  public static boolean isSubmodule(@Nullable TreeEntry item) {
    return item != null && item.mode == GITLINK;
  }

  public static Entry.@Nullable Submodule submodule(@Nullable TreeEntry item) {
    return item != null && isSubmodule(item) ? new Entry.Submodule(item.id) : null;
  }

  // Written out, because linking the generated methods slows start-up.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TreeEntry item && mode == item.mode && id.equals(item.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }
}
