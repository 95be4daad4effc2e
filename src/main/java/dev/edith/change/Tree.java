package dev.edith.change;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A read-only tree of files. No method follows a symbolic link; {@link Draft} does that. */
public interface Tree {
  /** What stands at a path. */
  enum Type {
    ABSENT,
    FILE,
    LINK,
    FOLDER,
    /** What no edit of files may touch or enter: a submodule, a device, a pipe. */
    OPAQUE;

    public static Type of(Entry entry) {
      return entry instanceof Entry.File ? FILE : entry instanceof Entry.Link ? LINK : OPAQUE;
    }
  }

  /** A path below something that is no folder is absent. */
  Type type(TreePath path);

  /** The entry at a path whose type is {@code FILE} or {@code LINK}. */
  Entry read(TreePath path);

  /** The file or link at a path, if there is one. */
  default @Nullable Entry find(TreePath path) {
    Type type = type(path);
    return type == Type.FILE || type == Type.LINK ? read(path) : null;
  }

  /** The submodule at a path, if there is one and this tree knows its commit. */
  default Entry.@Nullable Submodule submodule(TreePath path) {
    return null;
  }

  /** The file, link or submodule at a path, if there is one. */
  default @Nullable Entry findAny(TreePath path) {
    Entry submodule = submodule(path);
    return submodule != null ? submodule : find(path);
  }

  /** All below a folder, at any depth, but folders. Another repository counts as one entry. */
  List<TreePath> list(TreePath folder);

  /** Whether version control could bring the file back, were it deleted. */
  default boolean isTracked(TreePath path) {
    return true;
  }
}
