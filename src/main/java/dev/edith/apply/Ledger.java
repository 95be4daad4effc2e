package dev.edith.apply;

import dev.edith.change.CommitSummary;
import dev.edith.change.FileChange;
import dev.edith.git.commit.RepoLock;
import dev.edith.git.commit.WriteContext;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps account of an apply: for the listener, the repository's log and the outcome. */
final class Ledger {
  /** What a patch does, once it lands. */
  record Effect(
      String name,
      List<String> log,
      List<Warning> warnings,
      List<FileChange> changes,
      boolean commits,
      boolean skipped) {}

  final WriteContext context;
  private final ApplyListener listener;
  private final List<Applied.Done> done = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();

  Ledger(ApplyListener listener, Cancellation cancellation, WriteContext.Checkpoint checkpoint) {
    this.listener = listener;
    this.context = new WriteContext(cancellation, this::warn, listener::progress, checkpoint);
  }

  void previewed(Effect effect) {
    add(effect, effect.changes(), null);
  }

  /** Records patches that are now on the disk, with their commits in order. */
  void landed(List<Effect> effects, List<CommitSummary> commits, @Nullable RepoLock lock) {
    Iterator<CommitSummary> next = commits.iterator();
    List<String> log = new ArrayList<>();
    String now = Instant.ofEpochSecond(System.currentTimeMillis() / 1000).toString();
    for (Effect effect : effects) {
      CommitSummary commit = effect.commits() && next.hasNext() ? next.next() : null;
      String without = effect.skipped() ? "already applied" : "no commit";
      String result = commit == null ? without : commit.id() + " " + commit.subject();
      log.add("# " + now + " " + effect.name() + ": " + result);
      log.addAll(effect.log());
      add(effect, List.of(), commit);
    }
    if (lock != null) {
      lock.log(log);
    }
  }

  /** Does the work of applying {@code all}, and tells how far that came. */
  Applied outcome(List<Applied.Stop> all, Runnable work) {
    Problem failure = null;
    try {
      work.run();
    } catch (Problem problem) {
      failure = problem;
    }
    Applied.Stop stop = done.size() < all.size() ? all.get(done.size()) : null;
    return new Applied(done, all.size(), stop, warnings, failure, List.of());
  }

  private void add(Effect effect, List<FileChange> preview, @Nullable CommitSummary commit) {
    effect.warnings().forEach(this::warn);
    List<String> files = effect.changes().stream().map(change -> change.path().toString()).toList();
    Applied.Done patch =
        new Applied.Done(effect.name(), effect.log(), files, preview, commit, effect.skipped());
    done.add(patch);
    listener.done(patch);
  }

  private void warn(Warning warning) {
    warnings.add(warning);
    listener.warning(warning);
  }
}
