package dev.edith.git.commit;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.GitProcess;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.RepoSnapshot;
import dev.edith.git.TreeEntry;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.commons.io.function.IOPredicate;

/**
 * Settles a transaction that stopped midway, by its journal and what is on the disk: it is
 * completed if its first ref has moved, left alone if the user has worked on since, and undone
 * otherwise. Recovery is idempotent, so it may itself be interrupted.
 */
record Recovery(Repo repo, Journal journal, DiskWriter writer, WriteContext context) {
  /** Settles what a dead process has left, if anything. The caller holds the {@link RepoLock}. */
  static void afterCrash(Repo repo, WriteContext context) {
    try {
      if (Files.exists(Journal.file(repo))) {
        Journal journal = Journal.read(Journal.file(repo));
        Recovery recovery = new Recovery(repo, journal, journal.writer(repo).resumed(), context);
        recovery.awaitOrphan();
        boolean happened = recovery.hasHappened();
        String outcome = "it has now been " + (happened ? "completed" : "undone");
        if (happened) {
          recovery.complete();
        } else if (!recovery.hasMovedOn()) {
          recovery.undo(false, recovery.writer::isNewer);
        } else if (recovery.abandon()) {
          outcome = "the repository has moved on since, so its files are left as they are";
        }
        context.warn("an earlier apply was interrupted; " + outcome);
      }
      TransactionDir.remove(repo);
    } catch (IOException e) {
      throw Problem.io("recover from an interrupted apply", e);
    }
  }

  /** Makes sure that no git of the dead process can still move a ref, by taking its lock. */
  private void awaitOrphan() throws IOException {
    if (journal.commits()) {
      repo.requireGit("recovering from an interrupted commit");
    }
    locks().unlockRefs(journal.moves());
    if (!journal.moves().isEmpty()) {
      String name = journal.moves().get(0).name();
      String now = repo.ref(name).orElse("");
      GitProcess git = git().setting("core.hooksPath", "/dev/null");
      RefMove stay = new RefMove(name, now, now, "");
      try (RefTransaction fence = new RefTransaction(repo, git, name)) {
        fence.prepare(List.of(stay), Problem.Kind.BLOCKED, "another git may be moving " + name);
      }
    }
  }

  boolean hasHappened() {
    if (journal.moves().isEmpty()) {
      return !journal.commits() && writer.isComplete();
    }
    RefMove first = journal.moves().get(0);
    String now = repo.ref(first.name()).orElse("");
    if (first.isTag() || now.equals(first.from())) {
      return now.equals(first.to());
    }
    // The user may have gone on committing.
    return repo.reader().answer("merge-base", "--is-ancestor", first.to(), now).isPresent();
  }

  void complete() throws IOException {
    List<RefMove> moves = journal.moves();
    if (moves.isEmpty()) {
      writer.removeEmptiedFolders();
    } else {
      boolean untouched = locks().holdsIndex();
      locks().lockIndex();
      try (RefTransaction refs = new RefTransaction(repo, git(), repo.headRef())) {
        refs.catchUp(moves.subList(1, moves.size()));
      }
      RepoSnapshot now = snapshot();
      if (moves.stream().anyMatch(move -> !move.isTag() && move.to().equals(now.commit))) {
        CommitTree old = now.graph.treeOf(journal.base().replace(Journal.UNBORN, ""));
        Map<String, TreeEntry> entries = old.editsTo(now.tree);
        // What the user has staged since stays.
        entries.keySet().removeIf(it -> !untouched && !now.index.get(it).equals(old.entry(it)));
        stage(now, entries);
      }
    }
    close();
  }

  /** Whether someone has worked with Git here since the journal was written. */
  private boolean hasMovedOn() throws IOException {
    if (journal.commits()) {
      // The lock on the index is taken before the first file is written, and git cannot go on until
      // it is removed.
      return !locks().holdsIndex() || !repo.head().orElse(Journal.UNBORN).equals(journal.base());
    }
    FileTime written = Files.getLastModifiedTime(Journal.file(repo));
    for (String name : List.of("HEAD", "logs/HEAD", "reftable/tables.list")) {
      Path file = repo.layout().gitDir().resolve(name);
      if (Files.exists(file) && Files.getLastModifiedTime(file).compareTo(written) > 0) {
        return true;
      }
    }
    return false;
  }

  /** Ends the transaction without touching a file, and says whether any is not as it was before. */
  private boolean abandon() throws IOException {
    List<FileChange> left = writer.abandon();
    reportLeft(left, " is not as it was before that apply");
    close();
    return !left.isEmpty();
  }

  /**
   * Puts the files back, but for those that have been changed since.
   *
   * @param hooksRan whether a file that differs is, in all likelihood, a hook's doing
   */
  void undo(boolean hooksRan, Predicate<TreePath> spared) throws IOException {
    IOPredicate<TreePath> overrule = path -> hooksRan && saveHooksVersion(path);
    reportLeft(writer.undo(overrule, spared), " has been changed since, and is left as it is");
    try {
      if (journal.commits() && locks().holdsIndex()) {
        // Restored files have new mtimes.
        stage(snapshot(), Map.of());
      }
    } catch (IOException | Problem e) {
      // The next 'git status' refreshes the index too.
    }
    close();
  }

  private void reportLeft(List<FileChange> left, String state) throws IOException {
    for (FileChange change : left) {
      // A commit's files were clean, so Git has their old content.
      Entry lost = journal.commits() ? null : change.before();
      String copy = lost == null ? "" : "; what it held before is in " + save(change.path(), lost);
      context.warn(change.path() + state + copy);
    }
  }

  /** Ends the transaction. The journal outlives the locks that it accounts for. */
  void close() throws IOException {
    locks().unlockIndex();
    Files.deleteIfExists(Journal.file(repo));
    TransactionDir.remove(repo);
  }

  private GitLocks locks() {
    return new GitLocks(repo, journal.token());
  }

  /** Cleaning up goes on after Ctrl-C. */
  private GitProcess git() {
    return repo.programs(new Cancellation());
  }

  private RepoSnapshot snapshot() {
    return new RepoSnapshot(repo, new Cancellation(), "recovering", false);
  }

  private void stage(RepoSnapshot now, Map<String, TreeEntry> entries) throws IOException {
    TransactionDir.prepareIndex(now, entries);
    TransactionDir.installIndex(repo);
  }

  private boolean saveHooksVersion(TreePath path) throws IOException {
    Entry found = new FolderTree(repo.root()).find(path);
    if (found != null) {
      context.warn(path + " changed while the hooks ran; that version is in " + save(path, found));
    }
    return true;
  }

  private Path save(TreePath path, Entry entry) throws IOException {
    return SavedCopies.of(repo, repo.environment()).save(path, entry);
  }
}
