package dev.edith.run.proof;

import dev.edith.apply.Proof;
import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.MemoryTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.engine.TestCensus;
import dev.edith.engine.TimeLimits;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.ChangedLines;
import dev.edith.mutate.Generator;
import dev.edith.mutate.PathPatterns;
import dev.edith.mutate.SourceFiles;
import dev.edith.mutate.commands.BuildCommands;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.process.Cancellation;
import dev.edith.runner.CommandRunner;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Workbench;
import dev.edith.scenario.Setup;
import dev.edith.text.Utf8;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.jgit.diff.Edit;
import org.jspecify.annotations.Nullable;

/** Runs the command on variants of a patch, each in a fresh copy, and makes mutants there. */
record PatchRuns(Proof.Candidate patch, Proof.Passed verified) {
  /** One run with these changes in place of the patch's, and the mutant on top. */
  Observation run(List<FileChange> changes, Mutant mutant) {
    TimeBudget budget =
        mutant.isNone() ? generous() : TimeLimits.after(verified.time(), patch.setup().timeout());
    RunRequest request = RunRequest.wholeSuite(mutant, budget);
    return onBench(changes, bench -> new CommandRunner(bench, patch.setup()).run(request));
  }

  /** The tests that the command runs with these changes, and which of them fail. */
  TestCensus census(List<FileChange> changes) {
    return onBench(changes, bench -> TestCensus.take(bench, warm(patch), generous()));
  }

  /** The patch's settings, with the warm runner that suits its command. */
  static Setup warm(Proof.Candidate patch) {
    Setup setup = patch.setup();
    return setup.runner() != null
        ? setup
        : setup.withRunner(
            new BuildCommands(patch.root(), "", setup.command()).runner().orElse(null));
  }

  /** The production code of a tree. */
  static SourceFiles sources(Tree tree) {
    return new SourceFiles(tree, PathPatterns.everything(), true);
  }

  /** The mutants of the production lines that the patch has added or changed in this tree. */
  static List<Mutant> mutantsOfPatch(Proof.Candidate patch, Tree patched) {
    Map<TreePath, Entry> before = new HashMap<>();
    List<Path> files = new ArrayList<>();
    for (FileChange change : patch.changes()) {
      if (change.after() instanceof Entry.File) {
        files.add(change.path().under(Path.of("")));
        earlier(change, patch).ifPresent(entry -> before.put(change.path(), entry));
      }
    }
    return mutants(patch, patched, files, new ChangedLines(new MemoryTree(before)));
  }

  /** What the file was before: itself, or the most similar one that the patch removes. */
  static Optional<Entry> earlier(FileChange change, Proof.Candidate patch) {
    if (change.before() != null) {
      return Optional.of(change.before());
    }
    byte[] now = Objects.requireNonNull(change.after()).bytes();
    return patch.changes().stream()
        .filter(other -> other.after() == null && other.before() instanceof Entry.File)
        .map(other -> Objects.requireNonNull(other.before()))
        .min(
            Comparator.comparingInt(
                old -> Diffs.edits(old.bytes(), now).stream().mapToInt(Edit::getLengthB).sum()));
  }

  /** Whether it changes production code, which may be a script without an extension. */
  static boolean isOfProduction(FileChange change, Proof.Candidate patch) {
    boolean isScript =
        !change.path().name().contains(".")
            && Stream.of(change.before(), change.after())
                .anyMatch(entry -> entry != null && Utf8.decode(entry.bytes()).startsWith("#!"));
    return sources(new FolderTree(patch.root()))
        .isSource(Path.of(change.path() + (isScript ? ".sh" : "")));
  }

  static List<Mutant> mutants(
      Proof.Candidate patch, Tree tree, List<Path> files, @Nullable ChangedLines changed) {
    if (files.isEmpty()) {
      return List.of();
    }
    patch.sandbox().requireForGeneratedMutants(patch.environment());
    var all = EnumSet.allOf(Operator.class);
    Cancellation cancellation = patch.context().cancellation();
    var generator = new Generator(all, SkipList.NONE, changed, patch.context()::warn, cancellation);
    return generator.of(sources(tree), files).mutants();
  }

  /** The lines that a mutant takes out and puts in. */
  static List<String> diff(String unified) {
    return unified.lines().filter(line -> line.matches("(?s)[-+](?!--|\\+\\+ ).*")).toList();
  }

  private <T> T onBench(List<FileChange> changes, Function<Workbench, T> work) {
    try (WorkingCopy original = verified.filled().apply(changes);
        Workbench bench = new Workbench(original, () -> verified.empty().apply(1))) {
      bench.mirror(path -> true);
      bench.confine(patch.sandbox());
      return work.apply(bench);
    }
  }

  /** Another variant of the patch may have many more tests than the one that was verified. */
  private TimeBudget generous() {
    return TimeLimits.generous(patch.setup().timeout());
  }
}
