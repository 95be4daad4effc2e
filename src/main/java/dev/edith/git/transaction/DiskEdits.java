package dev.edith.git.transaction;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Modes;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.status.WorkTree;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Everything that one transaction does to the files on disk.
 *
 * @param emptiedFolders with their modes; each goes if nothing is left in it
 */
public record DiskEdits(
    List<FileChange> files,
    NavigableSet<TreePath> madeFolders,
    NavigableMap<TreePath, Integer> emptiedFolders) {
  /** The edits that bring about changes to a view of the files under {@code root}. */
  static DiskEdits of(Path root, WorkTree view, List<FileChange> changes) {
    DiskEdits edits = new DiskEdits(new ArrayList<>(), new TreeSet<>(), new TreeMap<>());
    FolderTree disk = new FolderTree(root);
    Set<TreePath> needed = new HashSet<>();
    try {
      for (FileChange change : changes) {
        TreePath path = change.path();
        FileChange real = view.onDisk(change);
        if (real.before() != null || real.after() != null) {
          edits.files.add(real);
        }
        // A submodule has a folder, even while it is not checked out.
        boolean isFolder = real.after() == null && change.isOfSubmodule();
        for (TreePath folder = isFolder ? path : path.parent();
            folder != null;
            folder = folder.parent()) {
          if (change.after() == null) {
            edits.addEmptied(root, folder);
          } else if (needed.add(folder) && disk.type(folder) != Tree.Type.FOLDER) {
            edits.madeFolders.add(folder);
          }
        }
        if (real.before() == null && !isFolder && disk.type(path) == Tree.Type.FOLDER) {
          edits.addAllBelow(root, path);
        }
      }
    } catch (IOException e) {
      throw Problem.io("read the work tree", e);
    }
    edits.emptiedFolders.keySet().removeAll(needed);
    return edits;
  }

  private void addEmptied(Path root, TreePath folder) throws IOException {
    if (!emptiedFolders.containsKey(folder)) {
      emptiedFolders.put(folder, Modes.of(Files.getPosixFilePermissions(folder.under(root))));
    }
  }

  /** A file takes a folder's place, and empty folders in there would stand in its way. */
  private void addAllBelow(Path root, TreePath folder) throws IOException {
    addEmptied(root, folder);
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder.under(root))) {
      for (Path child : children) {
        if (Files.isDirectory(child, NOFOLLOW_LINKS)) {
          addAllBelow(root, TreePath.of(folder + "/" + child.getFileName()));
        }
      }
    }
  }
}
