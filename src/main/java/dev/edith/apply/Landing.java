package dev.edith.apply;

import dev.edith.change.FileChange;
import dev.edith.change.LogLine;
import dev.edith.change.Metadata;
import dev.edith.git.Repo;
import dev.edith.git.commit.CommitPlan;
import dev.edith.git.transaction.RepoLock;
import dev.edith.git.transaction.WriteContext;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.util.List;

/** Commits patches that have passed their tests in a working copy, as {@code apply} would. */
public final class Landing {
  /**
   * A patch that passed.
   *
   * @param changes as they were made in a checkout of HEAD and the patches before this one
   */
  public record Tested(Metadata metadata, List<FileChange> changes, List<LogLine> log) {}

  private record TestedStep(String name, Tested patch) implements SeriesStep {
    @Override
    public Effect addTo(CommitPlan plan) {
      boolean commits = plan.commit(patch.changes(), patch.metadata(), false);
      List<String> log = PatchStep.spelled(patch.log());
      return new Effect(name, log, List.of(), patch.changes(), commits, false);
    }
  }

  private Landing() {}

  /**
   * Refuses, before time is spent on tests, if patches with this metadata could not land: there is
   * no identity, or the repository is locked or in mid-merge. It writes nothing.
   */
  public static void preflight(Repo repo, List<Metadata> patches) {
    if (RepoLock.isSettled(repo)) {
      Ledger ledger =
          new Ledger(ApplyListener.NONE, new Cancellation(), WriteContext.Checkpoint.NONE);
      CommitPlan unused = new CommitPlan(repo, CommitPlan.Purpose.CHECK, ledger.context());
    }
    patches.forEach(metadata -> CommitPlan.requireIdentity(repo, metadata));
  }

  /**
   * Lands the patches in order, one commit each. Nothing lands if HEAD is not {@code expectedHead}
   * (empty for an unborn branch), or if any of them touches uncommitted work. The outcome holds the
   * problem; {@code done().get(i)} belongs to {@code patches.get(i)}.
   */
  public static Applied land(
      Repo repo,
      String expectedHead,
      List<Tested> patches,
      ApplyListener listener,
      Cancellation cancellation) {
    Ledger ledger = new Ledger(listener, cancellation, WriteContext.Checkpoint.NONE);
    if (patches.isEmpty()) {
      return ledger.close(List.of(), null);
    }
    List<TestedStep> steps =
        patches.stream().map(patch -> new TestedStep("run --commit", patch)).toList();
    List<Applied.Stop> all =
        steps.stream().map(step -> new Applied.Stop(step.name(), null)).toList();
    try (RepoLock lock = RepoLock.take(repo, ledger.context())) {
      CommitPlan rehearsal = new CommitPlan(repo, CommitPlan.Purpose.CHECK, ledger.context());
      rehearsal.requireHead(expectedHead);
      for (SeriesStep step : steps) {
        step.addTo(rehearsal);
      }
      new Series(repo, lock, ledger, null, expectedHead).land(steps);
      return ledger.close(all, null);
    } catch (Problem problem) {
      return ledger.close(all, problem);
    }
  }
}
