package dev.edith.run.proof;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.apply.Proof;
import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FileWalk;
import dev.edith.change.Tree;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantIds;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.Respelling;
import dev.edith.runner.Observation;
import dev.edith.text.Lines;
import dev.edith.text.Utf8;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** {@code --kills}: a patch of tests alone kills mutants that survived without it. */
public record KillsProof(List<String> ids) implements Proof {
  @Override
  public void screen(Candidate patch) {
    for (FileChange change : patch.changes()) {
      if (PatchRuns.isOfProduction(change, patch)) {
        throw patch
            .refusal("changes production code: " + change.path())
            .inFile(change.path().toString())
            .hint("Under --kills, a patch may change only tests.");
      }
    }
  }

  @Override
  public void check(Candidate patch, Passed verified) {
    try (WorkingCopy copy = verified.filled().apply(List.of())) {
      PatchRuns runs = new PatchRuns(patch, verified);
      named(patch, copy).forEach(mutant -> check(patch, runs, mutant, copy.layers().tree()));
    }
  }

  private List<Mutant> named(Candidate patch, WorkingCopy copy) {
    List<Path> files =
        FileWalk.files(
                copy.root(), folder -> !folder.endsWith(".git") && !folder.endsWith("node_modules"))
            .stream()
            .filter(file -> Files.isRegularFile(file, NOFOLLOW_LINKS))
            .map(copy.root()::relativize)
            .toList();
    List<Mutant> all = PatchRuns.mutants(patch, copy.layers().tree(), files, null);
    Set<String> named = MutantIds.named(ids, all.stream().map(Mutant::id).toList());
    return all.stream().filter(mutant -> named.contains(mutant.id())).toList();
  }

  /**
   * The tests fail with the mutant, pass without it, and fail with it again. That pass has the line
   * laid out anew, so that it also exposes a test of the source text.
   */
  private static void check(Candidate patch, PatchRuns runs, Mutant mutant, Tree tree) {
    String what = "[" + mutant.id() + "] " + mutant.name();
    patch.context().output().accept("verifying that " + patch.name() + " kills " + what);
    requireKill(patch, runs.run(patch.changes(), mutant), what, mutant, tree);
    Mutant rewrite = rewrite(mutant, tree);
    Observation rewritten = runs.run(patch.changes(), rewrite);
    if (!rewritten.passed() && runs.run(patch.changes(), rewrite).passed()) {
      throw patch
          .refusal("passes its tests only now and then")
          .hint("Its tests are flaky. Make them depend on nothing but the code.");
    }
    // A formatter's check in the command objects to the rewrite without the patch too.
    if (!rewritten.passed() && runs.run(List.of(), rewrite).passed()) {
      throw patch
          .refusal("fails when the line of " + what + " is only laid out anew")
          .details(rewritten.output().lines().toList())
          .hint("Its tests read the source text, or are flaky. Test what the code does.");
    }
    requireKill(patch, runs.run(patch.changes(), mutant), what + " every time", mutant, tree);
    if (!runs.run(List.of(), mutant).passed()) {
      throw patch
          .refusal("is not needed to kill " + what + ": the command fails with that mutant anyway")
          .hint("Name a mutant that survives at HEAD.");
    }
  }

  private static void requireKill(
      Candidate patch, Observation run, String what, Mutant mutant, Tree tree) {
    if (run.passed()) {
      throw patch
          .refusal("does not kill " + what)
          .details(PatchRuns.diff(Diffs.unified(mutant.changesIn(tree))))
          .hint("Write a test that passes on the code as it is, and fails with this change.");
    }
  }

  /** The mutant's line with the same meaning, in other text. */
  private static Mutant rewrite(Mutant mutant, Tree tree) {
    MutantOrigin.Generated origin = (MutantOrigin.Generated) mutant.origin();
    Entry.File file = (Entry.File) tree.read(origin.path());
    String text = Lines.of(file.bytes()).toNormalText();
    String other =
        Respelling.of(
            text, origin.mutation(), Language.of(origin.path().name(), text).orElseThrow());
    return Mutant.of(
        List.of(
            new FileChange(origin.path(), file, new Entry.File(Utf8.encode(other), file.mode()))));
  }
}
