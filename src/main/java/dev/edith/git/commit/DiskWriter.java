package dev.edith.git.commit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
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
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.IOPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes edits on disk, and undoes them from any point, also in another process. At every moment,
 * each file is whole: the old one or the new one.
 */
final class DiskWriter {
  /** In the backups' folder: the mtime of the newest file that the transaction wrote. */
  private static final String NEWEST = "newest-mtime";

  private final FolderTree disk;
  private final DiskEdits edits;
  private final List<FileChange> files;
  private final String token;
  private final @Nullable Path backups;
  private final Set<TreePath> touched = new HashSet<>();

  /** Old files are linked into {@code backups}, so that undoing needs no room on the disk. */
  DiskWriter(FolderTree disk, DiskEdits edits, String token, @Nullable Path backups) {
    this.disk = disk;
    this.edits = edits;
    this.files = edits.files();
    this.token = token;
    this.backups = backups;
  }

  /** Writes all new content aside first, so that the likely failures come before any change. */
  void write(WriteContext context, boolean durable) {
    Set<Entry> removed = new HashSet<>();
    files.stream().filter(it -> it.after() == null).forEach(it -> removed.add(it.before()));
    Path newest = null;
    for (int i = 0; i < files.size(); i++) {
      FileChange change = files.get(i);
      Entry after = change.after();
      Path aside = temporary(i);
      if (after != null) {
        boolean exactMode = hasOwnMode(change) || (!removed.isEmpty() && removed.contains(after));
        context.step(
            "write " + change.path(), () -> NewFiles.create(aside, after, exactMode, durable));
        newest = aside;
      }
    }
    recordNewest(newest);
    for (int i : numbers(change -> change.after() == null)) {
      context.step("delete " + files.get(i).path(), () -> Files.delete(secure(i)));
    }
    for (TreePath folder : edits.emptiedFolders().descendingKeySet()) {
      context.step("remove the folder " + folder, () -> removeIfEmpty(folder));
    }
    for (TreePath folder : edits.madeFolders()) {
      context.step("make the folder " + folder, () -> Files.createDirectory(at(folder)));
    }
    for (int i : numbers(change -> change.after() != null)) {
      context.step(
          "replace " + files.get(i).path(), () -> Files.move(temporary(i), secure(i), ATOMIC_MOVE));
    }
  }

  /** Without a journal, only this process can roll back. */
  void writeOrUndo(WriteContext context) {
    try {
      write(context, true);
    } catch (Problem problem) {
      try {
        undo(path -> false, path -> false);
      } catch (IOException e) {
        context.warn(Problem.io("roll back", e).getMessage() + "; check the patch's files");
      }
      throw problem;
    }
  }

  /**
   * Lets recovery tell the transaction's files from later ones with the same content. A rename
   * keeps the mtime, so no file of the transaction is newer than the last that was prepared.
   */
  void recordNewest(@Nullable Path last) {
    if (backups != null) {
      String mtime = last == null ? "" : Long.toString(mtime(last));
      Io.run("write the files", () -> Files.writeString(backups.resolve(NEWEST), mtime));
    }
  }

  /** Whether a file was written after the transaction's own. Old journals cannot tell. */
  boolean isNewer(TreePath path) {
    if (backups == null || !Files.exists(backups.resolve(NEWEST)) || disk.find(path) == null) {
      return false;
    }
    String newest = Io.get("read " + NEWEST, () -> Files.readString(backups.resolve(NEWEST)));
    return !newest.matches("\\d{1,18}") || mtime(at(path)) > Long.parseLong(newest);
  }

  /** For settling what another process began, which may have touched any of the files. */
  DiskWriter resumed() {
    files.forEach(change -> touched.add(change.path()));
    return this;
  }

  boolean isComplete() {
    return files.stream().allMatch(this::holdsAfter);
  }

  void removeEmptiedFolders() throws IOException {
    IOConsumer.forEach(edits.emptiedFolders().descendingKeySet(), this::removeIfEmpty);
  }

  /** Removes only the temporary files, and returns the files that are not as they were before. */
  List<FileChange> abandon() throws IOException {
    for (int i = 0; i < files.size(); i++) {
      for (TreePath below = files.get(i).path(); below != null; below = below.parent()) {
        if (hasFolder(below)) {
          Files.deleteIfExists(temporaryBeside(below, i));
        }
      }
    }
    return unlikeBefore();
  }

  /**
   * Restores the files that hold what the transaction wrote.
   *
   * @param overrule says of a file that holds something else whether to restore it all the same
   * @param spared files to leave alone in any case
   * @return the files that are left unlike they had been before
   */
  List<FileChange> undo(IOPredicate<TreePath> overrule, Predicate<TreePath> spared)
      throws IOException {
    Set<TreePath> toRestore = new HashSet<>();
    for (FileChange change : abandon()) {
      TreePath path = change.path();
      if (!spared.test(path) && (holdsAfter(change) || overrule.test(path))) {
        if (change.before() == null) {
          Files.delete(at(path));
        } else {
          toRestore.add(path);
        }
      }
    }
    restoreFolders();
    IOConsumer.forEach(numbers(change -> toRestore.contains(change.path())), this::restore);
    return unlikeBefore();
  }

