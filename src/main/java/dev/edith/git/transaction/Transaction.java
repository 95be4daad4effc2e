package dev.edith.git.transaction;

import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.commit.CommitPlan;
import dev.edith.git.index.Index;
import dev.edith.git.status.RepoSnapshot;
import dev.edith.git.status.WorkTree;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes a repository from one state to the next, or leaves it as it was. The order is: the journal,
 * the index's lock, the files, the hooks, the refs' locks, and then the one step that decides,
 * which moves the first ref. {@link Recovery} can settle it from any point in between.
 */
public final class Transaction {
  private static final String LAST_STEP = "remove the journal";

  private final Repo repo;
  private final WriteContext supervision;
  private final GitLocks locks;
  private final DiskWriter writer;
  private Journal journal;
  private boolean deciding;
  private boolean hooksRan;
  private String step = "";

  private Transaction(Repo repo, WriteContext supervision, Journal journal) {
    this.repo = repo;
    this.supervision = supervision;
    this.journal = journal;
    this.writer = journal.writer(repo);
    this.locks = new GitLocks(repo, journal.token());
  }

  /** Changes the work tree alone. */
  static void write(Repo repo, DiskEdits edits, WriteContext supervision) {
    Journal journal = new Journal(Journal.newToken(), Journal.NO_COMMIT, edits, List.of());
    new Transaction(repo, supervision, journal).run(null);
  }

  /** Changes the work tree, the index and the refs as planned. */
  public static void commit(CommitPlan plan, DiskEdits edits, WriteContext supervision) {
    String base = plan.base().commit.isEmpty() ? Journal.UNBORN : plan.base().commit;
    List<RefMove> moves = plan.awaitsHooks() ? List.of() : plan.moves();
    Journal journal = new Journal(Journal.newToken(), base, edits, moves);
    new Transaction(plan.base().repo, supervision, journal).run(plan);
  }

  /**
   * Writes the index with these entries set, beside the real one.
   *
   * @param doubt whether the files may hold something else than the items
   */
  static Path prepareIndex(
      RepoSnapshot base, Index index, Map<String, @Nullable TreeEntry> items, boolean doubt)
      throws IOException {
    WorkTree files = new WorkTree(base.repo, index);
    for (Map.Entry<String, @Nullable TreeEntry> each : items.entrySet()) {
      TreePath path = TreePath.of(each.getKey());
      TreeEntry item = each.getValue();
      index.set(each.getKey(), item, null);
      if (item != null && item.mode() != TreeEntry.GITLINK) {
        Entry found = doubt ? files.find(path) : null;
        if (!doubt || (found != null && base.conversion.matches(path, found, item))) {
          index.set(each.getKey(), item, path.under(base.repo.root()));
        }
      }
    }
    Path prepared = TransactionDir.of(base.repo).resolve("index");
    index.writeTo(prepared);
    return prepared;
  }

  private void run(@Nullable CommitPlan plan) {
    try {
      begin("write the journal");
      journal.save(repo);
      if (plan == null) {
        writer.write(supervision, true);
        deciding = true;
      } else {
        commit(plan);
      }
      proceed(LAST_STEP);
      new Recovery(repo, journal, writer, supervision).close();
    } catch (IOException e) {
      settle(Problem.io(step, e));
    } catch (RuntimeException e) {
      settle(e);
    } catch (OutOfMemoryError e) {
      settle(new Problem(Problem.Kind.IO, "out of memory"));
    }
  }

  private void commit(CommitPlan plan) throws IOException {
    begin("lock the index");
    locks.lockIndex();
    Index index = currentIndex(plan);
    begin("store the objects");
    plan.base().graph.flush();
    writer.write(supervision, false);
    if (plan.awaitsHooks()) {
      begin("run the hooks");
      hooksRan = true;
      plan.consultHooks();
      journal = new Journal(journal.token(), journal.base(), journal.edits(), plan.moves());
      begin("store the objects");
      plan.base().graph.flush();
      begin("write the journal");
      journal.save(repo);
    }
    List<RefMove> moves = journal.moves();
    begin("write the index");
    boolean doubt = hooksRan || plan.takesCurrentChanges();
    Path prepared = prepareIndex(plan.base(), index, plan.staged(), doubt);
    begin("lock the refs");
    locks.lockRefs(moves);
    requireUnmoved(plan.base(), moves);
    try {
      plan.hooks().onRefs("prepared", moves);
      begin("move the first ref");
    } catch (Problem | IOException e) {
      plan.hooks().onRefs("aborted", moves);
      throw e;
    }
    deciding = true;
    for (RefMove move : moves) {
      proceed("move " + move.name());
      locks.move(move);
      proceed("write the reflog");
      locks.log(move);
    }
    proceed("replace the index");
    TransactionDir.install(prepared, repo.layout().index());
  }

  /** The plan was made without git's locks, so what it rests on is checked again under them. */
  private Index currentIndex(CommitPlan plan) throws IOException {
    RepoSnapshot base = plan.base();
    Index index = base.index.isCurrent() ? base.index : Index.of(repo);
    RepoSnapshot.requireIdle(repo, index);
    base.requireSameHead();
    for (String path : plan.staged().keySet()) {
      if (!Objects.equals(index.item(path), base.index.item(path))) {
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
    Recovery recovery = new Recovery(repo, journal, writer, supervision);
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
      supervision.warn(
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
    supervision.cancellation().check();
    proceed(next);
  }

  private void proceed(String next) throws IOException {
    step = next;
    supervision.before(next);
  }
}
