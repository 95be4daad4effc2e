package dev.edith.scenario;

import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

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

  /** The steps of each of its working copies. */
  public List<List<Step>> copies() {
    List<List<Step>> copies = new ArrayList<>(List.of(steps));
    all(Step.Fresh.class, steps).forEach(fresh -> copies.add(fresh.steps()));
    return copies;
  }
}
