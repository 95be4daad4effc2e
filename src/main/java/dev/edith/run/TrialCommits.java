package dev.edith.run;

import dev.edith.apply.Applied;
import dev.edith.apply.ApplyListener;
import dev.edith.apply.Landing;
import dev.edith.change.CommitSummary;
import dev.edith.change.FileChange;
import dev.edith.change.Metadata;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.result.ExitCode;
import dev.edith.result.RunError;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.Stage;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.CopyHistory;
import dev.edith.workspace.WorkingCopy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The patches of one scenario that passed their trial, on their way to the user's repository. */
final class TrialCommits {
  private record Passed(int order, Location at, Landing.Tested tested, CommitSummary commit) {
    boolean changes(@Nullable String file) {
      return tested.changes().stream().anyMatch(change -> change.path().toString().equals(file));
    }
  }

  private final Session session;
  private final RunOptions options;
  private final Collector collector;
  private final List<Passed> passed = new ArrayList<>();
  private Step.@Nullable Checkout checkout;
  private String head = "";
  private @Nullable Problem obstacle;
  private volatile boolean withheld;

  TrialCommits(Session session) {
    this.session = session;
    options = session.options();
    collector = session.collector();
  }

  /** Refuses at once what {@code --commit} could never land. */
  static void preflight(List<Scenario> scenarios, RunOptions options) {
    boolean anyCheckout = false;
    for (Scenario scenario : scenarios) {
      List<List<Step>> copies = scenario.copies();
      anyCheckout |= !Scenario.all(Step.Checkout.class, scenario.steps()).isEmpty();
      copies.removeIf(steps -> Stage.only(Step.Trial.class, steps).isEmpty());
      if (copies.size() > 1) {
        throw Problem.usage(
                "--commit cannot land patches from two working copies, as they are not tested together",
                "Use 'include' without a star, or run the files as scenarios of their own.")
            .at(Stage.only(Step.Trial.class, copies.get(1)).get(0).at());
      }
      copies.forEach(steps -> preflightCopy(steps, options));
    }
    if (!anyCheckout) {
      throw Problem.usage(
          "--commit needs a scenario with 'checkout:'",
          "Start the scenario with it, so that patches are tried on your repository's HEAD.");
    }
  }

  private static void preflightCopy(List<Step> steps, RunOptions options) {
    List<Step.Trial> trials = Stage.only(Step.Trial.class, steps);
    List<Step.Checkout> checkouts = Stage.only(Step.Checkout.class, steps);
    Step.Trial first = trials.get(0);
    if (checkouts.size() != 1 || steps.indexOf(checkouts.get(0)) > steps.indexOf(first)) {
      throw Problem.usage(
              "--commit needs one 'checkout:' before this patch, and no other",
              "Only then is the patch tried on your repository's HEAD.")
          .at(first.at());
    }
    try (Repo repo = options.repository(checkouts.get(0))) {
      Landing.preflight(repo, trials.stream().map(Step.Trial::metadata).toList());
    }
  }

  /** The commit to check out, or null for the work tree. Uncommitted work must not pass a trial. */
  @Nullable String revision(Step.Checkout step, List<Step> steps, Repo repo) {
    String named = step.revision();
    boolean tried = steps.stream().anyMatch(Step.Trial.class::isInstance);
    checkout = tried ? step : checkout;
    if (named == null && !options.commit) {
      return null;
    }
    String commit = repo.resolve(named == null ? "HEAD" : named);
    if (tried && options.commit) {
      head = repo.resolve("HEAD");
      if (!commit.equals(head)) {
        throw Problem.usage(
            "--commit lands patches on HEAD, but this tries them on " + named,
            "Write 'checkout:' without a revision.");
      }
    }
    return commit;
  }

  /**
   * Commits each patch in the working copy, and keeps it for the landing.
   *
   * @param altered the files of theirs that the test did not see as they left them
   */
  void passed(
      List<Stage.OnTrial> patches, List<TreePath> altered, WorkingCopy copy, PlannedTest planned) {
    try (CopyHistory history = new CopyHistory(copy)) {
      history.commitSetUp();
      for (Stage.OnTrial patch : patches) {
        List<TreePath> paths = patch.changes().stream().map(FileChange::path).toList();
        Metadata metadata = patch.step().metadata();
        Location at = patch.step().at();
        if (paths.isEmpty()) {
          warn(at, "this patch changes nothing, so it makes no commit");
          continue;
        }
        String author = history.commit(patch.changes(), metadata).toString();
        String subject = metadata.messageFor(paths).lines().findFirst().orElse("");
        if (planned.reported()) {
          var tested = new Landing.Tested(metadata, patch.changes(), patch.log());
          var commit = new CommitSummary(null, subject, author, List.of());
          passed.add(new Passed(planned.order(), at, tested, commit));
        }
        TreePath other = altered.stream().filter(paths::contains).findFirst().orElse(null);
        if (obstacle == null && other != null) {
          String message = "the scenario changed " + other + " by other means too";
          String hint = "The commit would not be what was tested. Put that change into the patch.";
          obstacle = new Problem(Problem.Kind.REFUSED, message).at(at).hint(hint);
        }
      }
    }
  }

  /** Hears of an error of the scenario that belongs to no result. */
  void withhold() {
    withheld = true;
  }

  /** Lands the patches under {@code --commit}, and notes the commits that it made or would make. */
  void conclude(Scenario scenario) {
    if (passed.isEmpty() || checkout == null) {
      return;
    }
    boolean failed =
        session.plan().tests(scenario.steps()).stream()
            .filter(planned -> !(planned.step() instanceof Step.Test test && test.isTrial()))
            .anyMatch(collector::wentWrong);
    if (failed || withheld || collector.isOver()) {
      String outcome = options.commit ? "nothing is committed" : "--commit would commit nothing";
      String message = "this patch passed, but " + outcome + " until the rest of its scenario does";
      warn(passed.get(0).at(), message);
    } else if (obstacle != null && options.commit) {
      refuse(obstacle);
    } else if (obstacle != null) {
      warn(obstacle.location(), "--commit would commit nothing: " + obstacle.getMessage());
    } else if (options.commit) {
      land(checkout);
    } else {
      collector.committed(passed.get(0).order(), passed.stream().map(Passed::commit).toList());
    }
  }

  private void land(Step.Checkout from) {
    ApplyListener listener = session.listener()::note;

    List<Landing.Tested> patches = passed.stream().map(Passed::tested).toList();
    try (Repo repo = options.repository(from)) {
      Applied applied = Landing.land(repo, head, patches, listener, options.cancellation);
      applied.warnings().forEach(collector::warn);
      collector.committed(passed.get(0).order(), applied.commits());
      Optional.ofNullable(applied.problem()).ifPresent(this::refuse);
    } catch (Problem problem) {
      refuse(problem);
    }
  }

  /** Such a problem has the exit code that it has under {@code apply}. */
  private void refuse(Problem problem) {
    Stream<Passed> culprits = passed.stream().filter(each -> each.changes(problem.file()));
    RunError error = RunError.of(problem.at(culprits.findFirst().orElse(passed.get(0)).at()));
    collector.error(
        new RunError(error.file(), error.line(), error.message(), ExitCode.of(problem)));
  }

  private void warn(@Nullable Location at, String message) {
    collector.warn(new Warning(at, message));
  }
}
