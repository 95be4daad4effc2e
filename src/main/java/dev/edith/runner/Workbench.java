package dev.edith.runner;

import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.process.Usage;
import dev.edith.sandbox.Sandbox;
import dev.edith.workspace.Replica;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One worker's copy of the project. It writes mutants, and removes what each run leaves. */
public final class Workbench implements AutoCloseable {
  private final Replica replica;
  private final WorkingCopy copy;
  private final Supplier<WorkingCopy> newCopy;

  /** The files that were edited or reverted since the last run. */
  private final Set<TreePath> changed = new HashSet<>();

  /** Likewise, since the last real build. */
  private final Set<TreePath> unbuilt = new HashSet<>();

  private @Nullable Sandbox sandbox;
  private Mutant onDisk = Mutant.NONE;
  private boolean inBaseline;
  private Runnable afterCommand = () -> {};
  private Usage peak = Usage.NONE;
  private Instant lastSweep = Instant.EPOCH;

  /** It is empty until it is {@linkplain #mirror mirrored}. */
  public Workbench(WorkingCopy original, Supplier<WorkingCopy> newCopy) {
    this.newCopy = newCopy;
    copy = newCopy.get();
    replica = new Replica(original, copy);
  }

  public WorkingCopy copy() {
    return copy;
  }

  /** The unchanged files, whatever is on disk here. */
  public Tree unchanged() {
    return replica.original().layers().tree();
  }

  /** Makes it equal to the chosen files of the original, as that stands. */
  public void mirror(Predicate<Path> chosen) {
    write(Mutant.NONE);
    replica.mirror(chosen);
  }

  /** Confines all later runs, with the generous bounds of a baseline. */
  public void confine(Sandbox wanted) {
    sandbox = wanted;
    peak = Usage.NONE;
    copy.confine(wanted);
  }

  /** Bounds all later runs by what the commands of that worker have taken so far. */
  public void boundBy(Workbench first) {
    peak = first.peak;
    copy.setBounds(Objects.requireNonNull(sandbox).bounds(peak));
  }

  /** What to add to the description of a failure, if its output shows that it was denied. */
  public String denial(String output) {
    return copy.denied(output).map(path -> "; " + Sandbox.explain(path)).orElse("");
  }

  /** A second, unbuilt copy for the same worker, which the caller closes. */
  public Workbench another() {
    Workbench other = new Workbench(replica.original(), newCopy);
    other.mirror(replica.selection());
    other.confine(Objects.requireNonNull(sandbox));
    other.copy.setBounds(sandbox.bounds(peak));
    return other;
  }

  /** Whether a build has left anything that later runs rely on. */
  public boolean hasCaches() {
    return !replica.caches().isEmpty();
  }

  /**
   * Makes a first run of some commands, whose build's outputs stay from then on.
   *
   * @param targets the files that mutants will change. They get a new mtime, so that the run's time
   *     includes building what a mutant would.
   */
  public <T> T baseline(Collection<TreePath> targets, Supplier<T> run) {
    write(Mutant.NONE);
    replica.redate(targets);
    replica.leftovers().expectCaches();
    inBaseline = true;
    try {
      return run.get();
    } finally {
      inBaseline = false;
    }
  }

  /** Makes a run with the mutant on disk, and then removes what that has left. */
  public <T> T with(Mutant mutant, Supplier<T> run) {
    write(mutant);
    replica.forgetCopies(changed);
    changed.clear();
    T result = run.get();
    sweep();
    return result;
  }

  /** Changes files for all later runs, which must then be without a mutant. */
  public void overlay(List<FileChange> changes) {
    replica.beforeEdit();
    copy.layers().cover(changes);
    accept(changes.stream().map(FileChange::path).toList());
  }

  /** Runs a build, and keeps what it has made, even if it fails. */
  public <T> T building(Supplier<T> run) {
    return keeping(run, this::built);
  }

  /** Runs a command that builds and tests, and keeps only its programs and caches. */
  public <T> T buildingAndTesting(Supplier<T> run) {
    return keeping(run, replica.leftovers()::keepPrograms);
  }

  private <T> T keeping(Supplier<T> run, Runnable keep) {
    Supplier<T> runAndKeep =
        () -> {
          beforeBuild();
          T result = run.get();
          keep.run();
          return result;
        };
    return baseline(List.of(), () -> with(Mutant.NONE, runAndKeep));
  }

  /** The files that the mutant on disk has changed. */
  public List<TreePath> changedPaths() {
    return copy.layers().onTop().stream().map(FileChange::path).toList();
  }

  /** Sees to it that a real build will notice all that has changed since the last one. */
  void beforeBuild() {
    if (hasCaches()) {
      replica.redate(replica.dependentsOf(unbuilt));
    }
    unbuilt.clear();
  }

  void used(Usage usage) {
    peak = peak.then(usage);
  }

  /** The build has succeeded, and the tests are about to start. */
  void built() {
    replica.keepBuildOutputs(inBaseline);
  }

  /** Runs that once, when the command has next ended and all that it has made is still there. */
  public void afterNextCommand(Runnable action) {
    afterCommand = action;
  }

  void commandEnded() {
    afterCommand.run();
    afterCommand = () -> {};
  }

  /** The command has passed, so that what it built is whole. */
  void passed() {
    replica.leftovers().keepKnownCaches();
  }

  @Override
  public void close() {
    copy.close();
  }

  @SuppressWarnings("ReferenceEquality")
  private void write(Mutant mutant) {
    // A run that changed a mutated file has had the original put back.
    if (mutant == onDisk
        && copy.layers().onTop().stream()
            .allMatch(
                each -> Objects.equals(copy.layers().tree().find(each.path()), each.after()))) {
      return;
    }
    replica.beforeEdit();
    List<TreePath> reverted = changedPaths();
    boolean added = copy.layers().onTop().stream().anyMatch(change -> change.before() == null);
    copy.layers().revert();
    accept(reverted);
    if (added) {
      // The tests may have written into a folder that the mutant brought.
      replica.restore(false, false);
    }
    copy.layers().cover(mutant.changesIn(unchanged()));
    accept(changedPaths());
    onDisk = mutant;
  }

  /** Takes these files to be right as they are, although they have been touched. */
  public void accept(List<TreePath> paths) {
    replica.accept(paths);
    changed.addAll(paths);
    unbuilt.addAll(paths);
  }

  private void sweep() {
    boolean commandRan = copy.lastCommand().isAfter(lastSweep);
    lastSweep = copy.lastCommand();
    if (commandRan) {
      copy.endLeftovers();
    }
    replica.restore(inBaseline, commandRan);
  }
}
