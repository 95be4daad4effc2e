package dev.edith.engine;

import dev.edith.process.Threads;
import dev.edith.runner.Workbench;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** The workers' copies of one working copy. Each is made when first needed, and then reused. */
public record Workers(
    WorkingCopy original,
    List<Integer> numbers,
    IntFunction<WorkingCopy> newCopy,
    Machine machine,
    EngineOptions options,
    List<Workbench> benches)
    implements AutoCloseable {
  public Workers(
      WorkingCopy original,
      List<Integer> numbers,
      IntFunction<WorkingCopy> newCopy,
      Machine machine,
      EngineOptions options) {
    this(original, numbers, newCopy, machine, options, new ArrayList<>());
  }

  /** An engine with as many workers as these tasks keep busy, which have the chosen files. */
  public Engine engine(List<Task> tasks, Predicate<Path> chosen, EngineListener listener) {
    int needed = Math.min(numbers.size(), tasks.size());
    while (benches.size() < needed) {
      int number = numbers.get(benches.size());
      benches.add(new Workbench(original, () -> newCopy.apply(number)));
    }
    List<Workbench> used = benches.subList(0, needed);
    Threads.each(used, bench -> bench.mirror(chosen));
    return new Engine(used, machine, options, listener);
  }

  @Override
  public void close() {
    Threads.each(benches, Workbench::close);
  }
}
