package dev.edith.run;

import dev.edith.apply.Proof;
import dev.edith.apply.ReadWatch;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.engine.Workers;
import dev.edith.git.transaction.WriteContext;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunOptions.MutationDemands;
import dev.edith.run.plan.Stage;
import dev.edith.run.proof.MutationProof;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.WorkingCopy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a test has really tried its {@code patch*} sections: whether it saw and read
 * just what they hold, and under {@code --mutate} whether it catches their mutants.
 */
final class TrialCheck {
  private final Session session;
  private final Step.Test test;
  private final Workers workers;
  private final WorkingCopy copy;
  private final Map<TreePath, @Nullable Entry> after = new LinkedHashMap<>();
  private final ReadWatch reads;

  /** A file of the patches that something else had changed when the test's command started. */
  @Nullable TreePath altered;

  TrialCheck(Session session, Step.Test test, List<Stage.OnTrial> patches, Workers workers) {
    this.session = session;
    this.test = test;
    this.workers = workers;
    copy = workers.original();
    List<FileChange> changes = patches.stream().flatMap(each -> each.changes().stream()).toList();
    for (FileChange change : changes) {
      TreePath path = change.path();
      Entry before = after.containsKey(path) ? after.get(path) : copy.layers().kept(path);
      altered = Objects.equals(before, change.before()) ? altered : path;
      after.put(path, change.after());
    }
    reads = new ReadWatch(copy, changes);
  }

  /** To be called after any build, as the test's command starts. */
  void begin() {
    reads.ignoring(() -> altered = altered != null ? altered : copy.layers().firstUnlike(after));
  }

  /**
   * The last word on a test that has passed.
   *
   * @param passesAgain repeats it, if need be
   * @param ran the settings of all commands so far
   */
  Judgement end(Judgement passed, BooleanSupplier passesAgain, Set<Setup> ran) {
    List<TreePath> unread = reads.unread(passesAgain);
    TreePath rewritten = copy.layers().firstUnlike(after);
    if (altered == null && rewritten != null) {
      String doubt = ", so it may not have tested the patch as that is committed";
      warn("the command rewrote " + rewritten + doubt);
    }
    if (!unread.isEmpty()) {
      warn(ReadWatch.warning(unread));
    }
    MutationDemands demands = session.options().mutation;
    try {
      if (demands != null) {
        requireCatches(new MutationProof(demands), ran);
      }
      return passed;
    } catch (Problem problem) {
      if (problem.kind() != Problem.Kind.VERIFICATION) {
        throw problem;
      }
      String findings =
          problem.others().stream().map(Problem::render).collect(Collectors.joining("\n"));
      return new Judgement(Status.FAILED, problem.render(), findings, passed.duration());
    }
  }

  private void requireCatches(MutationProof proof, Set<Setup> ran) {

    RunOptions options = session.options();
    Setup setup = test.setup();
    List<FileChange> changes = copy.layers().onTop();
    var context =
        new WriteContext(
            options.cancellation,
            session.collector()::warn,
            session.listener()::note,
            WriteContext.Checkpoint.NONE);
    Sandbox sandbox = options.sandbox(setup);
    var patch =
        new Proof.Candidate(
            "the patch", setup.input(), changes, setup, sandbox, options.environment, context);
    proof.screen(patch);
    try (Workers own = session.newWorkers(copy, workers.numbers())) {
      // What only this command has left is the output of a baseline, and no mutant may find it.
      proof.check(patch, own, ran.size() == 1 ? copy.keptFiles() : path -> true);
    }
  }

  private void warn(String message) {
    session.collector().warn(new Warning(test.at(), message));
  }
}
