package dev.edith.patch.writer;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A file that is deleted and one that is added, which a writer says as one move. */
public record Rename(FileChange from, FileChange to) {
  /** Pairs the files that keep their content and mode, and takes them out of the list. */
  public static List<Rename> extract(List<FileChange> changes) {
    Map<ByteBuffer, Deque<FileChange>> deleted = new HashMap<>();
    for (FileChange change : changes) {
      if (change.after() == null && change.before() != null) {
        deleted.computeIfAbsent(key(change.before()), key -> new ArrayDeque<>()).add(change);
      }
    }
    Set<TreePath> blocked = blocked(changes);
    Set<TreePath> paired = new HashSet<>();
    List<Rename> renames = new ArrayList<>();
    for (FileChange change : changes) {
      Entry after = change.before() == null ? change.after() : null;
      Deque<FileChange> alike = after == null ? null : deleted.get(key(after));
      if (alike != null
          && !alike.isEmpty()
          && RoundTrip.same(alike.getFirst().before(), after)
          && !blocked.contains(change.path())) {
        paired.add(change.path());
        paired.add(alike.getFirst().path());
        renames.add(new Rename(alike.removeFirst(), change));
      }
    }
    changes.removeIf(change -> paired.contains(change.path()));
    return renames;
  }

  public List<FileChange> both() {
    return List.of(from, to);
  }

  /** The paths that are only free once a file above or below them has gone. */
  private static Set<TreePath> blocked(List<FileChange> changes) {
    Set<TreePath> paths = new HashSet<>();
    changes.forEach(change -> paths.add(change.path()));
    Set<TreePath> blocked = new HashSet<>();
    for (TreePath path : paths) {
      for (TreePath folder = path.parent(); folder != null; folder = folder.parent()) {
        if (paths.contains(folder)) {
          blocked.add(folder);
          blocked.add(path);
        }
      }
    }
    return blocked;
  }

  private static ByteBuffer key(Entry entry) {
    return ByteBuffer.wrap(entry.bytes());
  }
}
