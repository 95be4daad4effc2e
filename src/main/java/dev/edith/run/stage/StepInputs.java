package dev.edith.run.stage;

import dev.edith.git.Repo;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import java.util.Map;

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
}
