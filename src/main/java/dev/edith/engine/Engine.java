package dev.edith.engine;

import dev.edith.runner.Workbench;
import dev.edith.scenario.Setup;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Judges mutants, whoever made them. It takes one suite at a time, so that each module's baseline
 * runs and its runners start only once. Survivors go on to the suites of their module's dependents.
 */
public record Engine(
    List<Workbench> benches, Machine machine, EngineOptions options, EngineListener listener) {
  /** Judges mutants that fit the files. The {@code unselected} are not in this filter or shard. */
  public void judge(List<Task> tasks, List<Task> unselected) {
    List<Task> pending = new ArrayList<>(tasks);
    while (!pending.isEmpty() && !listener.isOver()) {
      Setup suite = next(pending);
      Predicate<Task> isDue = task -> task.suites().get(0).equals(suite);
      List<Task> due = pending.stream().filter(isDue).toList();
      pending.removeIf(isDue);
      pending.addAll(
          new SuiteRun(this, suite, due, unselected.stream().filter(isDue).toList()).judge());
      pending.sort(Comparator.comparingInt(Task::order));
    }
  }

  /** The first suite that no mutant is yet to reach. Modules in a cycle are taken as they come. */
  private static Setup next(List<Task> pending) {
    Set<Setup> later = new HashSet<>();
    pending.stream()
        .map(Task::suites)
        .distinct()
        .forEach(suites -> later.addAll(suites.subList(1, suites.size())));
    return pending.stream()
        .map(task -> task.suites().get(0))
        .filter(suite -> !later.contains(suite))
        .findFirst()
        .orElse(pending.get(0).suites().get(0));
  }
}
