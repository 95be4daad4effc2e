package dev.edith.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.process.Cancellation;
import dev.edith.process.Threads;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import org.apache.commons.io.function.IOConsumer;

/**
 * A working copy's folder. A file is always replaced and never written into, and so is a link that
 * a command put in place of a folder, so that no write can reach anything outside.
 */
record DiskBacking(Path root, PythonBytecode bytecode, Cancellation cancellation)
    implements Layers.Backing {
  private static final int FILES_PER_THREAD = 500;
  private static final int MOST_THREADS = 4;

  @Override
  public Tree tree() {
    return new FolderTree(root);
  }

  /**
   * Files that do not keep their dates are dated now, but in the order of those dates, so that a
   * stale build output that comes along still looks stale.
   */
  @Override
  public void receive(List<Incoming> all, boolean keepDates) throws IOException {
    List<Incoming> files = all.stream().filter(each -> each.type() != Tree.Type.FOLDER).toList();
    List<Incoming> folders = all.stream().filter(each -> each.type() == Tree.Type.FOLDER).toList();
    Set<Path> replaced = new HashSet<>();
    Set<Path> needed = new TreeSet<>();
    folders.forEach(folder -> needed.add(root.resolve(folder.path())));
    for (Incoming file : files) {
      needed.add(root.resolve(file.path()).resolveSibling(""));
      if (clearFor(file)) {
        replaced.add(file.path());
      }
    }
    IOConsumer.forEach(needed, folder -> Folders.ensure(root, folder));
    copy(files, file -> keepDates && !replaced.contains(file.path()));
    for (int i = folders.size() - 1; i >= 0; i--) {
      Folders.setMode(root.resolve(folders.get(i).path()), folders.get(i).mode());
    }
  }

  @Override
  public void write(List<FileChange> changes) throws IOException {
    put(changes);
    for (FileChange change : changes) {
      TreePath folder = change.after() == null ? change.path().parent() : null;
      while (folder != null && removeIfEmpty(folder)) {
        folder = folder.parent();
      }
    }
  }

  @Override
  public int folderMode(TreePath folder) throws IOException {
    Path path = folder.under(root);
    PosixFileAttributes found = Folders.isReachable(root, path) ? Folders.attributes(path) : null;
    return found != null && found.isDirectory() ? Folders.mode(found) : NO_FOLDER;
  }

  @Override
  public void revert(List<FileChange> changes, NavigableMap<TreePath, Integer> folders)
      throws IOException {
    put(changes);
    for (Map.Entry<TreePath, Integer> folder : folders.descendingMap().entrySet()) {
      if (folder.getValue() == NO_FOLDER) {
        removeIfEmpty(folder.getKey());
      } else if (folderMode(folder.getKey()) != folder.getValue()) {
        Folders.ensure(root, folder.getKey().under(root));
        Folders.setMode(folder.getKey().under(root), folder.getValue());
      }
    }
  }

  /** Clears the way for a new file or link. */
  void vacate(Path file) throws IOException {
    Folders.ensure(root, Objects.requireNonNull(file.getParent()));
    Folders.remove(file);
    bytecode.forget(file);
  }

  /** Says whether the file replaces another. */
  private boolean clearFor(Incoming file) throws IOException {
    Path target = root.resolve(file.path());
    if (!Files.exists(target.resolveSibling("")) || !Folders.isReachable(root, target)) {
      return false;
    } else if (Files.isDirectory(target, NOFOLLOW_LINKS)) {
      throw new Problem(Problem.Kind.REFUSED, file.path() + " is a folder in the working copy")
          .hint("Copy the file to another name.");
    }
    boolean replaces = Files.exists(target, NOFOLLOW_LINKS);
    vacate(target);
    return replaces;
  }

  private void copy(List<Incoming> files, Predicate<Incoming> keepsDate) {
    long[] dates = files.stream().mapToLong(Incoming::modified).sorted().distinct().toArray();
    Instant start = Instant.now();
    Queue<Incoming> all = new ConcurrentLinkedQueue<>(files);
    Threads.each(
        Collections.nCopies(Math.min(MOST_THREADS, 1 + files.size() / FILES_PER_THREAD), all),
        queue -> {
          for (Incoming file; (file = queue.poll()) != null; ) {
            Instant own = Instant.ofEpochSecond(0, file.modified());
            boolean keeps = keepsDate.test(file) && file.modified() > 0 && own.isBefore(start);
            // A microsecond apart, which is less than each copy takes: none ends up in the future.
            long rank = Arrays.binarySearch(dates, file.modified());
            copy(file, keeps ? own : start.plusNanos(rank * 1000));
          }
        });
  }

  private void copy(Incoming file, Instant date) {
    cancellation.check();
    Path target = root.resolve(file.path());
    try {
      if (file.type() == Tree.Type.LINK) {
        link(target, (Entry.Link) file.content().get());
      } else {
        Folders.beside(target, () -> file.copier().accept(target));
        Files.setLastModifiedTime(target, FileTime.from(date));
        Folders.setMode(target, file.mode());
      }
    } catch (IOException e) {
      // A server that RUN started may remove its own files at any time.
      if (!(e instanceof NoSuchFileException) || Files.exists(file.origin(), NOFOLLOW_LINKS)) {
        throw Problem.io("fill the working copy", e);
      }
    }
  }

  private static void link(Path file, Entry.Link link) throws IOException {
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
        // The kernel's own stamps lag by some milliseconds, within which make would see no change.
        Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
        Folders.setMode(file, content.mode());
      } else if (change.after() instanceof Entry.Link link) {
        vacate(file);
        link(file, link);
        // make dates a link by its target, so a link that points elsewhere would go unnoticed.
        if (Files.isRegularFile(file) && file.toRealPath().startsWith(root)) {
          redate(file.toRealPath());
        }
      }
    }
  }

  /** Dates a file now, unless a hard link would show that outside. */
  void redate(Path file) throws IOException {
    if (Files.getAttribute(file, "unix:nlink").equals(1)) {
      Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
    }
    bytecode.forget(file);
  }

  private boolean removeIfEmpty(TreePath folder) throws IOException {
    Path path = folder.under(root);
    return Folders.isReachable(root, path) && Folders.removeIfEmpty(path);
  }
}
