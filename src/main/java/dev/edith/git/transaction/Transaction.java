package dev.edith.git.transaction;

import dev.edith.git.Index;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.status.RepoSnapshot;
import dev.edith.text.Problem;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.function.IOConsumer;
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
   * @param staged the entries that the index gets; null removes one
   * @param moves makes the last objects, and says how the refs move
   * @param runsHooks whether {@code moves} runs hooks, which need the files, and may change {@code
   *     staged}
   * @param watched whether a reference-transaction hook may refuse the moves
   */
  public record Commit(
      Map<String, @Nullable TreeEntry> staged,
      IOSupplier<List<RefMove>> moves,
      boolean runsHooks,
      boolean watched) {}

  private static final String LAST_STEP = "remove the journal";

  private final Repo repo;
  private final WriteContext context;
  private final DiskWriter writer;
  private Journal journal;
  private boolean deciding;
  private boolean hooksRan;
  private String step = "";

  private Transaction(
      Repo repo, WriteContext context, String base, DiskEdits edits, List<RefMove> moves) {
    this.repo = repo;
    this.context = context;
    this.journal = new Journal(Journal.newToken(), base, edits, moves);
    this.writer = journal.writer(repo);
  }

  /** Changes the work tree alone. */
  static void write(Repo repo, DiskEdits edits, WriteContext context) {
    new Transaction(repo, context, Journal.NO_COMMIT, edits, List.of())
        .run(it -> it.writer.write(context, true));
  }

  /** Changes the work tree, the index and the refs. The new objects are in the snapshot's graph. */
  public static void commit(RepoSnapshot base, DiskEdits edits, Commit commit, WriteContext context)
      throws IOException {
    String head = base.commit.isEmpty() ? Journal.UNBORN : base.commit;
    List<RefMove> moves = commit.runsHooks() ? List.of() : commit.moves().get();
    new Transaction(base.repo, context, head, edits, moves).run(it -> it.writeCommit(base, commit));
  }

  private void run(IOConsumer<Transaction> steps) {
    try {
      begin("write the journal");
      TransactionDir.of(repo);
      writer.recordNewest(null);
      journal.save(repo);
      steps.accept(this);
      proceed(LAST_STEP);
      new Recovery(repo, journal, writer, context).close();
    } catch (IOException e) {
      settle(Problem.io(step, e));
    } catch (RuntimeException e) {
      settle(e);
    } catch (OutOfMemoryError e) {
      settle(new Problem(Problem.Kind.IO, "out of memory"));
    }
  }

  private void writeCommit(RepoSnapshot base, Commit commit) throws IOException {
    begin("lock the index");
    new GitLocks(repo, journal.token()).lockIndex();
    requireUnchanged(base, commit);
    begin("store the objects");
    base.storeObjects();
    writer.write(context, false);
    if (commit.runsHooks()) {
      begin("run the hooks");
      hooksRan = true;
      journal = new Journal(journal.token(), journal.base(), journal.edits(), commit.moves().get());
      begin("store the objects");
      base.storeObjects();
      begin("write the journal");
      journal.save(repo);
    }
    begin("write the index");
    TransactionDir.prepareIndex(base, commit.staged());
    if (!journal.moves().isEmpty()) {
      moveRefs(base, commit, journal.moves());
    }
    proceed("replace the index");
    TransactionDir.installIndex(repo);
  }

  /** The tags move with the first commit. */
  private void moveRefs(RepoSnapshot base, Commit commit, List<RefMove> moves) throws IOException {
    RefMove first = moves.get(0);
    try (RefTransaction refs = new RefTransaction(repo, base.git)) {
      begin("lock the refs");
      String hook = commit.watched() ? ", which the reference-transaction hook may refuse" : "";
      try {
        refs.prepare(
            moves.stream().filter(move -> move.isTag() || move.to().equals(first.to())).toList(),
            commit.watched() ? Problem.Kind.HOOK : Problem.Kind.BLOCKED,
            "git did not move " + first.name() + hook);
      } finally {
        base.requireSameHead();
      }
      begin("move " + first.name());
      deciding = true;
      refs.commit().forEach(context.output());
      proceed("move on to the last commit");
      refs.catchUp(moves.subList(1, moves.size()));
    }
  }

  /** The plan was made without git's locks, so what it rests on is checked again under them. */
  private void requireUnchanged(RepoSnapshot base, Commit commit) throws IOException {
    Index index = base.index.isCurrent() ? base.index : new Index(repo);
    RepoSnapshot.requireIdle(repo, index);
    base.requireSameHead();
    for (String path : commit.staged().keySet()) {
      if (!Objects.equals(index.get(path), base.index.get(path))) {
        throw Problem.refused(path, " was staged while edith worked")
            .hint("Commit or stash it, then apply the patch again.");
      }
    }
  }

  /** Returns only if the transaction has happened after all. */
  private void settle(RuntimeException failure) {
    Recovery recovery = new Recovery(repo, journal, writer, context);
    boolean happened = false;
    try {
      happened = step.equals(LAST_STEP) || (deciding && recovery.hasHappened());
      if (happened) {
        recovery.complete();
      } else {
        recovery.undo(hooksRan, path -> false);
      }
    } catch (IOException | Problem e) {
      String what = happened ? "the patch is applied, but tidying up" : "rolling back";
      context.warn(
          what
              + " failed ("
              + e.getMessage()
              + "); once that is mended, the next 'edith apply' finishes it");
    }
    if (!happened) {
      throw failure;
    }
  }

  /** Starts a step that Ctrl-C prevents. */
  private void begin(String next) throws IOException {
    proceed(next);
    context.cancellation().check();
  }

  private void proceed(String next) throws IOException {
    step = next;
    context.before(next);
  }
}
