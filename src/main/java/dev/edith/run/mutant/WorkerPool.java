package dev.edith.run.mutant;

import dev.edith.process.Threads;
import dev.edith.result.RunError;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.ScenarioContext;
import dev.edith.scenario.Setup;
import dev.edith.workspace.WorkingCopy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The mutants of one working copy, and the workers that they share from batch to batch. */
public final class WorkerPool implements AutoCloseable {
  private final ScenarioContext scenario;
  private final WorkingCopy original;
  private final List<Worker> workers = new ArrayList<>();
  private final ReadCheck readCheck = new ReadCheck();
  private final SiteFinder sites;

  public WorkerPool(ScenarioContext scenario, WorkingCopy original) {
    this.scenario = scenario;
    this.original = original;
    sites = new SiteFinder(original.layers(), scenario.session().options().folder());
  }

  /** Judges those that are wanted among mutants that follow each other, on the same kept state. */
  public void judge(List<PlannedTest> batch) {
    Map<Setup, List<PlannedTest>> groups = new LinkedHashMap<>();
    for (PlannedTest planned : batch) {
      groups.computeIfAbsent(planned.step().setup(), unused -> new ArrayList<>()).add(planned);
    }
    int needed = groups.values().stream().mapToInt(this::workersFor).max().orElse(0);
    while (workers.size() < needed) {
      int number = scenario.workers().get(workers.size());
      workers.add(new Worker(original, scenario.session().newWorkingCopy(number)));
    }
    Threads.each(workers.subList(0, needed), Worker::mirror);
    List<MutantGroup> judged = new ArrayList<>();
    for (List<PlannedTest> plannedTests : groups.values()) {
      if (workersFor(plannedTests) > 0 && !scenario.isOver()) {
        MutantGroup group =
            new MutantGroup(
                scenario,
                plannedTests,
                workers.subList(0, workersFor(plannedTests)),
                sites,
                readCheck);
        if (group.judge()) {
          judged.add(group);
        }
      }
    }
    if (!scenario.isOver()) {
      judged.forEach(MutantGroup::checkReads);
    }
  }

  /** The files that the commands turned out never to read. */
  public List<RunError> unread() {
    return readCheck.errors();
  }

  @Override
  public void close() {
    Threads.each(workers, Worker::close);
  }

  private int workersFor(List<PlannedTest> plannedTests) {
    return (int)
        Math.min(
            scenario.workers().size(), plannedTests.stream().filter(PlannedTest::isWanted).count());
  }
}
