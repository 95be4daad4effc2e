package dev.edith.git.transaction;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.git.Index;
import dev.edith.git.Repo;
import dev.edith.git.status.WorkTree;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The user's files, with changes on top that are not yet written. */
public final class Overlay {
  private final Path root;
  private final @Nullable Repo journaled;
  private final Map<String, String> environment;
  private final WorkTree files;
  private final Draft draft;

  public Overlay(
      Path root, @Nullable Repo journaled, Map<String, String> environment, WorkTree files) {
    this.root = root;
    this.environment = environment;
    this.journaled = journaled;
    this.files = files;
    this.draft = Draft.forCommit(files);
  }

  /** A work tree. With {@code journal}, the caller must hold the {@link RepoLock} to write. */
  public static Overlay on(Repo repo, boolean journal) {
    WorkTree files = new WorkTree(repo.root(), repo, new Index(repo));
    return new Overlay(repo.root(), journal ? repo : null, repo.environment(), files);
  }

  /** A folder that is no repository. */
  public static Overlay on(Path folder, Map<String, String> environment) {
    return new Overlay(folder, null, environment, new WorkTree(folder, null, null));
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

  /** Writes all of it or nothing, and touches neither the index nor HEAD. */
  public void write(WriteContext context) {
    DiskEdits edits = edits();
    if (edits.files().isEmpty()) {
      return;
    }
    saveEndangered(edits, context);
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

  private void saveEndangered(DiskEdits edits, WriteContext context) {
    try {
      List<FileChange> endangered = SavedCopies.endangered(edits.files(), files);
      SavedCopies copies = SavedCopies.of(endangered.isEmpty() ? null : journaled, environment);
      for (FileChange change : endangered) {
        Entry old = Objects.requireNonNull(change.before());
        String note =
            "saved "
                + change.path()
                + ", which Git does not hold, as "
                + copies.save(change.path(), old);
        boolean edited = change.after() != null && change.after().holdsMostOf(old);
        (edited ? context.output() : (Consumer<String>) context::warn).accept(note);
      }
    } catch (IOException e) {
      throw Problem.io("save the content that the patch would replace", e);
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
