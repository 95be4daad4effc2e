package dev.edith.git.commit;

import dev.edith.change.FileChange;
import dev.edith.git.Index;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.RepoSnapshot;
import dev.edith.git.TreeEntry;
import dev.edith.git.WorkTree;
import dev.edith.text.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes a repository from one state to the next, or leaves it as it was. The order is: the journal,
 * the index's lock, the files, the hooks, and then the one step that decides, which moves the first
 * ref. {@link Recovery} can settle it from any point in between.
 */
public final class Transaction {
  /**
   * What a commit changes besides the files of the work tree.
   *
   * @param staged the entries that the index gets
   * @param moves makes the last objects, and says how the refs move
   * @param runsHooks whether {@code moves} runs hooks, which need the files, and may change {@code
   *     staged}
   * @param watched whether a reference-transaction hook may refuse the moves
   */
  public record Commit(
      Map<String, TreeEntry> staged,
      IOSupplier<List<RefMove>> moves,
      boolean runsHooks,
      boolean watched) {}

  private final Repo repo;
  private final WriteContext context;
  private final DiskWriter writer;
  private final Journal journal;
  private final Recovery recovery;
  private boolean hooksRan;
  private boolean deciding;
  private boolean written;

  private Transaction(Repo repo, WriteContext context, String base, DiskEdits edits) {
    this.repo = repo;
    this.context = context;
    journal = new Journal(Journal.newToken(), base, edits, new ArrayList<>());
    writer = journal.writer(repo);
    recovery = new Recovery(repo, journal, writer, context);
  }

  /**
   * Changes the work tree alone, whole or not at all.
   *
   * @param journaled the repository that keeps a journal, if any; the caller holds its lock
   */
  public static void write(
      WorkTree files,
      List<FileChange> changes,
      @Nullable Repo journaled,
      Map<String, String> environment,
      WriteContext context) {
    DiskEdits edits = DiskEdits.of(files, changes);
    SavedCopies.of(journaled, environment).saveEndangered(edits.files(), files, context);
    if (journaled == null) {
      new DiskWriter(files.disk(), edits, Journal.newToken(), null).writeOrUndo(context);
    } else if (!edits.files().isEmpty()) {
      var transaction = new Transaction(journaled, context, Journal.NO_COMMIT, edits);
      transaction.run(() -> transaction.writer.write(context, true));
    }
  }

  /** Changes the work tree, the index and the refs. The new objects are in the snapshot's graph. */
  public static void commit(
      RepoSnapshot base, List<FileChange> changes, Commit commit, WriteContext context)
      throws IOException {
    String head = base.commit.isEmpty() ? Journal.UNBORN : base.commit;
    var transaction = new Transaction(base.repo, context, head, DiskEdits.of(base.files, changes));
    transaction.journal.moves().addAll(commit.runsHooks() ? List.of() : commit.moves().get());
    transaction.run(() -> transaction.writeCommit(base, commit));
  }

  private void run(Runnable steps) {
    try {
      context.step("write the journal", this::open);
      steps.run();
      written = true;
      context.step("remove the journal", recovery::close);
    } catch (RuntimeException e) {
      settle(e);
    } catch (OutOfMemoryError e) {
      settle(new Problem(Problem.Kind.IO, "out of memory"));
    }
  }

  private void open() throws IOException {
    TransactionDir.of(repo);
    writer.recordNewest(null);
    journal.save(repo);
  }

  private void writeCommit(RepoSnapshot base, Commit commit) {
    context.step("lock the index", new GitLocks(repo, journal.token())::lockIndex);
    requireUnchanged(base, commit);
    context.step("store the objects", () -> base.graph.store(base.git));
    writer.write(context, false);
    if (commit.runsHooks()) {
      context.step("run the hooks", () -> runHooks(commit));
      context.step("store the objects", () -> base.graph.store(base.git));
      context.step("write the journal", () -> journal.save(repo));
    }
    context.step("write the index", () -> TransactionDir.prepareIndex(base, commit.staged()));
    if (!journal.moves().isEmpty()) {
      context.step("lock the refs", () -> moveRefs(base, commit, journal.moves()));
    }
    context.step("replace the index", () -> TransactionDir.installIndex(repo));
  }

  private void runHooks(Commit commit) throws IOException {
    hooksRan = true;
    journal.moves().addAll(commit.moves().get());
  }

  /** The tags move with the first commit. */
  private void moveRefs(RepoSnapshot base, Commit commit, List<RefMove> moves) throws IOException {
    RefMove first = moves.get(0);
    try (RefTransaction refs = new RefTransaction(repo, base.git, base.branch)) {
      String hook = commit.watched() ? ", which the reference-transaction hook may refuse" : "";
      try {
        refs.prepare(
            moves.stream().filter(move -> move.isTag() || move.to().equals(first.to())).toList(),
            commit.watched() ? Problem.Kind.HOOK : Problem.Kind.BLOCKED,
            "git did not move " + first.name() + hook);
      } finally {
        base.requireHead(base.commit);
      }
      deciding = true;
      context.step("move " + first.name(), () -> refs.commit().forEach(context.output()));
      context.step(
          "move on to the last commit", () -> refs.catchUp(moves.subList(1, moves.size())));
    }
  }

  /** The plan was made without git's locks, so what it rests on is checked again under them. */
  private void requireUnchanged(RepoSnapshot base, Commit commit) {
    Index index = new Index(repo.reader());
    base.requireIdle(index);
    base.requireHead(base.commit);
    for (String path : commit.staged().keySet()) {
      if (!index.get(path).equals(base.index.get(path))) {
        throw Problem.refused(path, " was staged while edith worked")
            .hint("Commit or stash it, then apply the patch again.");
      }
    }
  }

  /** Returns only if the transaction has happened after all. */
  private void settle(RuntimeException failure) {
    boolean happened = false;
    try {
      happened = written || (deciding && recovery.hasHappened());
      if (happened) {
        recovery.complete();
      } else {
        recovery.undo(hooksRan, path -> false);
      }
    } catch (IOException | Problem e) {
      String what = happened ? "the patch is applied, but tidying up" : "rolling back";
      String advice = "once that is mended, the next 'edith apply' finishes it";
      context.warn(what + " failed (" + e.getMessage() + "); " + advice);
    }
    if (!happened) {
      throw failure;
    }
  }
}
