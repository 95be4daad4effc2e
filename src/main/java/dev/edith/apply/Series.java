package dev.edith.apply;

import dev.edith.change.CommitSummary;
import dev.edith.change.Draft;
import dev.edith.change.FileChange;
import dev.edith.git.Index;
import dev.edith.git.Repo;
import dev.edith.git.WorkTree;
import dev.edith.git.commit.CommitPlan;
import dev.edith.git.commit.CommitPlan.Purpose;
import dev.edith.git.commit.Push;
import dev.edith.git.commit.RepoLock;
import dev.edith.git.commit.Transaction;
import dev.edith.git.commit.WriteContext;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies patches in order to a repository or, without commits, to any folder, and stops at the
 * first that fails. Patches that nothing needs to see one by one share a transaction, which is what
 * makes a long series fast.
 */
final class Series {
  /** Changes that are not yet written, with their commits if any are asked for. */
  private record Batch(WorkTree base, Draft files, @Nullable CommitPlan plan) {
    Batch(WorkTree base) {
      this(base, Draft.forCommit(base), null);
    }
  }

  final Path root;
  final @Nullable Repo repo;
  final LandedPatches landed;
  private final Request request;
  private final Ledger ledger;
  private final WriteContext context;
  private boolean shares;
  private boolean committed;

  /** A check writes nothing, so all its patches lie on one batch. */
  private @Nullable Batch rehearsal;

  Series(Path root, @Nullable Repo repo, Request request, Ledger ledger) {
    this.root = root;
    this.repo = repo;
    this.request = request;
    this.ledger = ledger;
    context = ledger.context;
    landed = new LandedPatches(repo, !request.check(), context);
    shares = request.verification() == null;
  }

  void apply(List<PatchStep> steps) {
    Verifier verifier = Verifier.of(root, repo, request, context);
    try (RepoLock lock = repo == null || request.check() ? null : lock(repo)) {
      for (int next = 0; next < steps.size(); ) {
        Batch batch = rehearsal != null ? rehearsal : begin(lock != null);
        rehearsal = request.check() ? batch : null;
        next += applySome(steps.subList(next, steps.size()), batch, verifier, lock);
      }
    }
  }

  void push() {
    if (committed && repo != null) {
      context.output().accept("pushed to " + Push.currentBranch(repo, context.cancellation()));
    }
  }

  void close() {
    if (repo != null) {
      repo.close();
    }
  }

  private @Nullable RepoLock lock(Repo target) {
    if (request.commit()) {
      target.requireGit("committing");
    } else if (!RepoLock.isPossible(target)) {
      context.warn("the Git directory is read-only, so no journal is kept");
      return null;
    }
    return new RepoLock(target, context);
  }

  private Batch begin(boolean locked) {
    if (repo == null) {
      return new Batch(new WorkTree(root));
    }
    if (!locked) {
      RepoLock.requireSettled(repo);
    }
    if (!request.commit()) {
      return new Batch(new WorkTree(repo, new Index(repo.reader())));
    }
    Purpose purpose = request.verification() == null ? Purpose.COMMIT : Purpose.COMMIT_TESTED;
    CommitPlan plan = new CommitPlan(repo, request.check() ? Purpose.CHECK : purpose, context);
    return new Batch(plan.base.files, plan.files(), plan);
  }

  /** Returns how many steps are done: none if they must be tried singly, to find one that fails. */
  private int applySome(
      List<PatchStep> steps, Batch batch, @Nullable Verifier verifier, @Nullable RepoLock lock) {
    CommitPlan plan = batch.plan();
    List<FileChange> earlier = verifier == null ? List.of() : batch.files().changes();
    List<Ledger.Effect> effects = new ArrayList<>();
    Problem misfit = null;
    try {
      do {
        context.cancellation().check();
        effects.add(steps.get(effects.size()).addTo(batch.files(), plan));
      } while (effects.size() < steps.size() && mayJoin(steps, effects.size(), plan));
    } catch (Problem problem) {
      if (effects.isEmpty()) {
        throw problem;
      }
      misfit = problem;
    }
    if (verifier != null && !effects.get(0).changes().isEmpty()) {
      String base = plan == null ? null : plan.base.commit;
      Consumer<Runnable> unlocked = lock == null ? Runnable::run : lock::pauseFor;
      unlocked.accept(
          () -> verifier.require(steps.get(0).name(), base, earlier, batch.files().changes()));
    }
    if (request.check()) {
      effects.forEach(ledger::previewed);
    } else if (plan == null) {
      Repo journaled = lock == null ? null : repo;
      Transaction.write(
          batch.base(), batch.files().changes(), journaled, request.environment(), context);
      ledger.landed(effects, List.of(), lock);
    } else if (!land(plan, effects, lock)) {
      shares = false;
      return 0;
    }
    if (misfit != null) {
      throw misfit;
    }
    return effects.size();
  }

  private boolean mayJoin(List<PatchStep> steps, int next, @Nullable CommitPlan plan) {
    return shares
        && (plan == null || !plan.isFull())
        && !steps.get(0).standsAlone()
        && !steps.get(next).standsAlone();
  }

  private boolean land(CommitPlan plan, List<Ledger.Effect> effects, @Nullable RepoLock lock) {
    try {
      plan.land();
    } catch (Problem problem) {
      boolean undone =
          problem.kind() == Problem.Kind.IO && repo != null && RepoLock.isSettled(repo);
      if (undone && effects.size() > 1) {
        return false;
      }
      throw problem;
    }
    List<CommitSummary> commits = plan.commits();
    committed |= !commits.isEmpty();
    ledger.landed(effects, commits, lock);
    return true;
  }
}
