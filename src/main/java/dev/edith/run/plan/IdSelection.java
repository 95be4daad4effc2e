package dev.edith.run.plan;

import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Picks the mutants that {@code --id} names. */
public final class IdSelection {
  private IdSelection() {}

  static Predicate<Step.Judged> of(List<String> items, List<Scenario> scenarios) {
    if (items.isEmpty()) {
      return step -> true;
    }

    Set<String> named =
        named(items, Scenario.mutants(scenarios).stream().map(step -> step.mutant().id()).toList());
    return step -> step instanceof Step.MutantTest test && named.contains(test.mutant().id());
  }

  /** Each item is one of the ids, or FIRST..LAST for all from one to another. */
  public static Set<String> named(List<String> items, List<String> ids) {
    Set<String> named = new HashSet<>();
    for (String item : items) {
      int dots = item.indexOf("..");
      int first = indexOf(dots < 0 ? item : item.substring(0, dots), ids);
      int last = dots < 0 ? first : indexOf(item.substring(dots + 2), ids);
      named.addAll(ids.subList(Math.min(first, last), Math.max(first, last) + 1));
    }
    return named;
  }

  private static int indexOf(String id, List<String> ids) {
    int index = ids.indexOf(id);
    if (index < 0) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "no mutant has the id '" + id + "'")
          .hint("An id changes with its line. The JSON report of a new run has the current ones.");
    }
    return index;
  }
}
