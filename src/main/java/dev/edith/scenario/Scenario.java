package dev.edith.scenario;

import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A scenario file with its includes expanded.
 *
 * @param name its path as messages give it
 * @param sources every text that it was read from: itself, its includes and its patch files
 */
public record Scenario(
    String name, Path file, List<Step> steps, List<Source> sources, List<Warning> warnings) {

  /** Its tests and mutants in order, those of fresh working copies too. */
  public List<Step.Judged> judged() {
    return all(Step.Judged.class, steps);
  }

  /** The same, with each mutant that passes the test allowed to survive. */
  public Scenario accepting(Predicate<Step.MutantTest> test) {
    return new Scenario(name, file, accepting(steps, test), sources, warnings);
  }

  public Scenario withWarnings(List<Warning> more) {
    return new Scenario(
        name, file, steps, sources, Stream.concat(warnings.stream(), more.stream()).toList());
  }

  private static List<Step> accepting(List<Step> steps, Predicate<Step.MutantTest> test) {
    List<Step> all = new ArrayList<>();
    for (Step step : steps) {
      if (step instanceof Step.Fresh fresh) {
        all.add(new Step.Fresh(fresh.at(), accepting(fresh.steps(), test)));
      } else if (step instanceof Step.MutantTest mutant && test.test(mutant)) {
        all.add(mutant.asAccepted());
      } else {
        all.add(step);
      }
    }
    return all;
  }

  /** The steps of one kind in order, those of fresh working copies too. */
  public static <T> List<T> all(Class<T> kind, List<Step> steps) {
    List<T> all = new ArrayList<>();
    for (Step step : steps) {
      if (kind.isInstance(step)) {
        all.add(kind.cast(step));
      }
      if (step instanceof Step.Fresh fresh) {
        all.addAll(all(kind, fresh.steps()));
      }
    }
    return all;
  }

  public static List<Step.MutantTest> mutants(List<Scenario> scenarios) {
    return scenarios.stream()
        .flatMap(each -> all(Step.MutantTest.class, each.steps()).stream())
        .toList();
  }
}
