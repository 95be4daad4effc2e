package dev.edith.git.transaction;

import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.config.RepoPaths;
import dev.edith.git.index.Index;
import dev.edith.git.status.RepoSnapshot;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a repository from one state to the next, or leaves it as it was. The order is: the journal,
 * the index's lock, the files, the hooks, the refs' locks, and then the one step that decides,
 * which moves the first ref. {@link Recovery} can settle it from any point in between.
 */
public final class Transaction {
  private static final String LAST_STEP = "remove the journal";

  private final Repo repo;
  private final WriteContext context;
  private final GitLocks locks;
  private final DiskWriter writer;
  private Journal journal;
  private boolean deciding;
  private boolean hooksRan;
  private String step = "";

  private Transaction(Repo repo, WriteContext context, Journal journal) {
    this.repo = repo;
    this.context = context;
    this.journal = journal;
    this.writer = journal.writer(repo);
    this.locks = new GitLocks(repo, journal.token());
  }

  /** Changes the work tree alone. */
  static void write(Repo repo, DiskEdits edits, WriteContext context) {
    Journal journal = new Journal(Journal.newToken(), Journal.NO_COMMIT, edits, List.of());
    new Transaction(repo, context, journal).run(Transaction::writeFiles);
  }

  /** Changes the work tree, the index and the refs. The new objects are in the snapshot's graph. */
  public static void commit(
      RepoSnapshot base,
      DiskEdits edits,
      RepoUpdate update,
      TransactionHooks hooks,
      WriteContext context) {
    String needsGit = needsGit(base, update, hooks);
    if (needsGit != null) {
      base.repo.programs(context.cancellation()).requireGit(needsGit);
    }
    String head = base.commit.isEmpty() ? Journal.UNBORN : base.commit;
    Journal journal = new Journal(Journal.newToken(), head, edits, update.moves());
    new Transaction(base.repo, context, journal).run(it -> it.writeCommit(base, update, hooks));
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

  private void writeFiles() {
    writer.write(context, true);
    deciding = true;
  }

  private void writeCommit(RepoSnapshot base, RepoUpdate planned, TransactionHooks hooks)
      throws IOException {
    RepoUpdate update = planned;
    begin("lock the index");
    locks.lockIndex();
    Index index = currentIndex(base, update);
    begin("store the objects");
    base.graph.flush();
    writer.write(context, false);
    if (hooks.runBeforeCommit()) {
      begin("run the hooks");
      hooksRan = true;
      update = hooks.beforeCommit();
      journal = new Journal(journal.token(), journal.base(), journal.edits(), update.moves());
      begin("store the objects");
      base.graph.flush();
      begin("write the journal");
      journal.save(repo);
    }
    List<RefMove> moves = journal.moves();
    begin("write the index");

    Path prepared =
        TransactionDir.prepareIndex(base, index, update.staged(), !update.matchesFiles());
    String needsGit = needsGit(base, update, hooks);
    begin("lock the refs");
    locks.lockRefs(needsGit == null ? moves : List.of());
    requireUnmoved(base, moves);
    begin("move the first ref");
    deciding = true;
    if (needsGit == null) {
      for (RefMove move : moves) {
        proceed("move " + move.name());
        locks.move(move);
        proceed("write the reflog");
        locks.log(move);
      }
    } else if (!moves.isEmpty()) {
      proceed("move " + moves.get(0).name());
      moveByGit(needsGit, moves, hooks.watchRefs());
    }
    proceed("replace the index");
    TransactionDir.installIndex(repo, prepared);
  }

  /** The reason, if there is one, why git must move the refs. */
  private static @Nullable String needsGit(
      RepoSnapshot base, RepoUpdate update, TransactionHooks hooks) {
    boolean logsTags = GitLocks.reflogMode(base.repo).equals("always");
    for (RefMove move : update.moves()) {
      if (move.isTag() && logsTags) {
        return "a tag under core.logAllRefUpdates = always";
      }
    }
    return needsGit(base, hooks.watchRefs());
  }

  /** The reason, if there is one, why git must move the branch. It logs one commit at a time. */
  public static @Nullable String needsGit(RepoSnapshot base, boolean hasRefHook) {
    if (base.repo.refsNeedGit() != null) {
      return base.repo.refsNeedGit();
    }
    if (hasRefHook) {
      return "the reference-transaction hook";
    }
    try {
      String head = RepoPaths.firstLine(base.repo.layout().gitDir().resolve("HEAD"));
      boolean plain =
          base.branch.equals("HEAD")
              || (base.branch.startsWith("refs/heads/") && head.equals("ref: " + base.branch));
      return plain ? null : "a HEAD that does not point straight to a branch";
    } catch (IOException e) {
      throw Problem.io("read HEAD", e);
    }
  }

  private void moveByGit(String needs, List<RefMove> moves, boolean hasHook) {
    Subprocess.Exit exit = UpdateRef.run(repo.programs(context.cancellation()), needs, moves);
    String failure = "git did not move " + moves.get(0).name();
    exit.orThrow(
        hasHook ? Problem.Kind.HOOK : Problem.Kind.BLOCKED,
        hasHook ? failure + ", which the reference-transaction hook may refuse" : failure);
    exit.errorLines().forEach(context.output());
  }

  /** The plan was made without git's locks, so what it rests on is checked again under them. */
  private Index currentIndex(RepoSnapshot base, RepoUpdate update) throws IOException {
    Index index = base.index.isCurrent() ? base.index : Index.of(repo);
    RepoSnapshot.requireIdle(repo, index);
    base.requireSameHead();
    for (String path : update.staged().keySet()) {
      if (!Objects.equals(index.treeEntry(path), base.index.treeEntry(path))) {
        throw new Problem(Problem.Kind.REFUSED, path + " was staged while edith worked")
            .inFile(path)
            .hint("Commit or stash it, then apply the patch again.");
      }
    }
    return index;
  }

  private void requireUnmoved(RepoSnapshot base, List<RefMove> moves) {
    base.requireSameHead();
    for (RefMove move : moves) {
      if (move.isTag() && !repo.store().ref(move.name()).orElse("").equals(move.from())) {
        throw new Problem(Problem.Kind.BLOCKED, move.name() + " changed meanwhile");
      }
    }
  }

  /** Returns only if the transaction has happened after all. */
  private void settle(RuntimeException failure) {
    Recovery recovery = new Recovery(repo, journal, writer, context);
    boolean happened = false;
    try {
      happened =
          deciding && (journal.moves().isEmpty() ? step.equals(LAST_STEP) : recovery.hasHappened());
      if (happened) {
        recovery.complete();
      } else {
        recovery.undo(hooksRan);
      }
    } catch (IOException | Problem e) {
      context.warn(
          (happened ? "the patch is applied, but tidying up" : "rolling back")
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
    context.cancellation().check();
    proceed(next);
  }

  private void proceed(String next) throws IOException {
    step = next;
    context.before(next);
  }
}
