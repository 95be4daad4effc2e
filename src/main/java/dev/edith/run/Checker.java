package dev.edith.run;

import dev.edith.process.Cancellation;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.stage.DryRun;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** {@code edith check}: a result passes if its changes fit, and is skipped if that is unknown. */
public final class Checker {
  private Checker() {}

  public static RunResult check(
      List<Scenario> scenarios, Map<String, String> environment, Cancellation cancellation) {
    List<Result> results = new ArrayList<>();
    List<RunError> errors = new ArrayList<>();
    Set<Warning> warnings = new LinkedHashSet<>();
    for (Scenario scenario : scenarios) {
      try (DryRun run = new DryRun(scenario.steps(), environment, cancellation)) {
        run.fits.forEach(fit -> results.add(result(fit, results.size())));
        warnings.addAll(scenario.warnings());
        warnings.addAll(run.warnings);
        run.problems.forEach(problem -> errors.add(RunError.of(problem)));
      }
    }
    boolean interrupted = cancellation.isRequested();
    List<RunError> faults = interrupted ? List.of() : errors;
    return new RunResult(
        results, faults, List.copyOf(warnings), List.of(), Shard.WHOLE, "", interrupted);
  }

  private static Result result(DryRun.Fit fit, int order) {
    PlannedTest planned = new PlannedTest(order, fit.step(), true, "");
    Problem misfit = fit.misfit();
    if (misfit == null) {
      return planned.result(Status.PASSED, "");
    }
    if (fit.unchecked() != null) {
      return planned.result(Status.SKIPPED, fit.unchecked());
    }
    return planned.result(
        fit.step() instanceof Step.MutantTest ? Status.STALE : Status.ERROR, misfit.render());
  }
}
