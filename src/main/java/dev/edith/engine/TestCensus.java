package dev.edith.engine;

import dev.edith.mutant.Mutant;
import dev.edith.runner.CommandRunner;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Unsupported;
import dev.edith.runner.WarmRunner;
import dev.edith.runner.Workbench;
import dev.edith.scenario.RunnerName;
import dev.edith.scenario.Setup;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** One run of the real command, and all its tests, failed or not, if a warm runner knows them. */
public record TestCensus(Observation run, List<WarmRunner.Outcome> tests) {
  public static TestCensus take(Workbench bench, Setup setup, TimeBudget budget) {
    RunnerName name = setup.runner();
    RunRequest request = RunRequest.wholeSuite(Mutant.NONE, budget);
    try (WarmRunner runner = name == null ? null : Baseline.warmRunner(name, bench, setup, false)) {
      Setup probed = runner == null ? setup : runner.probe();
      Observation run =
          bench.baseline(List.of(), () -> new CommandRunner(bench, probed).run(request));
      return new TestCensus(
          run, runner == null || run.timedOut() ? List.of() : runner.outcomes(run));
    } catch (Unsupported e) {
      return new TestCensus(new CommandRunner(bench, setup).run(request), List.of());
    }
  }

  public Set<String> names() {
    return tests.stream().map(WarmRunner.Outcome::name).collect(Collectors.toSet());
  }
}
