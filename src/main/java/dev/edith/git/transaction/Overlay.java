package dev.edith.git.transaction;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.git.Repo;
import dev.edith.git.status.WorkTree;
import dev.edith.text.Problem;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The user's files, with changes on top that are not yet written. */
public record Overlay(WorkTree files, Draft tree) {
  public Overlay(WorkTree files) {
    this(files, Draft.forCommit(files));
  }

  /** Adds changes that were made to {@link #tree}. */
  public void add(List<FileChange> changes) {
    replay(changes, tree);
  }

  /** The net effect of all that was added. */
  public List<FileChange> changes() {
    return tree.changes();
  }

  public DiskEdits edits() {
    return DiskEdits.of(files, changes());
  }

  /**
   * Writes all of it or nothing, and touches neither the index nor HEAD.
   *
   * @param journaled the repository that keeps a journal, if any; the caller holds its lock
   */
  public void write(
      @Nullable Repo journaled, Map<String, String> environment, WriteContext context) {
    DiskEdits edits = edits();
    if (edits.files().isEmpty()) {
      return;
    }
    SavedCopies.of(journaled, environment).saveEndangered(edits.files(), files, context);
    if (journaled != null) {
      Transaction.write(journaled, edits, context);
      return;
    }
    DiskWriter writer = new DiskWriter(files.disk(), edits, Journal.newToken(), null);
    try {
      writer.write(context, true);
    } catch (Problem problem) {
      try {
        writer.undo(path -> false, path -> false);
      } catch (IOException e) {
        context.warn(Problem.io("roll back", e).getMessage() + "; check the patch's files");
      }
      throw problem;
    }
  }

  /** Deletions go first, as a file may take the place of a folder, and the reverse. */
  public static void replay(List<FileChange> changes, Draft draft) {
    for (FileChange change : changes) {
      if (change.before() instanceof Entry.Submodule) {
        draft.removeSubmodule(change.path());
      } else if (change.after() == null) {
        draft.delete(change.path());
      }
    }
    for (FileChange change : changes) {
      if (change.after() != null) {
        draft.put(change.path(), change.after());
      }
    }
  }
}
