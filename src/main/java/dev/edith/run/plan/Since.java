package dev.edith.run.plan;

import dev.edith.git.Repo;
import dev.edith.git.status.ChangedFiles;
import dev.edith.process.Cancellation;
import dev.edith.run.stage.DryRun;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Picks the mutants that {@code --since} keeps. Where it cannot tell, it keeps them. */
final class Since {
  private Since() {}

  static Predicate<Step.MutantTest> affected(
      List<Scenario> scenarios, String revision, RunOptions options) {
    Set<Step.Judged> unaffected = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Scenario scenario : scenarios) {
      List<Step.Judged> judged = scenario.judged();
      // Generated mutants keep to the changed lines already.
      if (judged.stream()
          .allMatch(step -> step instanceof Step.MutantTest mutant && mutant.isGenerated())) {
        continue;
      }
      try (Repo repo =
          repository(judged.get(judged.size() - 1).setup().input(), scenario, options)) {
        ChangedFiles changed = new ChangedFiles(repo, revision);
        DryRun.of(
            scenario,
            options.environment(),
            new Cancellation(),
            fit -> {
              if (fit.step() instanceof Step.MutantTest mutant
                  && fit.isTraced()
                  && mutant.origins().stream().noneMatch(changed::differs)
                  && fit.touched().stream().noneMatch(changed::differs)) {
                unaffected.add(mutant);
              }
            });
      }
    }
    return mutant -> !unaffected.contains(mutant);
  }

  private static Repo repository(Path input, Scenario scenario, RunOptions options) {
    return Stream.of(input, scenario.file().toAbsolutePath().resolveSibling("."), options.folder())
        .map(folder -> Repo.find(folder, options.environment()))
        .flatMap(Optional::stream)
        .findFirst()
        .orElseThrow(
            () ->
                new Problem(Problem.Kind.MISSING_INPUT, "--since needs a Git repository")
                    .hint("Run edith inside one, or leave --since out."));
  }
}
