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
    return judged(steps);
  }

  public static List<Step.Judged> judged(List<Step> steps) {
    List<Step.Judged> all = new ArrayList<>();
    for (Step step : steps) {
      if (step instanceof Step.Judged judged) {
        all.add(judged);
      } else if (step instanceof Step.Fresh fresh) {
        all.addAll(judged(fresh.steps()));
      }
    }
    return all;
  }
}
