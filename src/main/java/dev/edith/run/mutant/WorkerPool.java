package dev.edith.run.mutant;

import dev.edith.process.Threads;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.ScenarioContext;
import dev.edith.scenario.Setup;
import dev.edith.workspace.Replica;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The mutants of one working copy, and the workers' copies that they share from batch to batch. */
public final class WorkerPool implements AutoCloseable {
  private final ScenarioContext scenario;
  private final WorkingCopy original;
  private final List<Replica> replicas = new ArrayList<>();
  private final MutantResults results;

  public WorkerPool(ScenarioContext scenario, WorkingCopy original) {
    this.scenario = scenario;
    this.original = original;
    results =
        new MutantResults(
            scenario, new SiteFinder(original.layers(), scenario.session().options().folder()));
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
    Map<Setup, List<PlannedTest>> groups = new LinkedHashMap<>();
    for (PlannedTest planned : batch) {
      groups.computeIfAbsent(planned.step().setup(), unused -> new ArrayList<>()).add(planned);
    }
    // An earlier command may have made what the mutants need. But where it was their own, what it
    // left is just the output of a baseline.
    boolean onlyOwn =
        !earlier.isEmpty()
            && Stream.concat(earlier.stream(), groups.keySet().stream())
                    .map(Setup::withoutRunner)
                    .distinct()
                    .count()
                == 1;
    Predicate<Path> inherited = onlyOwn ? original.keptFiles() : path -> true;
    Recall recall = new Recall(scenario.session(), original, inherited, batch);
    int mirrored = 0;
    for (List<PlannedTest> group : groups.values()) {
      List<PlannedTest> wanted =
          group.stream()
              .filter(
                  each -> each.isWanted() && !scenario.isOver() && !recall.settles(each, results))
              .toList();
      int needed = Math.min(scenario.workers().size(), wanted.size());
      while (replicas.size() < needed) {
        int number = scenario.workers().get(replicas.size());
        replicas.add(new Replica(original, scenario.session().newWorkingCopy(number)));
      }
      if (needed > mirrored) {
        Threads.each(replicas.subList(mirrored, needed), replica -> replica.mirror(inherited));
        mirrored = needed;
      }
      if (needed > 0) {
        new MutantGroup(scenario, group, wanted, results, recall)
            .judge(replicas.subList(0, needed));
      }
    }
  }

  @Override
  public void close() {
    Threads.each(replicas, replica -> replica.copy().close());
  }
}
