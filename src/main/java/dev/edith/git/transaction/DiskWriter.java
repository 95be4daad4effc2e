package dev.edith.git.transaction;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Modes;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.IOPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes edits on disk, and undoes them from any point, also in another process. At every moment,
 * each file is whole: the old one or the new one.
 */
final class DiskWriter {
  /** In the backups' folder: the mtime of the newest file that the transaction wrote. */
  private static final String NEWEST = "newest-mtime";

  private final Path root;
  private final FolderTree disk;
  private final DiskEdits edits;
  private final String token;
  private final @Nullable Path backups;

  /** The files that may have been changed. After a crash, that is all of them. */
  private final BitSet touched = new BitSet();

  /** Old files are linked into {@code backups}, so that undoing needs no room on the disk. */
  DiskWriter(Path root, DiskEdits edits, String token, @Nullable Path backups) {
    this.root = root;
    this.disk = new FolderTree(root);
    this.edits = edits;
    this.token = token;
    this.backups = backups;
  }

  /** For undoing what another process began. */
  DiskWriter resumed() {
    touched.set(0, edits.files().size());
    return this;
  }

  /** Writes all new content aside first, so that the likely failures come before any change. */
  void write(WriteContext context, boolean durable) {
    List<FileChange> files = edits.files();
    Path[] prepared = new Path[files.size()];
    Set<Entry> removed = new HashSet<>();
    for (FileChange change : files) {
      if (change.after() == null) {
        removed.add(change.before());
      }
    }
    String step = "";
    Path newest = null;
    try {
      for (int i = 0; i < files.size(); i++) {
        Entry after = files.get(i).after();
        if (after != null) {
          step = begin(context, "write ", files.get(i).path());
          boolean moved = !removed.isEmpty() && removed.contains(after);
          prepared[i] = temporary(existingFolderAbove(files.get(i).path()), i);
          NewFiles.create(prepared[i], after, moved || hasOwnMode(files.get(i)), durable);
          newest = prepared[i];
        }
      }
      recordNewest(newest);
      for (int i = 0; i < files.size(); i++) {
        if (prepared[i] == null) {
          step = begin(context, "delete ", files.get(i).path());
          Files.delete(secure(i));
        }
      }
      for (TreePath folder : edits.emptiedFolders().descendingKeySet()) {
        step = begin(context, "remove the folder ", folder);
        removeIfEmpty(folder);
      }
      for (TreePath folder : edits.madeFolders()) {
        step = begin(context, "make the folder ", folder);
        Files.createDirectory(folder.under(root));
      }
      for (int i = 0; i < files.size(); i++) {
        if (prepared[i] != null) {
          step = begin(context, "replace ", files.get(i).path());
          Files.move(prepared[i], secure(i), ATOMIC_MOVE);
        }
      }
    } catch (IOException e) {
      throw Problem.io(step.isEmpty() ? "write the files" : step, e);
    }
  }

  /**
   * Lets recovery tell the transaction's files from later ones with the same content. A rename
   * keeps the mtime, so no file of the transaction is newer than the last that was prepared.
   */
  void recordNewest(@Nullable Path last) throws IOException {
    if (backups != null) {
      Files.writeString(backups.resolve(NEWEST), last == null ? "" : Long.toString(mtime(last)));
    }
  }

  /** Whether a file was written after the transaction's own. Old journals cannot tell. */
  boolean isNewer(TreePath path) {
    try {
      if (backups == null || !Files.exists(backups.resolve(NEWEST)) || current(path) == null) {
        return false;
      }
      String newest = Files.readString(backups.resolve(NEWEST));
      return !newest.matches("\\d{1,18}") || mtime(path.under(root)) > Long.parseLong(newest);
    } catch (IOException e) {
      throw Problem.io("read the mtime of " + path, e);
    }
  }

  private static long mtime(Path file) throws IOException {
    return Files.getLastModifiedTime(file, LinkOption.NOFOLLOW_LINKS).to(TimeUnit.MICROSECONDS);
  }

  /** Removes only the temporary files, and returns the files that are not as they were before. */
  List<FileChange> abandon() throws IOException {
    List<FileChange> files = edits.files();
    for (int i = 0; i < files.size(); i++) {
      removeTemporary(files.get(i).path(), i);
    }
    return files.stream()
        .filter(change -> !Objects.equals(current(change.path()), change.before()))
        .toList();
  }

  void removeEmptiedFolders() throws IOException {
    for (TreePath folder : edits.emptiedFolders().descendingKeySet()) {
      removeIfEmpty(folder);
    }
  }

  boolean isComplete() {
    return edits.files().stream().allMatch(this::holdsAfter);
  }

