package dev.edith.run.mutant;

import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.runner.CopyState;
import dev.edith.runner.TestOutcome;
import dev.edith.runner.TestRequest;
import dev.edith.runner.TestRunner;
import dev.edith.runner.Times;
import dev.edith.scenario.Setup;
import dev.edith.workspace.Replica;
import dev.edith.workspace.WorkingCopy;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs baselines and mutants in a folder of its own, and puts that back after each. */
final class Worker implements CopyState, AutoCloseable {
  private final Replica replica;
  private final WorkingCopy copy;

  /** The files that were edited or reverted since the last run. */
  private final Set<TreePath> changed = new HashSet<>();

  private @Nullable TestRunner runner;
  private boolean inBaseline;

  /** Whether the last command passed, which shows that no earlier one has spoilt the folder. */
  private boolean provenSound;

  Worker(WorkingCopy original, WorkingCopy copy) {
    this.copy = copy;
    replica = new Replica(original, copy);
  }

  WorkingCopy copy() {
    return copy;
  }

  void mirror() {
    replica.mirror();
  }

  /** The targets get a new mtime, so that the time includes building what a mutant would change. */
  TestOutcome baseline(
      Setup setup, Times limits, Set<TreePath> targets, Consumer<String> warnings) {
    closeRunner();
    runner = Runners.of(copy, setup, targets, warnings);
    replica.redate(targets);
    inBaseline = true;
    TestOutcome outcome = run(limits);
    inBaseline = false;
    return outcome;
  }

  /** Runs what lies on top of the kept state, and reverts it. */
  TestOutcome run(Times limits) {
    replica.accept(onTop());
    changed.addAll(onTop());
    replica.forgetCopies(changed);
    changed.clear();
    TestRequest request = new TestRequest(copy.layers().onTop(), limits, List.of(), this);
    TestRunner current = Objects.requireNonNull(runner);
    TestOutcome outcome = inBaseline ? current.baseline(request) : current.run(request);
    provenSound = outcome.passed();
    reset();
    revert();
    return outcome;
  }

  /**
   * It comes after {@link #reset}, so that the sources are newer than any output that was put back.
   */
  void revert() {
    List<TreePath> paths = onTop();
    copy.layers().revert();
    replica.accept(paths);
    changed.addAll(paths);
  }

  /** Whether a new file, such as a lock, could have killed the mutants after it. */
  boolean needsControl() {
    return !provenSound && replica.hasLeftovers();
  }

  @Override
  public void built() {
    if (inBaseline) {
      replica.releaseBuildOutputs();
    }
  }

  @Override
  public void reset() {
    copy.endLeftovers();
    replica.restore(inBaseline);
    replica.forgetCopies(onTop());
  }

  @Override
  public <T> T instead(List<FileChange> other, Supplier<T> action) {
    List<FileChange> mutant = copy.layers().onTop();
    replaceBy(other);
    T result = action.get();
    replaceBy(mutant);
    return result;
  }

  @Override
  public void close() {
    try (copy) {
      closeRunner();
    }
  }

  private void closeRunner() {
    if (runner != null) {
      runner.close();
    }
  }

  private void replaceBy(List<FileChange> changes) {
    reset();
    revert();
    copy.layers().cover(changes);
    replica.accept(onTop());
  }

  private List<TreePath> onTop() {
    return copy.layers().onTop().stream().map(FileChange::path).toList();
  }
}
