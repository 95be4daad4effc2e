package dev.edith.run.plan;

import dev.edith.apply.ReadWatch;
import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FolderTree;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.checkout.Checkout;
import dev.edith.git.status.ChangedFiles;
import dev.edith.process.Cancellation;
import dev.edith.result.Status;
import dev.edith.run.stage.DryRun;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Lines;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What {@code --since} leaves out of a run, and the warning that goes with that. */
public final class Since {
  private static final int NAMES_SHOWN = 10;

  private Since() {}

  /** The written mutants that nothing has changed for. Where it cannot tell, it names none. */
  static Set<Step.Judged> unaffected(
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
              repository(judged.get(judged.size() - 1).setup().input(), scenario, options);
          DryRun run = new DryRun(scenario.steps(), options.environment(), new Cancellation())) {
        ChangedFiles changed = new ChangedFiles(repo, revision);
        for (DryRun.Fit fit : run.fits) {
          if (fit.step() instanceof Step.MutantTest mutant
              && !mutant.isGenerated()
              && fit.status() != Status.SKIPPED
              && mutant.origins().stream().noneMatch(changed::differs)
              && fit.touched().stream().noneMatch(changed::differs)) {
            unaffected.add(mutant);
          }
        }
      }
    }
    return unaffected;
  }

  /**
   * Names the tests that have lost lines. Only changed code is judged, so a change that leaves old
   * code untested would otherwise pass in silence.
   */
  public static Optional<Warning> weakenedTests(RunOptions options) {
    String since = options.selection().since();
    try (Repo repo =
        since == null ? null : Repo.find(options.folder(), options.environment()).orElse(null)) {
      if (since == null || repo == null) {
        return Optional.empty();
      }
      String base = ChangedFiles.mergeBase(repo, since);
      try (Checkout old = Checkout.of(repo, base, folder -> false)) {
        List<Path> names =
            old.files().stream()
                .filter(file -> file.type() == Tree.Type.FILE)
                .filter(
                    file ->
                        ReadWatch.isTestCode(file.path().toString()) && hasLostLines(file, repo))
                .map(Incoming::path)
                .sorted()
                .toList();
        String message =
            ("tests were changed or removed since " + since + ": ")
                + Printable.some(names, NAMES_SHOWN)
                + "; only a run without --since shows what they no longer catch";
        return names.isEmpty() ? Optional.empty() : Optional.of(new Warning(null, message));
      }
    }
  }

  private static boolean hasLostLines(Incoming old, Repo repo) {
    Entry now = new FolderTree(repo.root()).find(TreePath.of(old.path().toString()));
    return !(now instanceof Entry.File)
        || Diffs.edits(Lines.of(old.content().get().bytes()), Lines.of(now.bytes())).stream()
            .anyMatch(edit -> edit.getLengthA() > 0);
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
