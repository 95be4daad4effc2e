package dev.edith.run.plan;

import dev.edith.apply.ReadWatch;
import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FolderTree;
import dev.edith.change.TreePath;
import dev.edith.git.ChangedFiles;
import dev.edith.git.CommitTree;
import dev.edith.git.Repo;
import dev.edith.mutate.PathPatterns;
import dev.edith.mutate.SourceFiles;
import dev.edith.result.Status;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Lines;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What {@code --since} leaves out of a run, and the warnings that go with that. */
final class Since {
  private static final int TESTS_SHOWN = 10;
  private static final int SOURCES_SHOWN = 5;

  /** The written mutants that nothing has changed for. Where it cannot tell, it has none. */
  final Set<Step.Judged> unaffected = Collections.newSetFromMap(new IdentityHashMap<>());

  final List<Warning> warnings = new ArrayList<>();

  private final RunOptions options;
  private final Set<Path> changedSources = new TreeSet<>();
  private final Set<Path> mutated = new HashSet<>();

  Since(Workload workload, RunOptions options) {
    this.options = options;
    String revision = options.since;
    if (revision == null) {
      return;
    }
    Repo.find(options.folder, options.environment)
        .ifPresent(repo -> warnOfWeakenedTests(repo, revision));
    boolean allWritten = workload.inventories().isEmpty();
    for (Scenario scenario : workload.scenarios()) {
      scenario.copies().forEach(steps -> survey(steps, scenario, revision, allWritten));
    }
    // A pull request of untested code would otherwise pass in silence.
    changedSources.removeAll(mutated);
    List<Path> bare = changedSources.stream().map(options.folder::relativize).toList();
    String advice = "a 'mutate:' section would generate mutants for the changed lines";
    warn("changed since " + revision + ", but with no mutant", bare, SOURCES_SHOWN, advice);
  }

  /** Tries one working copy's mutants, to see which files they touch. */
  private void survey(List<Step> steps, Scenario scenario, String revision, boolean allWritten) {
    List<Step.Judged> judged = Stage.only(Step.Judged.class, steps);
    // Generated mutants keep to the changed lines already.
    if (judged.stream()
        .allMatch(step -> step instanceof Step.MutantTest mutant && mutant.isGenerated())) {
      return;
    }
    Path input = judged.get(judged.size() - 1).setup().input();
    try (Repo repo = repository(input, scenario);
        DryRun run = new DryRun(steps, options)) {
      ChangedFiles changed = new ChangedFiles(repo, revision);
      for (DryRun.Fit fit : run.fits) {
        mutated.addAll(fit.touched());
        if (fit.step() instanceof Step.MutantTest mutant
            && !mutant.isGenerated()
            && fit.status() != Status.SKIPPED
            && mutant.origins().stream().noneMatch(changed::differs)
            && fit.touched().stream().noneMatch(changed::differs)) {
          unaffected.add(mutant);
        }
      }
      boolean hasMutants = !Stage.only(Step.MutantTest.class, steps).isEmpty();
      if (allWritten && hasMutants && run.problem == null && input.startsWith(repo.root())) {
        addChangedSources(run, changed);
      }
    }
  }

  private void addChangedSources(DryRun run, ChangedFiles changed) {
    var sources = new SourceFiles(run.files, PathPatterns.everything(), run.layers.isCheckout());
    for (Path file : run.files.regularFiles().stream().filter(sources::isSource).toList()) {
      run.layers
          .origin(file)
          .filter(origin -> changed.differs(origin) && !sources.isLeftOutByContent(file))
          .ifPresent(changedSources::add);
    }
  }

  /**
   * Names the tests that have lost lines. Only changed code is judged, so a change that leaves old
   * code untested would otherwise pass in silence.
   */
  private void warnOfWeakenedTests(Repo repo, String revision) {
    try (repo) {
      CommitTree old = repo.tree(ChangedFiles.mergeBase(repo, revision, "HEAD"));
      List<String> weakened =
          old.paths().stream()
              .filter(path -> ReadWatch.isTestCode(path) && old.entry(path).isFile())
              .filter(path -> hasLostLines(old, TreePath.of(path), repo))
              .toList();
      String advice = "only a run without --since shows what they no longer catch";
      warn("tests were changed or removed since " + revision, weakened, TESTS_SHOWN, advice);
    }
  }

  private void warn(String what, List<?> files, int shown, String advice) {
    if (!files.isEmpty()) {
      warnings.add(new Warning(null, what + ": " + Printable.some(files, shown) + "; " + advice));
    }
  }

  private static boolean hasLostLines(CommitTree old, TreePath path, Repo repo) {
    Entry now = new FolderTree(repo.root()).find(path);
    return !(now instanceof Entry.File)
        || Diffs.edits(Lines.of(old.read(path).bytes()), Lines.of(now.bytes())).stream()
            .anyMatch(edit -> edit.getLengthA() > 0);
  }

  private Repo repository(Path input, Scenario scenario) {
    String hint = "Run edith inside one, or leave --since out.";
    return Stream.of(input, scenario.file().toAbsolutePath().resolveSibling("."), options.folder)
        .flatMap(folder -> Repo.find(folder, options.environment).stream())
        .findFirst()
        .orElseThrow(() -> Problem.missing("--since needs a Git repository", hint));
  }
}
