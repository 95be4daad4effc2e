package dev.edith.run.mutant;

import dev.edith.engine.Engine;
import dev.edith.engine.Task;
import dev.edith.mutant.MutantOrigin;
import dev.edith.process.Threads;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.ScenarioContext;
import dev.edith.run.session.Session;
import dev.edith.runner.Workbench;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Warning;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The mutants of one working copy, and the workers' copies that they share from batch to batch. */
public final class MutantBatches implements AutoCloseable {
  private final ScenarioContext scenario;
  private final Session session;
  private final WorkingCopy original;
  private final List<Workbench> benches = new ArrayList<>();
  private final SiteFinder sites;

  public MutantBatches(ScenarioContext scenario, WorkingCopy original) {
    this.scenario = scenario;
    this.original = original;
    session = scenario.session();
    sites = new SiteFinder(original.layers(), session.options().folder());
  }

  /**
   * Judges those that are wanted among mutants that follow each other, on the same kept state.
   *
   * @param earlier the settings of the tests and RUNs that came before them
   */
  public void judge(List<PlannedTest> batch, Set<Setup> earlier) {
    if (batch.stream().noneMatch(PlannedTest::isWanted)) {
      return;
    }
    Predicate<Path> inherited = inherited(batch, earlier);
    VerdictCache cache = new VerdictCache(session, original, inherited, batch);
    MutantResults results = new MutantResults(scenario, original, sites, cache);
    List<Task> tasks = new ArrayList<>();
    List<Task> unselected = new ArrayList<>();
    for (PlannedTest planned : batch) {
      if (!planned.isWanted()) {
        unselected.add(task(planned, List.of()));
      } else if (!scenario.isOver()
          && results.fits(planned)
          && !cache.reportIfCached(planned, results)) {
        tasks.add(task(planned, cache.likelyKillers(planned)));
      }
    }
    List<PlannedTest> doubted;
    try {
      judge(tasks, unselected, inherited, results);
    } finally {
      doubted = cache.release(results);
    }
    judge(
        doubted.stream().map(each -> task(each, List.of())).toList(),
        unselected,
        inherited,
        results);
  }

  private void judge(
      List<Task> tasks, List<Task> unselected, Predicate<Path> inherited, MutantResults results) {
    requireSandbox(tasks);
    int needed = Math.min(scenario.workers().size(), tasks.size());
    while (benches.size() < needed) {
      int number = scenario.workers().get(benches.size());
      benches.add(new Workbench(original, () -> session.newWorkingCopy(number)));
    }
    List<Workbench> used = benches.subList(0, needed);
    Threads.each(used, bench -> bench.mirror(inherited));
    used.forEach(results.cache().prose()::watch);
    new Engine(used, session.machine(), session.engineOptions(), results).judge(tasks, unselected);
  }

  @Override
  public void close() {
    Threads.each(benches, Workbench::close);
  }

  /**
   * An earlier command may have made what the mutants need. But where it was their own, what it
   * left is just the output of a baseline.
   */
  private Predicate<Path> inherited(List<PlannedTest> batch, Set<Setup> earlier) {
    long commands =
        Stream.concat(earlier.stream(), batch.stream().map(planned -> planned.step().setup()))
            .map(Setup::withoutRunner)
            .distinct()
            .count();
    return !earlier.isEmpty() && commands == 1 ? original.keptFiles() : path -> true;
  }

  /** Mutants that the user wrote may run where nothing can confine them. */
  private void requireSandbox(List<Task> tasks) {
    Sandbox sandbox = session.options().sandbox();
    Map<String, String> environment = session.options().environment();
    if (tasks.stream()
        .anyMatch(task -> !(task.mutant().origin() instanceof MutantOrigin.Written))) {
      sandbox.requireForGeneratedMutants(environment);
    } else if (!tasks.isEmpty()) {
      sandbox
          .note(environment)
          .ifPresent(note -> scenario.warn(tasks.get(0).order(), new Warning(null, note)));
    }
  }

  private Task task(PlannedTest planned, List<String> likelyKillers) {
    Step.MutantTest step = (Step.MutantTest) planned.step();
    return new Task(
        planned.order(),
        step.mutant(),
        step.suites(),
        session.plan().isAudited(planned),
        likelyKillers,
        null);
  }
}
