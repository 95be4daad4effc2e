package dev.edith.apply;

import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.git.commit.WriteContext;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Something that a patch must show, beyond passing the tests. Each step throws to refuse it. */
public interface Proof {
  /** Looks at the patch, before any command has run. */
  void screen(Candidate patch);

  /** The tests have passed with the patch. */
  void check(Candidate patch, Passed verified);

  /**
   * A patch on trial.
   *
   * @param root the top of the user's tree
   * @param changes what this patch alone changes
   * @param setup has the command that must pass
   * @param context for progress, warnings and cancellation
   */
  record Candidate(
      String name,
      Path root,
      List<FileChange> changes,
      Setup setup,
      Sandbox sandbox,
      Map<String, String> environment,
      WriteContext context) {
    public Problem refusal(String why) {
      return new Problem(Problem.Kind.VERIFICATION, name + " " + why);
    }
  }

  /**
   * The run that passed, and the way to further ones.
   *
   * @param unread the patched sources that it did not read
   * @param filled makes a working copy that has some changes in place of the patch's
   * @param empty makes one without files, for the worker of that number
   */
  record Passed(
      Duration time,
      List<TreePath> unread,
      Function<List<FileChange>, WorkingCopy> filled,
      IntFunction<WorkingCopy> empty) {}
}
