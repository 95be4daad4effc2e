package dev.edith.run;

import dev.edith.apply.Proof;
import dev.edith.apply.ReadWatch;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.engine.Workers;
import dev.edith.git.commit.WriteContext;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.Stage;
import dev.edith.run.proof.MutationProof;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.WorkingCopy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the test of some {@code patch*} sections, and finds out whether it has really tried them:
 * whether it saw and read just what they hold, and under {@code --mutate} catches their mutants.
 */
record TrialCheck(Session session, PlannedTest planned, Workers workers) {
  /** Patches that pass go to {@code commits}. */
  Judgement judge(List<Stage.OnTrial> patches, TestJudge judge, TrialCommits commits) {
    Step.Test test = (Step.Test) planned.step();
    WorkingCopy copy = workers.original();
    RunOptions options = session.options();
    options.sandbox(test.setup()).note(options.environment).ifPresent(this::warn);

    // The files of the patches that something else has changed when the test's command starts.
    List<TreePath> altered = new ArrayList<>();
    Map<TreePath, @Nullable Entry> after = new LinkedHashMap<>();
    List<FileChange> changes = patches.stream().flatMap(each -> each.changes().stream()).toList();
    for (FileChange change : changes) {
      TreePath path = change.path();
      Entry before = after.containsKey(path) ? after.get(path) : copy.layers().kept(path);
      if (!Objects.equals(before, change.before())) {
        altered.add(path);
      }
      after.put(path, change.after());
    }
    ReadWatch reads = new ReadWatch(copy, changes);
    Runnable compare =
        () -> Optional.ofNullable(copy.layers().firstUnlike(after)).ifPresent(altered::add);
    Judgement judgement = judge.judge(test, session.updates(), () -> reads.ignoring(compare));
    if (judgement.status() != Status.PASSED) {
      return judgement;
    }

    List<TreePath> unread =
        reads.unread(() -> judge.judge(test, null, () -> {}).status() == Status.PASSED);
    TreePath rewritten = copy.layers().firstUnlike(after);
    if (altered.isEmpty() && rewritten != null) {
      String doubt = ", so it may not have tested the patch as that is committed";
      warn("the command rewrote " + rewritten + doubt);
    }
    if (!unread.isEmpty()) {
      warn(ReadWatch.warning(unread));
    }
    try {
      if (options.mutate) {
        requireCatches(judge.ran);
      }
    } catch (Problem problem) {
      if (problem.kind() != Problem.Kind.VERIFICATION) {
        throw problem;
      }
      String findings = String.join("\n", problem.others().stream().map(Problem::render).toList());
      return new Judgement(Status.FAILED, problem.render(), findings, judgement.duration());
    }
    commits.passed(patches, altered, copy, planned);
    return judgement;
  }

  private void requireCatches(Set<Setup> ran) {
    RunOptions options = session.options();
    WorkingCopy copy = workers.original();
    Setup setup = planned.step().setup();
    List<FileChange> changes = copy.layers().onTop();
    Consumer<Warning> warnings = session.collector()::warn;
    var context =
        new WriteContext(
            options.cancellation, warnings, session.listener()::note, WriteContext.Checkpoint.NONE);
    Sandbox sandbox = options.sandbox(setup);
    var patch =
        new Proof.Candidate(
            "the patch", setup.input(), changes, setup, sandbox, options.environment, context);
    var proof = new MutationProof(options.minScore, options.allowExcuses, options.jobs);
    proof.screen(patch);
    try (Workers own = session.newWorkers(copy, workers.numbers())) {
      // What only this command has left is the output of a baseline, and no mutant may find it.
      proof.check(patch, own, ran.size() == 1 ? copy.keptFiles() : path -> true);
    }
  }

  private void warn(String message) {
    session.collector().warn(new Warning(planned.step().at(), message));
  }
}
