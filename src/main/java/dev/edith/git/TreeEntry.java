package dev.edith.git;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.text.Utf8;
import org.jspecify.annotations.Nullable;

/** What a Git tree or the index holds under a name: a mode and an object. */
public record TreeEntry(int mode, String id) {
  static final int TREE = 040000;
  public static final int PLAIN = 0100644;
  public static final int EXECUTABLE = 0100755;
  public static final int LINK = 0120000;
  public static final int GITLINK = 0160000;

  /** For a mode from a tree. Early versions of git stored all of a file's permission bits. */
  public static TreeEntry of(int mode, String id) {
    int type = mode & 0170000;
    return new TreeEntry(type != 0100000 ? type : (mode & 0100) != 0 ? EXECUTABLE : PLAIN, id);
  }

  public Tree.Type type() {
    return switch (mode) {
      case TREE -> Tree.Type.FOLDER;
      case LINK -> Tree.Type.LINK;
      case GITLINK -> Tree.Type.OPAQUE;
      default -> Tree.Type.FILE;
    };
  }

  /** The file or symbolic link that a blob with this mode stands for. */
  public static Entry content(int mode, byte[] blob) {
    return mode == LINK ? new Entry.Link(Utf8.decode(blob)) : new Entry.File(blob, mode & 0777);
  }

  public boolean isTree() {
    return mode == TREE;
  }

  public boolean isFile() {
    return mode == PLAIN || mode == EXECUTABLE;
  }

  public static boolean isSubmodule(@Nullable TreeEntry treeEntry) {
    return treeEntry != null && treeEntry.mode == GITLINK;
  }

  public static Entry.@Nullable Submodule submodule(@Nullable TreeEntry treeEntry) {
    return treeEntry != null && isSubmodule(treeEntry) ? new Entry.Submodule(treeEntry.id) : null;
  }

  // Written out, because linking the generated methods slows start-up.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TreeEntry treeEntry
        && mode == treeEntry.mode
        && id.equals(treeEntry.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }
}
