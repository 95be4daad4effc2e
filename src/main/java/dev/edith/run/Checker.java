package dev.edith.run;

import dev.edith.result.Fault;
import dev.edith.result.Result;
import dev.edith.result.Run;
import dev.edith.result.Shard;
import dev.edith.result.Status;
import dev.edith.run.plan.Ticket;
import dev.edith.run.stage.Rehearsal;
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

  public static Run check(List<Scenario> scenarios, Map<String, String> environment) {
    List<Result> results = new ArrayList<>();
    List<Fault> faults = new ArrayList<>();
    Set<Warning> warnings = new LinkedHashSet<>();
    for (Scenario scenario : scenarios) {
      Rehearsal.Notes notes =
          Rehearsal.of(scenario, environment, fit -> results.add(result(fit, results.size())));
      warnings.addAll(scenario.warnings());
      warnings.addAll(notes.warnings());
      notes.problems().forEach(problem -> faults.add(Fault.of(problem)));
    }
    return new Run(results, faults, List.copyOf(warnings), List.of(), Shard.WHOLE, "", false);
  }

  private static Result result(Rehearsal.Fit fit, int order) {
    Ticket ticket = new Ticket(order, fit.step(), true, "");
    Problem misfit = fit.misfit();
    if (misfit == null) {
      return ticket.result(Status.PASSED, "");
    }
    if (fit.unchecked() != null) {
      return ticket.result(Status.SKIPPED, Rehearsal.notChecked(fit.unchecked()));
    }
    return ticket.result(
        fit.step() instanceof Step.Mutant ? Status.STALE : Status.ERROR, misfit.render());
  }
}
