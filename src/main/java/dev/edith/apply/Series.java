package dev.edith.apply;

import dev.edith.change.CommitSummary;
import dev.edith.git.Repo;
import dev.edith.git.commit.CommitPlan;
import dev.edith.git.transaction.RepoLock;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Commits steps in order, and stops at the first that fails. Steps that nothing needs to see one by
 * one share a transaction, which is what makes a long series fast.
 */
final class Series {
  private final Repo repo;
  private final RepoLock lock;
  private final Ledger ledger;
  private final CommitPlan.Purpose purpose;
  private final @Nullable Verifier verifier;
  private @Nullable String expectedHead;
  private boolean shares;

  /** With an {@code expectedHead}, the commits form an unbroken line on top of it. */
  Series(
      Repo repo,
      RepoLock lock,
      Ledger ledger,
      @Nullable Verifier verifier,
      @Nullable String expectedHead) {
    this.repo = repo;
    this.lock = lock;
    this.ledger = ledger;
    this.verifier = verifier;
    this.expectedHead = expectedHead;
    boolean tested = verifier != null || expectedHead != null;
    this.purpose = tested ? CommitPlan.Purpose.COMMIT_TESTED : CommitPlan.Purpose.COMMIT;
    this.shares = verifier == null;
  }

  void land(List<? extends SeriesStep> steps) {
    for (int next = 0; next < steps.size(); ) {
      next += landSome(steps.subList(next, steps.size()));
    }
  }

  /** Returns how many steps have landed. */
  private int landSome(List<? extends SeriesStep> steps) {
    CommitPlan plan = new CommitPlan(repo, purpose, ledger.context());
    if (expectedHead != null) {
      plan.requireHead(expectedHead);
    }
    List<SeriesStep.Effect> effects = new ArrayList<>();
    Problem misfit = null;
    try {
      do {
        ledger.context().cancellation().check();
        effects.add(steps.get(effects.size()).addTo(plan));
      } while (effects.size() < steps.size() && mayJoin(steps, effects.size(), plan));
    } catch (Problem problem) {
      if (effects.isEmpty()) {
        throw problem;
      }
      misfit = problem;
    }
    if (verifier != null && !effects.get(0).changes().isEmpty()) {
      Verifier tests = verifier;
      lock.pauseFor(
          () ->
              tests.require(effects.get(0).name(), plan.head(), List.of(), plan.files().changes()));
    }
    if (!carryOut(plan, effects)) {
      return 0;
    }
    if (misfit != null) {
      throw misfit;
    }
    return effects.size();
  }

  private boolean mayJoin(List<? extends SeriesStep> steps, int next, CommitPlan plan) {
    return shares
        && !plan.isFull()
        && !steps.get(0).standsAlone()
        && !steps.get(next).standsAlone();
  }

  /** Returns false if the steps are to be tried again singly, to find the one that fails. */
  private boolean carryOut(CommitPlan plan, List<SeriesStep.Effect> effects) {
    try {
      plan.land();
    } catch (Problem problem) {
      if (effects.size() == 1 || problem.kind() != Problem.Kind.IO || !RepoLock.isSettled(repo)) {
        throw problem;
      }
      shares = false;
      return false;
    }
    List<CommitSummary> commits = plan.commits();
    if (expectedHead != null && !commits.isEmpty()) {
      expectedHead = commits.get(commits.size() - 1).id();
    }
    ledger.landed(effects, commits, lock);
    return true;
  }
}
