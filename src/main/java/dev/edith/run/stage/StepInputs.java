package dev.edith.run.stage;

import dev.edith.change.Draft;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Finds what a step refers to. */
public final class StepInputs {
  private StepInputs() {}

  public static Repo repository(Step.Checkout step, Map<String, String> environment) {
    return Repo.find(step.input(), environment)
        .orElseThrow(
            () ->
                new Problem(Problem.Kind.MISSING_INPUT, step.input() + " is in no Git repository")
                    .at(step.at())
                    .hint("Run edith inside one, name one with -i, or use 'copy:' instead."));
  }

  /** The paths that a mutant names, whether or not it fits. */
  public static Set<TreePath> targets(Step.Mutant mutant, Tree tree) {
    Draft draft = new Draft(tree);
    for (Step.Temporary each : mutant.changes()) {
      try {
        each.change().applyTo(draft);
      } catch (Problem misfit) {
        // Judging the mutant reports it.
      }
    }
    return new TreeSet<>(draft.named());
  }
}
