package dev.edith.run.mutant;

import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.runner.CopyState;
import dev.edith.runner.ShellRunner;
import dev.edith.runner.TestOutcome;
import dev.edith.runner.TestRequest;
import dev.edith.runner.TestRunner;
import dev.edith.runner.Times;
import dev.edith.scenario.Setup;
import dev.edith.workspace.Replica;
import dev.edith.workspace.WholeSeconds;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs baselines and mutants in a folder of its own, and puts that back after each. */
final class Worker implements CopyState, AutoCloseable {
  /** The mean wait for the next whole second. */
  private static final Duration MEAN_WAIT = Duration.ofMillis(500);

  /** How finely the build's tools compare mtimes. */
  private enum Resolution {
    UNKNOWN,
    FINE,
    WHOLE_SECONDS
  }

  private final WorkingCopy copy;
  private final Replica replica;
  private final WholeSeconds seconds;
  private final Setup setup;
  private final Set<TreePath> targets;
  private final ShellRunner shell;
  private final TestRunner runner;

  /** The files that were edited or reverted since the last run. */
  private final Set<TreePath> changed = new HashSet<>();

  private boolean inBaseline;
  private Resolution resolution = Resolution.UNKNOWN;
  private Instant lastSweep = Instant.EPOCH;

  /**
   * What the waits for whole seconds may still cost before finding out whether they are needed is
   * cheaper.
   */
  private Duration patience = Duration.ZERO;

  /**
   * {@code targets} are the files that its mutants change. The {@code workers} include this one.
   */
  Worker(
      Replica replica, Setup setup, Set<TreePath> targets, int workers, Consumer<String> warnings) {
    this.replica = replica;
    this.setup = setup;
    this.targets = targets;
    copy = replica.copy();
    seconds = new WholeSeconds(copy);
    shell = new ShellRunner(copy, setup);
    runner = Runners.of(copy, setup, targets, workers, warnings);
  }

  Tree tree() {
    return copy.layers().tree();
  }

  /**
   * The targets get a new mtime, so that the time includes building what a mutant would change.
   *
   * @param mutants about how many will follow
   */
  TestOutcome baseline(Times limits, int mutants) {
    replica.redate(targets, Instant.now());
    inBaseline = true;
    TestOutcome outcome =
        run(runner::baseline, new TestRequest(List.of(), limits, List.of(), this));
    inBaseline = false;
    if (outcome.passed()) {
      patience =
          outcome
              .times()
              .total()
              .multipliedBy(2)
              .minus(MEAN_WAIT.multipliedBy(setup.runner() == null ? mutants : 0));
      learnResolution(limits);
      awaitNextSecond();
    }
    return outcome;
  }

  TestOutcome run(List<FileChange> changes, Times limits, List<String> likelyKillers) {
    learnResolution(limits);
    return run(runner::run, new TestRequest(changes, limits, likelyKillers, this));
  }

  /** Passes over any warm runner. */
  TestOutcome runCommand(List<FileChange> changes, Times limits) {
    return run(shell::run, new TestRequest(changes, limits, List.of(), this));
  }

  @Override
  public void built() {
    replica.keepBuildOutputs(inBaseline);
  }

  @Override
  public void reset() {
    boolean commandRan = copy.lastCommand().isAfter(lastSweep);
    lastSweep = copy.lastCommand();
    if (commandRan) {
      copy.endLeftovers();
      awaitNextSecond();
    }
    replica.restore(inBaseline, commandRan);
  }

  @Override
  public <T> T instead(List<FileChange> other, Supplier<T> action) {
    List<FileChange> mutant = copy.layers().onTop();
    revert();
    cover(other);
    T result = action.get();
    revert();
    cover(mutant);
    return result;
  }

  @Override
  public void close() {
    runner.close();
  }

  private TestOutcome run(Function<TestRequest, TestOutcome> by, TestRequest request) {
    cover(request.changes());
    TestOutcome outcome = by.apply(request);
    revert();
    return outcome;
  }

  private void cover(List<FileChange> changes) {
    copy.layers().cover(changes);
    List<TreePath> paths = onTop();
    replica.accept(paths);
    changed.addAll(paths);
    replica.forgetCopies(changed);
    changed.clear();
  }

  /** Reverting comes last, so that the sources are newer than any output that was put back. */
  private void revert() {
    reset();
    List<TreePath> paths = onTop();
    boolean added = copy.layers().onTop().stream().anyMatch(change -> change.before() == null);
    copy.layers().revert();
    replica.accept(paths);
    if (added) {
      // The tests may have written into a folder that the mutant brought.
      replica.restore(false, false);
    }
    changed.addAll(paths);
  }

  private List<TreePath> onTop() {
    return copy.layers().onTop().stream().map(FileChange::path).toList();
  }

  private void awaitNextSecond() {
    if (!inBaseline && resolution != Resolution.FINE && !replica.caches().isEmpty()) {
      patience = patience.minus(seconds.awaitNext());
    }
  }

  private void learnResolution(Times limits) {
    if (resolution == Resolution.UNKNOWN && patience.isNegative() && !replica.caches().isEmpty()) {
      // The experiment's own runs must not wait.
      resolution = Resolution.FINE;
      if (seconds.isCoarse(replica, targets, () -> runCommand(List.of(), limits).passed())) {
        resolution = Resolution.WHOLE_SECONDS;
        awaitNextSecond();
      }
    }
  }
}
