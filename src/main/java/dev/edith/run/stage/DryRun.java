package dev.edith.run.stage;

import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.edit.EditProbe;
import dev.edith.git.Repo;
import dev.edith.git.checkout.Checkout;
import dev.edith.process.Cancellation;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.Layers;
import dev.edith.workspace.MemoryBacking;
import dev.edith.workspace.RunFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tries a scenario's changes in memory, running no command, and taking each trial to pass. */
public final class DryRun {
  /**
   * How the changes of one test or mutant fit.
   *
   * @param unchecked a target that only a command could have made, or null
   * @param touched the user's files that a mutant's changes name
   */
  public record Fit(
      Step.Judged step, @Nullable Problem misfit, @Nullable String unchecked, List<Path> touched) {
    /** Whether {@code touched} is known to be complete. */
    public boolean isTraced() {
      return unchecked == null && !(step instanceof Step.MutantTest mutant && mutant.isGenerated());
    }
  }

  /** What is left to say: warnings, and lasting changes that ended their working copy. */
  public record Notes(List<Warning> warnings, List<Problem> problems) {}

  /**
   * A working copy in memory.
   *
   * @param files its regular files
   * @param origin gives the user's file that a path was taken from
   */
  public record State(
      Tree tree, List<Path> files, Function<TreePath, Optional<Path>> origin, boolean isCheckout) {}

  private final Map<String, String> environment;
  private final Cancellation cancellation;
  private final MemoryBacking files = new MemoryBacking();
  private final Layers layers = new Layers(files);
  private final Stage stage;
  private final Consumer<Fit> fits;
  private final Notes notes;

  private final List<Runnable> closers = new ArrayList<>();
  private final List<Repo> repos = new ArrayList<>();
  private boolean commandRan;

  /** Holds for as long as only mutants follow each other. */
  private EditProbe probe = new EditProbe(files);

  private DryRun(
      Map<String, String> environment, Cancellation cancellation, Consumer<Fit> fits, Notes notes) {
    this.environment = environment;
    this.cancellation = cancellation;
    this.fits = fits;
    this.notes = notes;
    stage = new Stage(layers, notes.warnings()::add, true);
  }

  /** Ends early, with a problem among its notes, if it is cancelled. */
  public static Notes of(
      Scenario scenario,
      Map<String, String> environment,
      Cancellation cancellation,
      Consumer<Fit> fits) {
    Notes notes = new Notes(new ArrayList<>(), new ArrayList<>());
    new DryRun(environment, cancellation, fits, notes).go(scenario.steps(), null);
    return notes;
  }

  /**
   * Shows {@code reader} the working copy that some steps leave. It can be read only during that
   * call. A step that fails throws.
   */
  public static void inspect(
      List<Step> steps,
      Map<String, String> environment,
      Cancellation cancellation,
      Consumer<Fit> fits,
      Consumer<State> reader) {
    Notes notes = new Notes(new ArrayList<>(), new ArrayList<>());
    List<Step> own = steps.stream().filter(step -> !(step instanceof Step.Fresh)).toList();
    new DryRun(environment, cancellation, fits, notes).go(own, reader);
    if (!notes.problems().isEmpty()) {
      throw notes.problems().get(0);
    }
  }

  private void go(List<Step> steps, @Nullable Consumer<State> reader) {
    try {
      for (Step step : steps) {
        try {
          cancellation.check();
          take(step);
        } catch (Problem problem) {
          String unchecked = unchecked(problem, false);
          if (unchecked == null) {
            notes.problems().add(problem.at(step.at()));
            return;
          }
          notes.warnings().add(new Warning(step.at(), notChecked(unchecked)));
        }
        if (!(step instanceof Step.MutantTest)) {
          probe = new EditProbe(files);
        }
      }
      if (reader != null) {
        reader.accept(new State(files, files.regularFiles(), layers::origin, !repos.isEmpty()));
      }
    } finally {
      closers.forEach(Runnable::run);
      repos.forEach(Repo::close);
    }
  }

  public static String notChecked(String file) {
    return "not checked: " + file + " does not exist until a command makes it";
  }

  private void take(Step step) {
    if (step instanceof Step.Fresh fresh) {
      new DryRun(environment, cancellation, fits, notes).go(fresh.steps(), null);
    } else if (step instanceof Step.Checkout checkout) {
      checkOut(checkout);
    } else if (step instanceof Step.Execute) {
      commandRan = true;
    } else if (step instanceof Step.Test test) {
      tryTest(test);
    } else if (step instanceof Step.MutantTest mutant) {
      tryMutant(mutant);
    } else if (!(step instanceof Step.Heading)) {
      stage.take(step);
    }
  }

  private void tryMutant(Step.MutantTest step) {
    stage.clear(false);
    List<Path> touched = new ArrayList<>();
    Optional<TreePath> edited =
        step.mutant().parts().size() == 1
            ? probe.fit(step.mutant().parts().get(0).change())
            : Optional.empty();
    // A generated mutant was made from this very working copy, so it fits.
    if (step.isGenerated() || edited.isPresent()) {
      edited.flatMap(layers::origin).ifPresent(touched::add);
      fits.accept(new Fit(step, null, null, touched));
      return;
    }
    for (TreePath path : step.mutant().targetsIn(layers.tree())) {
      layers.origin(path).ifPresent(touched::add);
    }
    Problem misfit = null;
    try {
      step.mutant().changesIn(layers.tree(), notes.warnings()::add);
    } catch (Problem problem) {
      if (!problem.kind().isMisfit()) {
        throw problem;
      }
      misfit = problem;
    }
    fits.accept(fit(step, misfit, touched));
  }

  private void tryTest(Step.Test step) {
    Problem misfit = stage.misfit();
    fits.accept(fit(step, misfit, List.of()));
    stage.clear(step.isTrial() && misfit == null);
    commandRan = true;
  }

  private void checkOut(Step.Checkout step) {
    Repo repo = StepInputs.repository(step, environment);
    repos.add(repo);
    String commit = step.revision() == null ? null : repo.resolve(step.revision());
    Checkout checkout = Checkout.of(repo, commit, RunFolder::isRunFolder);
    closers.add(checkout::close);
    layers.checkout(checkout, repo.root(), step.paths());
  }

  private Fit fit(Step.Judged step, @Nullable Problem misfit, List<Path> touched) {
    boolean built = step instanceof Step.MutantTest && step.setup().build() != null;
    return new Fit(step, misfit, misfit == null ? null : unchecked(misfit, built), touched);
  }

  /**
   * The missing target, if a command may be what makes it. One that the repository has, or once
   * had, was not left to a command: it was renamed or removed, which is what a check is to find.
   */
  private @Nullable String unchecked(Problem problem, boolean built) {
    String file = problem.file();
    if (problem.kind() != Problem.Kind.MISSING_TARGET || file == null || !(commandRan || built)) {
      return null;
    }
    return repos.stream().anyMatch(repo -> repo.everHad(TreePath.of(file))) ? null : file;
  }
}
