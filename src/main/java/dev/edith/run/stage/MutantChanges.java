package dev.edith.run.stage;

import dev.edith.change.Draft;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a mutant would do to some files. Working it out writes nothing.
 *
 * @param changes empty if there is a misfit
 * @param misfit why it is stale, or null
 */
public record MutantChanges(
    List<FileChange> changes, @Nullable Problem misfit, List<Warning> warnings) {
  public static MutantChanges of(Step.Mutant mutant, Tree tree) {
    Map<TreePath, FileChange> net = new TreeMap<>();
    List<Warning> warnings = new ArrayList<>();
    Tree top = tree;
    Location at = mutant.at();
    try {
      for (Step.Temporary step : mutant.changes()) {
        at = step.at();
        Draft draft = Draft.of(top, step.change());
        warnings.addAll(draft.warnings());
        List<FileChange> changes = draft.changes();
        if (changes.isEmpty()) {
          throw Stage.changesNothing(at, "this changes");
        }
        changes.forEach(
            change ->
                net.merge(
                    change.path(),
                    change,
                    (first, last) -> new FileChange(first.path(), first.before(), last.after())));
        top = draft;
      }
      net.values().removeIf(change -> Objects.equals(change.before(), change.after()));
      if (net.isEmpty()) {
        throw Stage.changesNothing(at, "together, these change");
      }
      return new MutantChanges(List.copyOf(net.values()), null, warnings);
    } catch (Problem problem) {
      if (!problem.kind().isMisfit()) {
        throw problem.at(at);
      }
      return new MutantChanges(List.of(), problem.at(at), warnings);
    }
  }
}
