package dev.edith.git;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.text.Utf8;
import org.jspecify.annotations.Nullable;

/** What a Git tree or the index holds under a name: a mode and an object. */
public record TreeEntry(int mode, String id) {
  /** Stands where there is nothing, as mode 0 does in git. */
  public static final TreeEntry NONE = new TreeEntry(0, "");

  static final int TREE = 040000;
  public static final int PLAIN = 0100644;
  public static final int EXECUTABLE = 0100755;
  public static final int LINK = 0120000;
  static final int GITLINK = 0160000;

  /** For a mode from a tree. Early versions of git stored all of a file's permission bits. */
  public static TreeEntry of(int mode, String id) {
    int type = mode & 0170000;
    int file = (mode & 0100) != 0 ? EXECUTABLE : PLAIN;
    return new TreeEntry(type == 0100000 ? file : type, id);
  }

  public Tree.Type type() {
    return switch (mode) {
      case 0 -> Tree.Type.ABSENT;
      case TREE -> Tree.Type.FOLDER;
      case LINK -> Tree.Type.LINK;
      case GITLINK -> Tree.Type.OPAQUE;
      default -> Tree.Type.FILE;
    };
  }

  /** The file or symbolic link that has this mode and these bytes. */
  public Entry with(byte[] bytes) {
    return mode == LINK ? new Entry.Link(Utf8.decode(bytes)) : new Entry.File(bytes, mode & 0777);
  }

  /** Whether these bytes are the entry's blob. */
  public boolean names(byte[] bytes) {
    return NewObject.blob(bytes).id(id.length() > 40).equals(id);
  }

  public boolean exists() {
    return mode != 0;
  }

  public boolean isFile() {
    return type() == Tree.Type.FILE;
  }

  public Entry.@Nullable Submodule submodule() {
    return mode == GITLINK ? new Entry.Submodule(id) : null;
  }

  // Written out, because linking the generated methods slows start-up.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TreeEntry entry && mode == entry.mode && id.equals(entry.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }
}
