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
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunOptions.MutationDemands;
import dev.edith.run.proof.MutationProof;
import dev.edith.run.stage.Stage;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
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
  private final ScenarioRun scenario;
  private final PlannedTest test;
  private final WorkingCopy copy;
  private final Map<TreePath, @Nullable Entry> after = new LinkedHashMap<>();
  private final ReadWatch reads;
  private @Nullable TreePath altered;

  TrialCheck(
      ScenarioRun scenario, PlannedTest test, List<Stage.OnTrial> patches, WorkingCopy copy) {
    this.scenario = scenario;
    this.test = test;
    this.copy = copy;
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

  /** A file of the patches that something else had changed by then. */
  @Nullable TreePath altered() {
    return altered;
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
      warn(
          "the command rewrote "
              + rewritten
              + ", so it may not have tested the patch as that is committed");
    }
    if (!unread.isEmpty()) {
      warn(ReadWatch.warning(unread));
    }
    MutationDemands demands = scenario.session.options().mutation;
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
    Session session = scenario.session;
    RunOptions options = session.options();
    Setup setup = test.step().setup();
    List<FileChange> changes = copy.layers().onTop();
    var context =
        new WriteContext(
            session.options().cancellation,
            warning -> scenario.warn(test.order(), warning),
            session.listener()::note,
            WriteContext.Checkpoint.NONE);
    Sandbox sandbox = options.sandbox(setup);
    var patch =
        new Proof.Candidate(
            "the patch", setup.input(), changes, setup, sandbox, options.environment, context);
    proof.screen(patch);
    try (Workers workers = session.newWorkers(copy, scenario.workers)) {
      // What only this command has left is the output of a baseline, and no mutant may find it.
      proof.check(patch, workers, ran.size() == 1 ? copy.keptFiles() : path -> true);
    }
  }

  private void warn(String message) {
    scenario.warn(test.order(), new Warning(test.step().at(), message));
  }
}
