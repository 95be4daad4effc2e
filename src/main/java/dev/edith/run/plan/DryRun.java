package dev.edith.run.plan;

import dev.edith.change.TreePath;
import dev.edith.edit.EditProbe;
import dev.edith.git.Checkout;
import dev.edith.git.Repo;
import dev.edith.mutant.Mutant;
import dev.edith.result.Status;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.Layers;
import dev.edith.workspace.MemoryBacking;
import dev.edith.workspace.RunFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tries steps on a working copy in memory, running no command, and taking each trial to pass. Its
 * files can be read until it is closed. Fresh working copies among the steps are passed over.
 */
public final class DryRun implements AutoCloseable {
  /**
   * How the changes of one test or mutant fit.
   *
   * @param status passed if they do, and skipped if only a command could have made their target
   * @param touched the user's files that a written mutant's changes name
   */
  public record Fit(Step.Judged step, Status status, String message, List<Path> touched) {}

  public final List<Fit> fits = new ArrayList<>();
  public final List<Warning> warnings = new ArrayList<>();

  /** What has ended it early: a lasting change that does not fit, or Ctrl-C. */
  public @Nullable Problem problem;

  public final MemoryBacking files = new MemoryBacking();
  public final Layers layers = new Layers(files);

  private final RunOptions options;
  private final Stage stage = new Stage(layers, warnings::add, warnings::add);
  private final List<Repo> repos = new ArrayList<>();
  private boolean commandRan;

  /** Holds for as long as only mutants follow each other. */
  private EditProbe probe = new EditProbe(files);

  public DryRun(List<Step> steps, RunOptions options) {
    this.options = options;
    for (Step step : steps) {
      try {
        options.cancellation.check();
        take(step);
      } catch (Problem e) {
        String unchecked = unchecked(e, false);
        if (unchecked == null) {
          problem = e.at(step.at());
          return;
        }
        warnings.add(new Warning(step.at(), unchecked));
      }
      if (!(step instanceof Step.MutantTest)) {
        probe = new EditProbe(files);
      }
    }
  }

  @Override
  public void close() {
    repos.forEach(Repo::close);
  }

  private void take(Step step) {
    if (step instanceof Step.Checkout checkout) {
      Repo repo = options.repository(checkout);
      repos.add(repo);
      String commit = checkout.revision() == null ? null : repo.resolve(checkout.revision());
      layers.checkout(
          Checkout.of(repo, commit, RunFolder::isRunFolder), repo.root(), checkout.paths());
    } else if (step instanceof Step.Execute) {
      commandRan = true;
    } else if (step instanceof Step.Test test) {
      Problem misfit = stage.misfit();
      fits.add(fit(test, misfit, List.of()));
      stage.clear(test.isTrial() && misfit == null);
      commandRan = true;
    } else if (step instanceof Step.MutantTest mutant) {
      stage.clear(false);
      // A generated mutant was made from this very working copy, so it fits.
      fits.add(mutant.isGenerated() ? fit(mutant, null, List.of()) : tryWritten(mutant));
    } else {
      stage.take(step);
    }
  }

  private Fit tryWritten(Step.MutantTest step) {
    Mutant mutant = step.mutant();
    Optional<TreePath> edited =
        mutant.parts().size() == 1 ? probe.fit(mutant.parts().get(0).change()) : Optional.empty();
    Set<TreePath> targets = edited.map(Set::of).orElseGet(() -> mutant.targetsIn(files));
    List<Path> touched = targets.stream().flatMap(path -> layers.origin(path).stream()).toList();
    try {
      if (edited.isEmpty()) {
        mutant.changesIn(files, warnings::add);
      }
      return fit(step, null, touched);
    } catch (Problem problem) {
      if (!problem.kind().isMisfit()) {
        throw problem;
      }
      return fit(step, problem, touched);
    }
  }

  private Fit fit(Step.Judged step, @Nullable Problem misfit, List<Path> touched) {
    if (misfit == null) {
      return new Fit(step, Status.PASSED, "", touched);
    }
    boolean isMutant = step instanceof Step.MutantTest;
    String unchecked = unchecked(misfit, isMutant && step.setup().build() != null);
    return unchecked != null
        ? new Fit(step, Status.SKIPPED, unchecked, touched)
        : new Fit(step, isMutant ? Status.STALE : Status.ERROR, misfit.render(), touched);
  }

  /**
   * What to say of a missing target, if a command may be what makes it. One that the repository
   * has, or once had, was not left to a command: it was renamed or removed, which is what a check
   * is to find.
   */
  private @Nullable String unchecked(Problem problem, boolean built) {
    String file = problem.file();
    if (problem.kind() != Problem.Kind.MISSING_TARGET || file == null || !(commandRan || built)) {
      return null;
    }
    return repos.stream().anyMatch(repo -> repo.everHad(TreePath.of(file)))
        ? null
        : "not checked: " + file + " does not exist until a command makes it";
  }
}