  /**
   * Restores the files that hold what the transaction wrote.
   *
   * @param overrule says of a file that holds something else whether to restore it all the same
   * @param spared files to leave alone in any case
   * @return the files that were left unlike they had been before
   */
  List<FileChange> undo(IOPredicate<TreePath> overrule, Predicate<TreePath> spared)
      throws IOException {
    List<FileChange> files = edits.files();
    List<FileChange> left = new ArrayList<>();
    List<Integer> toRestore = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      FileChange change = files.get(i);
      removeTemporary(change.path(), i);
      if (!touched.get(i) || Objects.equals(current(change.path()), change.before())) {
        continue;
      }
      if (spared.test(change.path()) || !(holdsAfter(change) || overrule.test(change.path()))) {
        left.add(change);
      } else if (change.before() == null) {
        Files.delete(change.path().under(root));
      } else {
        toRestore.add(i);
      }
    }
    restoreFolders();
    for (int i : toRestore) {
      if (!restore(i)) {
        left.add(files.get(i));
      }
    }
    return left;
  }

  @Nullable Entry current(TreePath path) {
    return disk.find(path);
  }

  private static String begin(WriteContext context, String verb, TreePath path) {
    context.cancellation().check();
    Io.run(verb + path, () -> context.before(verb + path));
    return verb + path;
  }

  private static boolean hasOwnMode(FileChange change) {
    return change.before() instanceof Entry.File
        || (change.after() instanceof Entry.File file
            && file.mode() != Entry.File.PLAIN
            && file.mode() != Entry.File.EXECUTABLE);
  }

  /** Makes sure, at the last moment, that a file is still the one that was patched. */
  private Path secure(int i) {
    FileChange change = edits.files().get(i);
    Path file = change.path().under(root);
    if (!Objects.equals(current(change.path()), change.before())) {
      throw new Problem(Problem.Kind.REFUSED, change.path() + " was changed while edith worked")
          .inFile(change.path().toString())
          .hint("That change is kept. Look at it, then apply the patch again.");
    }
    touched.set(i);
    if (backups != null && change.before() instanceof Entry.File) {
      try {
        Files.createLink(backups.resolve("old-" + i), file);
      } catch (IOException | UnsupportedOperationException e) {
        // The journal has the content too.
      }
    }
    return file;
  }

  private boolean holdsAfter(FileChange change) {
    Entry found = current(change.path());
    if (found instanceof Entry.File now && change.after() instanceof Entry.File written) {
      // The umask had a say in the mode of a new file.
      return (now.mode() == written.mode() || !hasOwnMode(change))
          && Arrays.equals(now.bytes(), written.bytes());
    }
    return Objects.equals(found, change.after());
  }

  private void restoreFolders() throws IOException {
    for (TreePath folder : edits.madeFolders().descendingSet()) {
      removeIfEmpty(folder);
    }
    for (Map.Entry<TreePath, Integer> folder : edits.emptiedFolders().entrySet()) {
      if (disk.type(folder.getKey()) == Tree.Type.ABSENT && hasFolder(folder.getKey())) {
        Path made = Files.createDirectory(folder.getKey().under(root));
        Files.setPosixFilePermissions(made, Modes.permissions(folder.getValue()));
      }
    }
  }

  private boolean restore(int i) throws IOException {
    FileChange change = edits.files().get(i);
    TreePath path = change.path();
    Tree.Type type = disk.type(path);
    if (!hasFolder(path) || type == Tree.Type.FOLDER || type == Tree.Type.OPAQUE) {
      return false;
    }
    Entry before = Objects.requireNonNull(change.before());
    TreePath name = TreePath.of("old-" + i);
    if (backups != null && before.equals(new FolderTree(backups).find(name))) {
      Files.move(name.under(backups), path.under(root), ATOMIC_MOVE);
      // Whatever was built from the new content must not look up to date.
      Files.setLastModifiedTime(path.under(root), FileTime.from(Instant.now()));
    } else {
      Path temporary = temporary(path.parent(), i);
      NewFiles.create(temporary, before, true, true);
      Files.move(temporary, path.under(root), ATOMIC_MOVE);
    }
    return true;
  }

  private boolean hasFolder(TreePath path) {
    TreePath parent = path.parent();
    return parent == null || disk.type(parent) == Tree.Type.FOLDER;
  }

  private void removeIfEmpty(TreePath folder) throws IOException {
    try {
      if (disk.type(folder) == Tree.Type.FOLDER && PathUtils.isEmptyDirectory(folder.under(root))) {
        Files.delete(folder.under(root));
      }
    } catch (DirectoryNotEmptyException e) {
      // Someone has just put something there.
    }
  }

  private @Nullable TreePath existingFolderAbove(TreePath path) {
    TreePath folder = path.parent();
    while (folder != null && edits.madeFolders().contains(folder)) {
      folder = folder.parent();
    }
    return folder;
  }

  private void removeTemporary(TreePath path, int i) throws IOException {
    for (TreePath below = path; below != null; below = below.parent()) {
      if (hasFolder(below)) {
        Files.deleteIfExists(temporary(below.parent(), i));
      }
    }
  }

  private Path temporary(@Nullable TreePath folder, int i) {
    return (folder == null ? root : folder.under(root)).resolve(".edith-" + token + "-" + i);
  }
}
