package dev.edith.git.commit;

import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Modes;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.WorkTree;
import dev.edith.text.Io;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** All that one transaction does on disk. Each of the {@code emptiedFolders} has its mode. */
record DiskEdits(
    List<FileChange> files,
    NavigableSet<TreePath> madeFolders,
    NavigableMap<TreePath, Integer> emptiedFolders) {
  DiskEdits() {
    this(new ArrayList<>(), new TreeSet<>(), new TreeMap<>());
  }

  /** The edits that bring about changes to a view of the files. */
  static DiskEdits of(WorkTree view, List<FileChange> changes) {
    DiskEdits edits = new DiskEdits();
    FolderTree disk = view.disk();
    Set<TreePath> needed = new HashSet<>();
    Set<TreePath> emptied = new HashSet<>();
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
        (change.after() == null ? emptied : needed).add(folder);
      }
      if (real.before() == null && !isFolder) {
        // Where a file takes a folder's place, empty folders in there would stand in its way.
        addFolders(disk, path, emptied);
      }
    }
    emptied.removeAll(needed);
    for (TreePath folder : emptied) {
      var mode =
          Io.get("read " + folder, () -> Files.getPosixFilePermissions(folder.under(disk.root())));
      edits.emptiedFolders.put(folder, Modes.of(mode));
    }
    needed.stream().filter(it -> disk.type(it) != Tree.Type.FOLDER).forEach(edits.madeFolders::add);
    return edits;
  }

  private static void addFolders(FolderTree disk, TreePath path, Set<TreePath> folders) {
    String[] names =
        disk.type(path) == Tree.Type.FOLDER ? path.under(disk.root()).toFile().list() : null;
    if (names != null) {
      folders.add(path);
      Stream.of(names).forEach(name -> addFolders(disk, TreePath.of(path + "/" + name), folders));
    }
  }
}
