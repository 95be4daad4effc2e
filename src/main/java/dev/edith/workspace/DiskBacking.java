package dev.edith.workspace;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.process.Cancellation;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A working copy's folder. A file is always replaced and never written into, and so is a link that
 * a command put in place of a folder, so that no write can reach anything outside.
 */
record DiskBacking(Path root, PythonBytecode bytecode, Cancellation cancellation)
    implements Backing {
  @Override
  public Tree tree() {
    return new FolderTree(root);
  }

  @Override
  public void receive(List<Incoming> files, boolean keepDates) {
    Io.run("fill the working copy", () -> new FileCopier(this, keepDates).unpack(files));
  }

  @Override
  public void write(List<FileChange> changes) {
    try {
      put(changes);
      for (FileChange change : changes) {
        TreePath folder = change.after() == null ? change.path().parent() : null;
        while (folder != null && removeIfEmpty(folder)) {
          folder = folder.parent();
        }
      }
    } catch (IOException e) {
      throw Problem.io("write to the working copy", e);
    }
  }

  @Override
  public int folderMode(TreePath folder) {
    try {
      Path path = folder.under(root);
      PosixFileAttributes found = Folders.isReachable(root, path) ? Folders.attributes(path) : null;
      return found != null && found.isDirectory() ? Folders.mode(found) : NO_FOLDER;
    } catch (IOException e) {
      throw Problem.io("read " + folder, e);
    }
  }

  @Override
  public void revert(List<FileChange> changes, Map<TreePath, Integer> folders) {
    try {
      put(changes);
      Map<TreePath, Integer> deepestFirst = new TreeMap<>(Collections.reverseOrder());
      deepestFirst.putAll(folders);
      for (Map.Entry<TreePath, Integer> folder : deepestFirst.entrySet()) {
        if (folder.getValue() == NO_FOLDER) {
          removeIfEmpty(folder.getKey());
        } else if (folderMode(folder.getKey()) != folder.getValue()) {
          Folders.ensure(root, folder.getKey().under(root));
          Folders.setMode(folder.getKey().under(root), folder.getValue());
        }
      }
    } catch (IOException e) {
      throw Problem.io("revert the working copy", e);
    }
  }

  /** Clears the way for a new file or link. */
  void vacate(Path file) throws IOException {
    Folders.ensure(root, Objects.requireNonNull(file.getParent()));
    Folders.remove(file);
    bytecode.forget(file);
  }

  static void link(Path file, Entry.Link link) throws IOException {
    Folders.beside(file, () -> Files.createSymbolicLink(file, Path.of(link.target())));
  }

  private void put(List<FileChange> changes) throws IOException {
    for (FileChange change : changes) {
      Path file = change.path().under(root);
      if (change.after() == null && Folders.isReachable(root, file)) {
        vacate(file);
      }
    }
    for (FileChange change : changes) {
      Path file = change.path().under(root);
      if (change.after() instanceof Entry.File content) {
        vacate(file);
        Folders.beside(file, () -> Files.write(file, content.bytes(), CREATE_NEW));
        Folders.dateNow(file);
        Folders.setMode(file, content.mode());
      } else if (change.after() instanceof Entry.Link link) {
        vacate(file);
        link(file, link);
        redateTarget(change.path());
      }
    }
  }

  /** make dates a link by its target, so a link that points elsewhere would go unnoticed. */
  private void redateTarget(TreePath link) throws IOException {
    Path file = link.under(root);
    if (Files.isRegularFile(file) && file.toRealPath().startsWith(root)) {
      redate(file.toRealPath(), Instant.now());
    }
  }

  /** Sets an mtime, unless a hard link would show that outside. */
  void redate(Path file, Instant mtime) throws IOException {
    if (Files.getAttribute(file, "unix:nlink").equals(1)) {
      Files.setLastModifiedTime(file, FileTime.from(mtime));
    }
    bytecode.forget(file);
  }

  private boolean removeIfEmpty(TreePath folder) throws IOException {
    Path path = folder.under(root);
    return Folders.isReachable(root, path) && Folders.removeIfEmpty(path);
  }
}
