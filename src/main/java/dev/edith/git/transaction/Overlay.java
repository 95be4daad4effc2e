package dev.edith.git.transaction;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.git.Repo;
import dev.edith.git.index.Index;
import dev.edith.git.status.WorkTree;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The user's files, with changes on top that are not yet written. */
public final class Overlay {
  private final Path root;
  private final @Nullable Repo journaled;
  private final WorkTree files;
  private final Draft draft;

  public Overlay(Path root, @Nullable Repo journaled, WorkTree files) {
    this.root = root;
    this.journaled = journaled;
    this.files = files;
    this.draft = Draft.forCommit(files);
  }

  /** A work tree. With {@code journal}, the caller must hold the {@link RepoLock} to write. */
  public static Overlay on(Repo repo, boolean journal) {
    return new Overlay(repo.root(), journal ? repo : null, new WorkTree(repo, Index.of(repo)));
  }

  /** A folder that is no repository. */
  public static Overlay on(Path folder) {
    return new Overlay(folder, null, new WorkTree(folder));
  }

  public Tree tree() {
    return draft;
  }

  /** Adds changes that were made to {@link #tree}. */
  public void add(List<FileChange> changes) {
    replay(changes, draft);
  }

  /** The net effect of all that was added. */
  public List<FileChange> changes() {
    return draft.changes();
  }

  /** Makes the same changes to a draft on another copy of the files. */
  public void replayOn(Draft other) {
    replay(changes(), other);
  }

  /** Writes all of it or nothing, and touches neither the index nor HEAD. */
  public void write(WriteContext context) {
    DiskEdits edits = edits();
    if (edits.files().isEmpty()) {
      return;
    }
    if (journaled != null) {
      Transaction.write(journaled, edits, context);
      return;
    }
    DiskWriter writer = new DiskWriter(root, edits, Journal.newToken(), null);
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

  public DiskEdits edits() {
    return DiskEdits.of(root, files, changes());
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
      Entry after = change.after();
      if (after != null) {
        draft.put(change.path(), after);
      }
    }
  }
}
