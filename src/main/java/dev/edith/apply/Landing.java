package dev.edith.apply;

import dev.edith.change.FileChange;
import dev.edith.change.LogLine;
import dev.edith.change.Metadata;
import dev.edith.git.Repo;
import dev.edith.git.commit.CommitPlan;
import dev.edith.git.commit.RepoLock;
import dev.edith.git.commit.WriteContext;
import dev.edith.process.Cancellation;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;

/** Commits patches that have passed their tests in a working copy, as {@code apply} would. */
public final class Landing {
  /** A patch that passed, with its changes to HEAD and the patches before it. */
  public record Tested(Metadata metadata, List<FileChange> changes, List<LogLine> log) {
    private Ledger.Effect addTo(CommitPlan plan) {
      boolean commits = plan.commit(changes, metadata, false);
      List<String> lines = log.stream().map(LogLine::toString).toList();
      return new Ledger.Effect("run --commit", lines, List.of(), changes, commits, false);
    }
  }

  /**
   * Refuses, before time is spent on tests, if patches with this metadata could not land: there is
   * no identity, or the repository is locked or in mid-merge. It writes nothing.
   */
  public static void preflight(Repo repo, List<Metadata> patches) {
    if (RepoLock.isSettled(repo)) {
      Ledger ledger = new Ledger(line -> {}, new Cancellation(), WriteContext.Checkpoint.NONE);
      CommitPlan unused = new CommitPlan(repo, CommitPlan.Purpose.CHECK, ledger.context);
    }
    patches.forEach(metadata -> CommitPlan.requireIdentity(repo, metadata));
  }

  /**
   * Lands the patches in order, one commit each, in an unbroken line. Nothing lands if HEAD is not
   * {@code head} (empty for an unborn branch), or if any of them touches uncommitted work. The
   * outcome holds the problem.
   */
  public static Applied land(
      Repo repo, String head, List<Tested> patches, ApplyListener listener, Cancellation stop) {
    Ledger ledger = new Ledger(listener, stop, WriteContext.Checkpoint.NONE);
    return ledger.outcome(List.of(), () -> land(repo, head, patches, ledger));
  }

  private static void land(Repo repo, String head, List<Tested> patches, Ledger ledger) {
    try (RepoLock lock = new RepoLock(repo, ledger.context)) {
      CommitPlan rehearsal = new CommitPlan(repo, CommitPlan.Purpose.CHECK, ledger.context);
      rehearsal.base.requireHead(head);
      patches.forEach(patch -> patch.addTo(rehearsal));
      String tip = head;
      for (Iterator<Tested> rest = patches.iterator(); rest.hasNext(); ) {
        ledger.context.cancellation().check();
        CommitPlan plan = new CommitPlan(repo, CommitPlan.Purpose.COMMIT_TESTED, ledger.context);
        plan.base.requireHead(tip);
        List<Ledger.Effect> effects = new ArrayList<>();
        do {
          effects.add(rest.next().addTo(plan));
        } while (rest.hasNext() && !plan.isFull());
        plan.land();
        ledger.landed(effects, plan.commits(), lock);
        for (var commit : plan.commits()) {
          tip = Objects.requireNonNull(commit.id());
        }
      }
    }
  }
}
