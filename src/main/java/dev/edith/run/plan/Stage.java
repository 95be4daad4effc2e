package dev.edith.run.plan;

import dev.edith.change.FileChange;
import dev.edith.change.LogLine;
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
  public record OnTrial(Step.Trial step, List<FileChange> changes, List<LogLine> log) {}

  public final List<OnTrial> trials = new ArrayList<>();
  private final Layers layers;
  private final Consumer<Warning> ofPatches;
  private final Consumer<Warning> ofEdits;
  private @Nullable Problem misfit;
  private @Nullable Location lastTemporary;

  /** Takes those who hear the warnings of patches and of edits. */
  public Stage(Layers layers, Consumer<Warning> ofPatches, Consumer<Warning> ofEdits) {
    this.layers = layers;
    this.ofPatches = ofPatches;
    this.ofEdits = ofEdits;
  }

  /** Passes over a step that changes no file. Throws if a lasting change does not fit. */
  public void take(Step step) {
    if (step instanceof Step.Copy copy) {
      layers.copy(copy.input(), copy.source(), copy.target());
    } else if (step instanceof Step.Lasting lasting) {
      layers.keep(lasting.change()).draft().warnings().forEach(ofEdits);
    } else if (misfit == null) {
      try {
        cover(step);
      } catch (Problem problem) {
        if (!problem.kind().isMisfit()) {
          throw problem;
        }
        misfit = problem.at(step.at());
      }
    }
  }

  /** Why the next test or mutant cannot be judged, if it cannot. */
  public @Nullable Problem misfit() {
    return misfit == null && lastTemporary != null && layers.onTop().isEmpty()
        ? Mutant.changesNothing("together, these change").at(lastTemporary)
        : misfit;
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

  private void cover(Step step) {
    if (step instanceof Step.Trial trial) {
      Layers.Applied applied = layers.cover(trial.change());
      applied.draft().warnings().forEach(ofPatches);
      trials.add(new OnTrial(trial, applied.changes(), applied.draft().log()));
    } else if (step instanceof Step.Temporary temporary) {
      lastTemporary = step.at();
      Layers.Applied applied = layers.cover(temporary.change());
      applied.draft().warnings().forEach(temporary.isPatch() ? ofPatches : ofEdits);
      if (applied.changes().isEmpty()) {
        throw Mutant.changesNothing("this changes");
      }
    }
  }

  /** The steps of one kind, without those of fresh working copies. */
  public static <T> List<T> only(Class<T> kind, List<Step> steps) {
    return steps.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
