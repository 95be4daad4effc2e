package dev.edith.run;

import dev.edith.engine.EngineOptions;
import dev.edith.engine.Machine;
import dev.edith.process.Cancellation;
import dev.edith.run.expect.Updates;
import dev.edith.run.mutant.Workers;
import dev.edith.run.plan.Judging;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.run.store.VerdictStore;
import dev.edith.scenario.Setup;
import dev.edith.workspace.RunFolder;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/** What all scenarios of a run share. */
record Session(
    RunPlan plan,
    RunOptions options,
    Collector collector,
    RunFolder runFolder,
    Updates updates,
    Machine machine,
    VerdictStore store,
    Cancellation cancellation) {
  private static final Duration USUAL_LIMIT = Duration.ofMinutes(10);

  WorkingCopy newWorkingCopy(int worker) {
    return new WorkingCopy(runFolder, options.environment(), cancellation, worker);
  }

  Workers newWorkers(WorkingCopy original, List<Integer> numbers) {
    return new Workers(original, numbers, this::newWorkingCopy, machine, engineOptions());
  }

  EngineOptions engineOptions() {
    Judging judging = options.judging();
    return new EngineOptions(
        judging.warm(),
        judging.confirm(),
        judging.matrix(),
        judging.reuse() == Judging.Reuse.RESUME,
        options.timeout(),
        options::sandbox);
  }

  Duration limit(Setup setup) {
    return Objects.requireNonNullElse(engineOptions().chosenLimit(setup), USUAL_LIMIT);
  }
}
