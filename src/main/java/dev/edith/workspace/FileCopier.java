package dev.edith.workspace;

import dev.edith.change.Entry;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Writes the files of one {@code copy} or {@code checkout}. Those that do not keep their dates are
 * dated now, but in the order of those dates, so that a stale build output that comes along still
 * looks stale.
 */
final class FileCopier {
  private final DiskBacking backing;
  private final Path root;
  private final boolean keepDates;
  private final Set<Path> replaced = new HashSet<>();

  /** Folders that were empty, in which no way needs clearing. */
  private final Set<Path> fresh = new HashSet<>();

  FileCopier(DiskBacking backing, boolean keepDates) {
    this.backing = backing;
    this.keepDates = keepDates;
    this.root = backing.root();
  }

  void unpack(List<Incoming> all) throws IOException {
    Folders.ensure(root, root);
    if (all.size() > 1 && Folders.children(root).isEmpty()) {
      fresh.add(root);
    }
    List<Incoming> files = new ArrayList<>();
    List<Incoming> folders = new ArrayList<>();
    for (Incoming each : all) {
      prepare(each);
      if (each.type() == Tree.Type.FILE) {
        files.add(each);
      } else if (each.type() == Tree.Type.FOLDER) {
        folders.add(each);
      } else {
        DiskBacking.link(root.resolve(each.path()), (Entry.Link) each.content().get());
      }
    }
    copy(files);
    for (int i = folders.size() - 1; i >= 0; i--) {
      Folders.setMode(root.resolve(folders.get(i).path()), folders.get(i).mode());
    }
  }

  private void prepare(Incoming each) throws IOException {
    Path target = root.resolve(each.path());
    boolean clear = fresh.contains(target.getParent());
    if (each.type() == Tree.Type.FOLDER) {
      if (clear) {
        fresh.add(Files.createDirectory(target));
      } else {
        Folders.ensure(root, target);
        Folders.setMode(target, each.mode() | Folders.OWNER_ALL);
        if (Folders.children(target).isEmpty()) {
          fresh.add(target);
        }
      }
    } else if (!clear) {
      if (Folders.isReachable(root, target)
          && Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)) {
        throw new Problem(Problem.Kind.REFUSED, each.path() + " is a folder in the working copy")
            .hint("Copy the file to another name.");
      }
      if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
        replaced.add(target);
      }
      backing.vacate(target);
    }
  }

  private void copy(List<Incoming> files) throws IOException {
    long[] dates = files.stream().mapToLong(Incoming::modified).sorted().distinct().toArray();
    Instant start = Instant.now();
    ParallelIo.forEach(
        files,
        file -> {
          backing.cancellation().check();
          Path target = root.resolve(file.path());
          Folders.beside(target, () -> file.copier().accept(target));
          // A microsecond apart, which is less than each copy takes: none ends up in the future.
          long rank = Arrays.binarySearch(dates, file.modified());
          Instant own = Instant.ofEpochSecond(0, file.modified());
          boolean keeps =
              keepDates && file.modified() > 0 && own.isBefore(start) && !replaced.contains(target);
          Files.setLastModifiedTime(
              target, FileTime.from(keeps ? own : start.plusNanos(rank * 1000)));
          Folders.setMode(target, file.mode());
        });
  }
}
