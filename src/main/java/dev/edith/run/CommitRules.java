package dev.edith.run;

import dev.edith.apply.Landing;
import dev.edith.git.Repo;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.stage.Stage;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import java.util.List;

/** What a scenario must be like for {@code --commit}, so that what lands is what was tested. */
final class CommitRules {
  private CommitRules() {}

  /** Refuses at once what {@code --commit} could never land. */
  static void preflight(List<Scenario> scenarios, RunOptions options) {
    boolean anyCheckout = false;
    for (Scenario scenario : scenarios) {
      List<List<Step>> copies = Stage.copies(scenario);
      anyCheckout |=
          copies.stream().anyMatch(steps -> !Stage.only(Step.Checkout.class, steps).isEmpty());
      copies.removeIf(steps -> Stage.only(Step.Trial.class, steps).isEmpty());
      if (copies.size() > 1) {
        throw Problem.usage(
                "--commit cannot land patches from two working copies, as they are not tested together",
                "Use 'include' without a star, or run the files as scenarios of their own.")
            .at(Stage.only(Step.Trial.class, copies.get(1)).get(0).at());
      }
      copies.forEach(steps -> preflightCopy(steps, options));
    }
    if (!anyCheckout) {
      throw new Problem(Problem.Kind.USAGE, "--commit needs a scenario with 'checkout:'")
          .hint("Start the scenario with it, so that patches are tried on your repository's HEAD.");
    }
  }

  private static void preflightCopy(List<Step> steps, RunOptions options) {
    List<Step.Trial> trials = Stage.only(Step.Trial.class, steps);
    List<Step.Checkout> checkouts = Stage.only(Step.Checkout.class, steps);
    Step.Trial first = trials.get(0);
    if (checkouts.size() != 1 || steps.indexOf(checkouts.get(0)) > steps.indexOf(first)) {
      throw Problem.usage(
              "--commit needs one 'checkout:' before this patch, and no other",
              "Only then is the patch tried on your repository's HEAD.")
          .at(first.at());
    }
    try (Repo repo = Stage.repository(checkouts.get(0), options.environment())) {
      Landing.preflight(repo, trials.stream().map(Step.Trial::metadata).toList());
    }
  }
}
