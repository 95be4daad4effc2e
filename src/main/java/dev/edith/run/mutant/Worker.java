package dev.edith.run.mutant;

import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.run.stage.Stage;
import dev.edith.runner.CommandRun;
import dev.edith.scenario.Setup;
import dev.edith.workspace.Replica;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs baselines and mutants in a folder of its own, and puts that back after each. */
final class Worker implements AutoCloseable {
  /** A time for the build and one for the command. */
  record Times(Duration build, Duration command) {}

  /** {@code finding} is that of a mutant that changes nothing, so a good baseline survives. */
  record Baseline(Judgement finding, Times times) {
    boolean passed() {
      return finding.status() == Status.SURVIVED;
    }
  }

  private final Replica replica;
  private final WorkingCopy copy;

  /** Whether the last command passed, which shows that no earlier one has spoilt the folder. */
  private boolean provenSound;

  /** The files that were edited or reverted since the last run. */
  private final Set<TreePath> changed = new HashSet<>();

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

  /** The targets are dated anew, so that the time includes building what a mutant would change. */
  Baseline baseline(Setup setup, Duration limit, Collection<TreePath> targets) {
    replica.redate(targets);
    Baseline baseline = attempt(setup, new Times(limit, limit), replica::releaseBuildOutputs);
    copy.endLeftovers();
    replica.restore(true);
    return baseline;
  }

  /** Judges what lies on the stage, which is this worker's, and clears it. */
  Judgement judge(Stage stage, Setup setup, Times limits) {
    changed.addAll(paths(stage));
    Judgement finding = attempt(setup, limits, () -> {}).finding();
    copy.endLeftovers();
    replica.restore(false);
    clear(stage);
    return finding;
  }

  /** Reverting comes last, so that the sources are newer than any output that was put back. */
  void clear(Stage stage) {
    List<TreePath> paths = paths(stage);
    stage.clear(false);
    replica.accept(paths);
    changed.addAll(paths);
  }

  /**
   * New files stay from mutant to mutant, so one such as a lock could have killed all the later
   * ones. If there are any, this runs the baseline again, and returns its failure.
   */
  Optional<Judgement> control(Setup setup, Times limits) {
    if (provenSound || !replica.hasLeftovers()) {
      return Optional.empty();
    }
    Judgement finding = judge(new Stage(copy.layers(), warning -> {}, false), setup, limits);
    return provenSound ? Optional.empty() : Optional.of(finding);
  }

  @Override
  public void close() {
    copy.close();
  }

  private Baseline attempt(Setup setup, Times limits, Runnable afterBuild) {
    replica.forgetCopies(changed);
    changed.clear();
    provenSound = false;
    Duration built = Duration.ZERO;
    if (setup.build() != null) {
      try (CommandRun build = CommandRun.of(copy, setup, true, limits.build())) {
        built = build.duration();
        if (!build.succeeded()) {
          return outcome(build, Status.UNVIABLE, new Times(built, Duration.ZERO));
        }
      }
      afterBuild.run();
    }
    try (CommandRun command = CommandRun.of(copy, setup, false, limits.command())) {
      provenSound = command.succeeded();
      Status status = command.succeeded() ? Status.SURVIVED : Status.KILLED;
      return outcome(command, status, new Times(built, command.duration()));
    }
  }

  private static List<TreePath> paths(Stage stage) {
    return stage.changes().stream().map(FileChange::path).toList();
  }

  private static Baseline outcome(CommandRun last, Status status, Times times) {
    Duration total = times.build().plus(times.command());
    Status verdict = last.timedOut() ? Status.TIMEOUT : status;
    return new Baseline(new Judgement(verdict, last.describe(), last.transcript(), total), times);
  }
}
