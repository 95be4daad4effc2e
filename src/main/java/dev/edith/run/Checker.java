package dev.edith.run;

import dev.edith.process.Cancellation;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.stage.DryRun;
import dev.edith.scenario.Scenario;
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
        for (DryRun.Fit fit : run.fits) {
          PlannedTest planned = new PlannedTest(results.size(), fit.step(), true, "");
          results.add(planned.result(fit.status(), fit.message()));
        }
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
}