  /** Makes sure, at the last moment, that a file is still the one that was patched. */
  private Path secure(int i) {
    FileChange change = files.get(i);
    if (differs(change)) {
      throw Problem.refused(change.path(), " was changed while edith worked")
          .hint("That change is kept. Look at it, then apply the patch again.");
    }
    touched.add(change.path());
    if (backups != null && change.before() instanceof Entry.File) {
      try {
        Files.createLink(backups.resolve("old-" + i), at(change.path()));
      } catch (IOException | UnsupportedOperationException e) {
        // The journal has the content too.
      }
    }
    return at(change.path());
  }

  /** An untouched file is not even read, as that may be the very thing that failed. */
  private List<FileChange> unlikeBefore() {
    return files.stream().filter(it -> touched.contains(it.path()) && differs(it)).toList();
  }

  private boolean differs(FileChange change) {
    return !Objects.equals(disk.find(change.path()), change.before());
  }

  private boolean holdsAfter(FileChange change) {
    Entry found = disk.find(change.path());
    if (found instanceof Entry.File now && change.after() instanceof Entry.File written) {
      // The umask had a say in the mode of a new file.
      return (now.mode() == written.mode() || !hasOwnMode(change))
          && Arrays.equals(now.bytes(), written.bytes());
    }
    return Objects.equals(found, change.after());
  }

  private static boolean hasOwnMode(FileChange change) {
    return change.before() instanceof Entry.File
        || (change.after() instanceof Entry.File file
            && file.mode() != Entry.File.PLAIN
            && file.mode() != Entry.File.EXECUTABLE);
  }

  private void restoreFolders() throws IOException {
    IOConsumer.forEach(edits.madeFolders().descendingSet(), this::removeIfEmpty);
    for (Map.Entry<TreePath, Integer> folder : edits.emptiedFolders().entrySet()) {
      if (disk.type(folder.getKey()) == Tree.Type.ABSENT && hasFolder(folder.getKey())) {
        Path made = Files.createDirectory(at(folder.getKey()));
        Files.setPosixFilePermissions(made, Modes.permissions(folder.getValue()));
      }
    }
  }

  private void restore(int i) throws IOException {
    TreePath path = files.get(i).path();
    Tree.Type type = disk.type(path);
    if (!hasFolder(path) || type == Tree.Type.FOLDER || type == Tree.Type.OPAQUE) {
      return;
    }
    Entry before = Objects.requireNonNull(files.get(i).before());
    TreePath name = TreePath.of("old-" + i);
    if (backups != null && before.equals(new FolderTree(backups).find(name))) {
      Files.move(name.under(backups), at(path), ATOMIC_MOVE);
      // Whatever was built from the new content must not look up to date.
      Files.setLastModifiedTime(at(path), FileTime.from(Instant.now()));
    } else {
      NewFiles.create(temporaryBeside(path, i), before, true, true);
      Files.move(temporaryBeside(path, i), at(path), ATOMIC_MOVE);
    }
  }

  private void removeIfEmpty(TreePath folder) throws IOException {
    try {
      if (disk.type(folder) == Tree.Type.FOLDER && PathUtils.isEmptyDirectory(at(folder))) {
        Files.delete(at(folder));
      }
    } catch (DirectoryNotEmptyException e) {
      // Someone has just put something there.
    }
  }

  private boolean hasFolder(TreePath path) {
    TreePath parent = path.parent();
    return parent == null || disk.type(parent) == Tree.Type.FOLDER;
  }

  /** New content waits in the nearest folder above its file that exists already. */
  private Path temporary(int i) {
    TreePath top = files.get(i).path();
    while (top.parent() != null && edits.madeFolders().contains(top.parent())) {
      top = top.parent();
    }
    return temporaryBeside(top, i);
  }

  private Path temporaryBeside(TreePath path, int i) {
    return at(path).resolveSibling(".edith-" + token + "-" + i);
  }

  /** A file's number in the journal names its temporary file and its backup. */
  private List<Integer> numbers(Predicate<FileChange> which) {
    return IntStream.range(0, files.size()).filter(i -> which.test(files.get(i))).boxed().toList();
  }

  private Path at(TreePath path) {
    return path.under(disk.root());
  }

  private static long mtime(Path file) {
    return Io.get(
            "read the mtime of " + file, () -> Files.getLastModifiedTime(file, NOFOLLOW_LINKS))
        .to(TimeUnit.MICROSECONDS);
  }
}
