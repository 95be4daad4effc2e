package dev.edith.run.load;

import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.status.ChangedFiles;
import dev.edith.mutate.PathPatterns;
import dev.edith.mutate.SourceFiles;
import dev.edith.run.stage.DryRun;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.nio.file.Path;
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

  private final Workload.Options options;
  private final String revision;
  private final Set<Path> changed = new TreeSet<>();
  private final Set<Path> mutated = new HashSet<>();

  private UnmutatedChanges(Workload.Options options, String revision) {
    this.options = options;
    this.revision = revision;
  }

  static List<Warning> of(List<Scenario> scenarios, String revision, Workload.Options options) {
    UnmutatedChanges search = new UnmutatedChanges(options, revision);
    scenarios.forEach(scenario -> search.examine(scenario.steps()));
    List<String> names =
        search.changed.stream()
            .filter(file -> !search.mutated.contains(file))
            .map(file -> options.folder().relativize(file).toString())
            .toList();
    if (names.isEmpty()) {
      return List.of();
    }

    return List.of(
        new Warning(
            null,
            "changed since "
                + revision
                + ", but with no mutant: "
                + Printable.some(names, NAMES_SHOWN)
                + "; a 'mutate:' section would generate mutants for the changed lines"));
  }

  private void examine(List<Step> steps) {
    Path input = null;
    for (Step step : steps) {
      if (step instanceof Step.Fresh fresh) {
        examine(fresh.steps());
      } else if (step instanceof Step.MutantTest mutant) {
        input = mutant.setup().input();
      }
    }
    if (input == null) {
      return;
    }
    try (Repo repo = Repo.find(input, options.environment()).orElse(null)) {
      if (repo != null) {
        ChangedFiles files = new ChangedFiles(repo, revision);
        DryRun.inspect(
            steps,
            options.environment(),
            options.cancellation(),
            fit -> mutated.addAll(fit.touched()),
            state -> collect(state, files));
      }
    } catch (Problem problem) {
      // The run meets the same problem, and reports it.
    }
  }

  private void collect(DryRun.State state, ChangedFiles files) {
    PathPatterns everything = new PathPatterns();
    everything.includePath(Path.of(""));
    SourceFiles sources = new SourceFiles(state.tree(), everything, state.isCheckout());
    for (Path file : state.files()) {
      if (sources.isSource(file)) {
        state
            .origin()
            .apply(TreePath.of(file.toString()))
            .filter(origin -> files.differs(origin) && !sources.isLeftOutByContent(file))
            .ifPresent(changed::add);
      }
    }
  }
}
