package dev.edith.change;

import java.util.List;

/** A read-only tree of files. No method follows a symbolic link; {@link Draft} does that. */
public interface Tree {
  /** What stands at a path. */
  enum Type {
    ABSENT,
    FILE,
    LINK,
    FOLDER,
    /** What no change may touch or enter: a submodule, a device, a pipe. */
    OPAQUE
  }

  /** A path below something that is no folder is absent. */
  Type type(TreePath path);

  /** The entry at a path whose type is {@code FILE} or {@code LINK}. */
  Entry read(TreePath path);

  /** Everything below a folder, at any depth, that is not itself a folder. */
  List<TreePath> list(TreePath folder);

  /** Whether version control could bring the file back, were it deleted. */
  default boolean isTracked(TreePath path) {
    return true;
  }
}
