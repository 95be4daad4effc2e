package dev.edith.run.stage;

import dev.edith.change.Change;
import dev.edith.change.FileChange;
import dev.edith.mutant.Mutant;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.Layers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries out the steps that change files, and holds what waits for the next test or mutant. */
public final class Stage {
  /** A patch that lies on the working copy, and awaits its test. */
  public record OnTrial(Step.Trial step, Layers.Applied applied) {}

  private final Layers layers;
  private final Consumer<Warning> warnings;
  private final boolean warnsOfEdits;
  private final List<OnTrial> trials = new ArrayList<>();
  private @Nullable Problem misfit;
  private @Nullable Location lastTemporary;

  /** A patch's warnings are always passed on; those of an edit, only if {@code warnsOfEdits}. */
  public Stage(Layers layers, Consumer<Warning> warnings, boolean warnsOfEdits) {
    this.layers = layers;
    this.warnings = warnings;
    this.warnsOfEdits = warnsOfEdits;
  }

  /** Takes a step that only changes files. Throws if a lasting change does not fit. */
  public void take(Step step) {
    if (step instanceof Step.Copy copy) {
      layers.copy(copy.input(), copy.source(), copy.target());
    } else if (step instanceof Step.Lasting lasting) {
      report(layers.keep(lasting.change()), warnsOfEdits);
    } else if (step instanceof Step.Temporary temporary) {
      apply(temporary);
    } else {
      apply((Step.Trial) step);
    }
  }

  /** A change that does not fit is remembered as the {@link #misfit}. */
  private void apply(Step.Temporary step) {
    lastTemporary = step.at();
    Layers.Applied applied = cover(step.at(), step.change());
    if (applied != null) {
      report(applied, warnsOfEdits || step.isPatch());
      misfit = applied.changes().isEmpty() ? changesNothing(step.at(), "this changes") : null;
    }
  }

  private void apply(Step.Trial step) {
    Layers.Applied applied = cover(step.at(), step.change());
    if (applied != null) {
      report(applied, true);
      trials.add(new OnTrial(step, applied));
    }
  }

  /** Why the next test or mutant cannot be judged, if it cannot. */
  public @Nullable Problem misfit() {
    return misfit == null && lastTemporary != null && layers.onTop().isEmpty()
        ? changesNothing(lastTemporary, "together, these change")
        : misfit;
  }

  public List<OnTrial> trials() {
    return trials;
  }

  public List<FileChange> changes() {
    return layers.onTop();
  }

  /** Ends a test: what lay on top lasts if {@code keep}, and is otherwise reverted. */
  public void clear(boolean keep) {
    if (keep) {
      layers.adopt();
    } else {
      layers.revert();
    }
    trials.clear();
    misfit = null;
    lastTemporary = null;
  }

  private Layers.@Nullable Applied cover(Location at, Change change) {
    try {
      return misfit == null ? layers.cover(change) : null;
    } catch (Problem problem) {
      if (!problem.kind().isMisfit()) {
        throw problem.at(at);
      }
      misfit = problem.at(at);
      return null;
    }
  }

  private void report(Layers.Applied applied, boolean wanted) {
    if (wanted) {
      applied.draft().warnings().forEach(warnings);
    }
  }

  private static Problem changesNothing(Location at, String subject) {
    return Mutant.changesNothing(subject).at(at);
  }
}
