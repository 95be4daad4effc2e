package dev.edith.patch.writer;

import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A file that is deleted and one that is added, which a writer says as one move. */
record Rename(FileChange from, FileChange to) {
  /**
   * Has a writer try to say each move of a file that keeps its content and mode, and returns the
   * changes that are left.
   */
  static List<FileChange> without(List<FileChange> changes, Predicate<Rename> said) {
    List<FileChange> left = new ArrayList<>(changes);
    List<FileChange> deleted = new ArrayList<>(changes);
    deleted.removeIf(change -> change.after() != null);
    for (FileChange to : changes) {
      FileChange from = to.before() == null ? sourceOf(to, deleted) : null;
      if (from != null && isFree(to.path(), changes) && said.test(new Rename(from, to))) {
        deleted.remove(from);
        left.removeAll(List.of(from, to));
      }
    }
    return left;
  }

  List<FileChange> both() {
    return List.of(from, to);
  }

  private static @Nullable FileChange sourceOf(FileChange added, List<FileChange> deleted) {
    Predicate<FileChange> alike = gone -> RoundTrip.same(gone.before(), added.after());
    return deleted.stream().filter(alike).findFirst().orElse(null);
  }

  /** Whether no file above or below the path has to go first. */
  private static boolean isFree(TreePath path, List<FileChange> changes) {
    return changes.stream().noneMatch(it -> it.path().isInside(path) || path.isInside(it.path()));
  }
}
