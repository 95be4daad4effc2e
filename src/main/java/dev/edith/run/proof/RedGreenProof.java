package dev.edith.run.proof;

import dev.edith.apply.PathGlobs;
import dev.edith.apply.Proof;
import dev.edith.apply.ReadWatch;
import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.engine.TestCensus;
import dev.edith.mutant.Mutant;
import dev.edith.runner.Observation;
import dev.edith.runner.WarmRunner;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.io.FilenameUtils;

/** {@code --prove}: a test of the patch is red without the rest of it, and green with it. */
public record RedGreenProof(PathGlobs tests, boolean mayRemoveTests, Consumer<Red> reds)
    implements Proof {
  /** The tests that were red without the rest of a patch, if they are known, and the output. */
  public record Red(String patch, List<String> tests, String output) {}

  /** Where no single test is known to be red, so many mutants are tried for one that is killed. */
  private static final int MUTANTS_TRIED = 20;

  private static final String KEEP_TESTS =
      "Mend the code or those tests. --allow-test-removal lets a patch remove tests.";
  private static final String KEEP_ON =
      "Write a test that fails without the change, and do not switch it off.";

  @Override
  public void screen(Candidate patch) {
    if (ownTests(patch).isEmpty()) {
      throw unproved(patch, "it changes no file that matches " + tests)
          .hint("Add a test that fails without the change.");
    } else if (ownTests(patch).equals(patch.changes())) {
      String why = "all its files match " + tests;
      throw unproved(patch, why + ", so nothing could turn the tests from red to green")
          .hint("Narrow the glob, or apply a patch of tests alone without --prove.");
    }
  }

  @Override
  public void check(Candidate patch, Passed verified) {
    String progress = "verifying that the tests of " + patch.name() + " fail without the rest";
    patch.context().output().accept(progress);
    PatchRuns runs = new PatchRuns(patch, verified);
    TestCensus red = runs.census(ownTests(patch));
    if (red.run().passed()) {
      throw unproved(
              patch, "the command passes with its tests alone, without the rest of the patch")
          .details(red.run().output().lines().toList())
          .hint("Write a test that fails without the change, and check that the command runs it.");
    }
    List<String> turned = List.of();
    Set<String> green =
        PatchRuns.warm(patch).runner() == null ? Set.of() : names(runs.census(patch.changes()));
    if (green.isEmpty()) {
      requireTestsRun(patch, runs);
    } else {
      Set<String> old = names(runs.census(List.of()));
      List<String> gone = old.stream().filter(test -> !green.contains(test)).sorted().toList();
      if (!gone.isEmpty() && !mayRemoveTests) {
        String why = "removes or switches off tests that ran before it";
        throw patch.refusal(why).details(gone).hint(KEEP_TESTS);
      }
      turned = turnedGreen(patch, red, old, green);
      if (old.containsAll(green)
          && ownTests(patch).stream().allMatch(change -> change.before() == null)
          && turned.isEmpty()) {
        throw runsNone(patch);
      }
    }
    if (turned.isEmpty()) {
      requireAKill(patch, runs);
    }
    reds.accept(new Red(patch.name(), turned, red.run().output()));
  }

  private List<FileChange> ownTests(Candidate patch) {
    return patch.changes().stream()
        .filter(change -> tests.covering(change.path(), patch.root()).isPresent())
        .toList();
  }

  private static Set<String> names(TestCensus census) {
    if (census.run().timedOut()) {
      String message = "cannot list the tests: " + census.run().description();
      throw new Problem(Problem.Kind.BLOCKED, message).hint("Raise --timeout.");
    }
    return census.names();
  }

  /** The patch's own tests that fail without its rest. None if they did not even load. */
  private List<String> turnedGreen(
      Candidate patch, TestCensus red, Set<String> old, Set<String> green) {
    List<String> turned = new ArrayList<>();
    List<String> reasons = new ArrayList<>();
    for (WarmRunner.Outcome test :
        red.tests().stream().filter(WarmRunner.Outcome::failed).toList()) {
      boolean isOwn = ownTests(patch).stream().anyMatch(change -> isIn(test, change.path()));
      if (!green.contains(test.name())) {
        reasons.add(test.name() + " does not run with the patch");
      } else if (old.contains(test.name()) && !isOwn) {
        reasons.add(test.name() + " failed before the patch too");
      } else {
        turned.add(test.name());
      }
    }
    if (turned.isEmpty() && !reasons.isEmpty()) {
      String why = "none of its tests is red without the rest of the patch, and green with it";
      throw unproved(patch, why).details(reasons).hint(KEEP_ON);
    }
    return turned;
  }

  /** A runner names a test's file by its path, or by its class. */
  private static boolean isIn(WarmRunner.Outcome test, TreePath path) {
    return test.file().equals(path.toString())
        || ("." + test.file() + "$").contains("." + FilenameUtils.getBaseName(path.name()) + "$");
  }

  /** As near as exit codes get: its tests load, and those that it shortens pass as they were. */
  private void requireTestsRun(Candidate patch, PatchRuns runs) {
    List<FileChange> own = ownTests(patch);
    List<TreePath> code =
        own.stream()
            .filter(change -> change.after() != null)
            .map(FileChange::path)
            .filter(ReadWatch::isCode)
            .toList();
    if (!code.isEmpty() && runs.verified().unread().containsAll(code)) {
      throw runsNone(patch);
    }
    List<FileChange> shortened = own.stream().filter(RedGreenProof::losesLines).toList();
    if (!shortened.isEmpty() && !mayRemoveTests) {
      List<FileChange> rest =
          patch.changes().stream().filter(change -> !shortened.contains(change)).toList();
      Observation seen = runs.run(rest, Mutant.NONE);
      if (!seen.passed()) {
        List<String> files = shortened.stream().map(change -> change.path().toString()).toList();
        String why = "removes tests that fail with it, from " + String.join(", ", files);
        throw patch.refusal(why).details(seen.output().lines().toList()).hint(KEEP_TESTS);
      }
    }
  }

  private static boolean losesLines(FileChange change) {
    return change.before() instanceof Entry.File before
        && (!(change.after() instanceof Entry.File after)
            || Diffs.edits(before.bytes(), after.bytes()).stream()
                .anyMatch(edit -> edit.getLengthA() > edit.getLengthB()));
  }

  /** A test that asserts nothing is red too, if it only names something that the patch adds. */
  private void requireAKill(Candidate patch, PatchRuns runs) {
    List<Mutant> mutants;
    try (WorkingCopy copy = runs.verified().filled().apply(patch.changes())) {
      mutants = PatchRuns.mutantsOfPatch(patch, copy.layers().tree());
    }
    int step = Math.max(1, mutants.size() / MUTANTS_TRIED);
    List<FileChange> rest = new ArrayList<>(patch.changes());
    rest.removeAll(ownTests(patch));
    boolean survived = false;
    for (int i = 0; i < mutants.size(); i += step) {
      Mutant mutant = mutants.get(i);
      // One that does not compile, or that an older test kills, says nothing of the new tests.
      if (runs.run(patch.changes(), mutant).passed()) {
        survived = true;
      } else if (runs.run(rest, mutant).passed()) {
        return;
      }
    }
    // If the older tests fail on the new code, the patch has mended what they assert.
    if (survived && runs.run(rest, Mutant.NONE).passed()) {
      throw unproved(
              patch, "its tests fail without the rest, but pass however its new code is broken")
          .hint("They may only import that code. Assert what it does.");
    }
  }

  private static Problem runsNone(Candidate patch) {
    return unproved(patch, "with the whole patch, the command runs none of its tests")
        .hint(KEEP_ON);
  }

  private static Problem unproved(Candidate patch, String why) {
    return patch.refusal("proves nothing: " + why);
  }
}
