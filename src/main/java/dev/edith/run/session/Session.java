package dev.edith.run.session;

import dev.edith.process.Cancellation;
import dev.edith.run.expect.Updates;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.run.store.VerdictStore;
import dev.edith.scenario.Setup;
import dev.edith.workspace.RunFolder;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What all scenarios of a run share. */
public record Session(
    RunPlan plan,
    RunOptions options,
    Collector collector,
    RunFolder sandbox,
    Updates updates,
    Machine machine,
    VerdictStore store,
    Cancellation cancellation) {
  private static final Duration USUAL_LIMIT = Duration.ofMinutes(10);

  public WorkingCopy newWorkingCopy(int worker) {
    return new WorkingCopy(sandbox, options.environment(), cancellation, worker);
  }

  /** The limit that the scenario or the user set, if either did. */
  public @Nullable Duration chosenLimit(Setup setup) {
    return setup.timeout() != null ? setup.timeout() : options.timeout();
  }

  public Duration limit(Setup setup) {
    Duration chosen = chosenLimit(setup);
    return chosen != null ? chosen : USUAL_LIMIT;
  }
}
