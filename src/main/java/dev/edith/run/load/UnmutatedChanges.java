package dev.edith.run.load;

import dev.edith.git.Repo;
import dev.edith.git.status.ChangedFiles;
import dev.edith.mutate.PathPatterns;
import dev.edith.mutate.SourceFiles;
import dev.edith.run.stage.DryRun;
import dev.edith.run.stage.Stage;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds the changed source files that no written mutant touches. {@code --since} would otherwise
 * pass a pull request of untested code in silence.
 */
final class UnmutatedChanges {
  private static final int NAMES_SHOWN = 5;

  private UnmutatedChanges() {}

  static List<Warning> of(List<Scenario> scenarios, String revision, Workload.Options options) {
    Set<Path> changed = new TreeSet<>();
    Set<Path> mutated = new HashSet<>();
    for (List<Step> steps :
        scenarios.stream().flatMap(each -> Stage.copies(each).stream()).toList()) {
      List<Step.MutantTest> mutants = Stage.only(Step.MutantTest.class, steps);
      if (mutants.isEmpty()) {
        continue;
      }
      Path input = mutants.get(mutants.size() - 1).setup().input();
      try (Repo repo = Repo.find(input, options.environment()).orElse(null);
          DryRun run = new DryRun(steps, options.environment(), options.cancellation())) {
        run.fits.forEach(fit -> mutated.addAll(fit.touched()));
        if (repo != null && run.problems.isEmpty()) {
          changed.addAll(changedSources(run, new ChangedFiles(repo, revision)));
        }
      } catch (Problem problem) {
        // The run meets the same problem, and reports it.
      }
    }
    changed.removeAll(mutated);
    List<Path> names = changed.stream().map(options.folder()::relativize).toList();
    String message =
        ("changed since " + revision + ", but with no mutant: ")
            + Printable.some(names, NAMES_SHOWN)
            + "; a 'mutate:' section would generate mutants for the changed lines";
    return names.isEmpty() ? List.of() : List.of(new Warning(null, message));
  }

  private static List<Path> changedSources(DryRun run, ChangedFiles files) {

    SourceFiles sources =
        new SourceFiles(run.files, PathPatterns.everything(), run.layers.isCheckout());
    List<Path> changed = new ArrayList<>();
    for (Path file : run.files.regularFiles().stream().filter(sources::isSource).toList()) {
      run.layers
          .origin(file)
          .filter(origin -> files.differs(origin) && !sources.isLeftOutByContent(file))
          .ifPresent(changed::add);
    }
    return changed;
  }
}
