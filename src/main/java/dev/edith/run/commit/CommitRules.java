package dev.edith.run.commit;

import dev.edith.apply.Landing;
import dev.edith.git.Repo;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.stage.StepInputs;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;

/** What a scenario must be like for {@code --commit}, so that what lands is what was tested. */
public final class CommitRules {
  private CommitRules() {}

  /** Refuses at once what {@code --commit} could never land. */
  public static void preflight(List<Scenario> scenarios, RunOptions options) {
    boolean anyCheckout = false;
    for (Scenario scenario : scenarios) {
      List<List<Step>> copies = new ArrayList<>(List.of(scenario.steps()));
      Scenario.all(Step.Fresh.class, scenario.steps()).forEach(fresh -> copies.add(fresh.steps()));
      anyCheckout |= copies.stream().anyMatch(steps -> !only(Step.Checkout.class, steps).isEmpty());
      copies.removeIf(steps -> only(Step.Trial.class, steps).isEmpty());
      if (copies.size() > 1) {
        throw usage(
            only(Step.Trial.class, copies.get(1)).get(0).at(),
            "--commit cannot land patches from two working copies, as they are not tested together",
            "Use 'include' without a star, or run the files as scenarios of their own.");
      }
      copies.forEach(steps -> preflightCopy(steps, options));
    }
    if (!anyCheckout) {
      throw new Problem(Problem.Kind.USAGE, "--commit needs a scenario with 'checkout:'")
          .hint("Start the scenario with it, so that patches are tried on your repository's HEAD.");
    }
  }

  private static void preflightCopy(List<Step> steps, RunOptions options) {
    List<Step.Trial> trials = only(Step.Trial.class, steps);
    List<Step.Checkout> checkouts = only(Step.Checkout.class, steps);
    Step.Trial first = trials.get(0);
    if (checkouts.size() != 1 || steps.indexOf(checkouts.get(0)) > steps.indexOf(first)) {
      throw usage(
          first.at(),
          "--commit needs one 'checkout:' before this patch, and no other",
          "Only then is the patch tried on your repository's HEAD.");
    }
    try (Repo repo = StepInputs.repository(checkouts.get(0), options.environment())) {
      Landing.preflight(repo, trials.stream().map(Step.Trial::metadata).toList());
    }
  }

  static void requireHead(Step.Checkout step, Repo repo) {
    String revision = step.revision();
    if (revision != null && !repo.resolve(revision).equals(repo.resolve("HEAD"))) {
      throw usage(
          step.at(),
          "--commit lands patches on HEAD, but this tries them on " + revision,
          "Write 'checkout:' without a revision.");
    }
  }

  static boolean isTried(List<Step> steps) {
    return steps.stream().anyMatch(Step.Trial.class::isInstance);
  }

  private static <T> List<T> only(Class<T> kind, List<Step> steps) {
    return steps.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private static Problem usage(Location at, String message, String hint) {
    return new Problem(Problem.Kind.USAGE, message).at(at).hint(hint);
  }
}
