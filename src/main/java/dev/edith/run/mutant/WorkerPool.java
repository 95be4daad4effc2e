package dev.edith.run.mutant;

import dev.edith.change.Draft;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.process.Threads;
import dev.edith.result.RunError;
import dev.edith.run.ScenarioRun;
import dev.edith.run.plan.PlannedTest;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The mutants of one working copy, and the workers that they share from batch to batch. */
public final class WorkerPool implements AutoCloseable {
  private final ScenarioRun scenario;
  private final WorkingCopy original;
  private final List<Worker> workers = new ArrayList<>();
  private final ReadCheck readCheck = new ReadCheck();
  private final SiteFinder sites;

  public WorkerPool(ScenarioRun scenario, WorkingCopy original) {
    this.scenario = scenario;
    this.original = original;
    sites = new SiteFinder(original.layers(), scenario.session.options().folder());
  }

  /** The paths that a mutant names, whether or not it fits. */
  public static Set<TreePath> targets(Step.Mutant mutant, Tree tree) {
    Draft draft = new Draft(tree);
    for (Step.Temporary each : mutant.changes()) {
      try {
        each.change().applyTo(draft);
      } catch (Problem misfit) {
        // Judging the mutant reports it.
      }
    }
    return new TreeSet<>(draft.named());
  }

  /** Judges those that are wanted among mutants that follow each other, on the same kept state. */
  public void judge(List<PlannedTest> batch) {
    Map<Setup, List<PlannedTest>> groups = new LinkedHashMap<>();
    for (PlannedTest ticket : batch) {
      groups.computeIfAbsent(ticket.step().setup(), unused -> new ArrayList<>()).add(ticket);
    }
    int needed = groups.values().stream().mapToInt(this::workersFor).max().orElse(0);
    while (workers.size() < needed) {
      int number = scenario.workers.get(workers.size());
      workers.add(new Worker(original, scenario.session.newWorkingCopy(number)));
    }
    Threads.each(workers.subList(0, needed), Worker::mirror);
    List<MutantGroup> judged = new ArrayList<>();
    for (List<PlannedTest> tickets : groups.values()) {
      if (workersFor(tickets) > 0 && !scenario.isOver()) {
        MutantGroup group =
            new MutantGroup(
                scenario, tickets, workers.subList(0, workersFor(tickets)), sites, readCheck);
        if (group.judge()) {
          judged.add(group);
        }
      }
    }
    if (!scenario.isOver()) {
      judged.forEach(readCheck::examine);
    }
  }

  /** The files that the commands turned out never to read. */
  public List<RunError> unread() {
    return readCheck.faults();
  }

  @Override
  public void close() {
    Threads.each(workers, Worker::close);
  }

  private int workersFor(List<PlannedTest> tickets) {
    return (int)
        Math.min(scenario.workers.size(), tickets.stream().filter(PlannedTest::isWanted).count());
  }
}
