package dev.edith.workspace;

import dev.edith.change.FileChange;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;

/** Where the files of a working copy are: on disk to be tested, or in memory to be checked. */
public interface Backing {
  /** The mode recorded for a folder that did not exist. */
  int NO_FOLDER = -1;

  Tree tree();

  /**
   * Adds files, over any that are there. Each folder comes before what it holds.
   *
   * @param keepDates whether those that replace nothing keep the dates of their origins
   */
  void receive(List<Incoming> files, boolean keepDates) throws IOException;

  /**
   * Makes each path hold what its change has after it, whatever it holds now. Folders are made, and
   * go with their last file.
   */
  void write(List<FileChange> changes) throws IOException;

  /** A folder's mode, or {@link #NO_FOLDER}. */
  default int folderMode(TreePath folder) throws IOException {
    return NO_FOLDER;
  }

  /** Undoes writes: sets the files, and gives the folders their recorded modes or absence. */
  default void revert(List<FileChange> changes, NavigableMap<TreePath, Integer> folders)
      throws IOException {
    write(changes);
  }
}
