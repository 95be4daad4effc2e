package dev.edith.run.commit;

import dev.edith.apply.Applied;
import dev.edith.apply.ApplyListener;
import dev.edith.apply.Landing;
import dev.edith.apply.ReadWatch;
import dev.edith.change.CommitSummary;
import dev.edith.change.FileChange;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.git.Repo;
import dev.edith.result.ExitCode;
import dev.edith.result.RunError;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.session.ScenarioContext;
import dev.edith.run.stage.Stage;
import dev.edith.run.stage.StepInputs;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.CopyHistory;
import dev.edith.workspace.WorkingCopy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The patches of one scenario that passed their trial, on their way to the user's repository. */
public final class TrialCommits {
  private record Passed(Location at, Landing.Tested tested, CommitSummary commit) {}

  private final ScenarioContext scenario;
  private final RunOptions options;
  private final List<Passed> passed = new ArrayList<>();
  private Step.@Nullable Checkout checkout;
  private boolean checkedOut;
  private String head = "";
  private @Nullable Problem obstacle;

  public TrialCommits(ScenarioContext scenario) {
    this.scenario = scenario;
    options = scenario.session().options();
  }

  /** The commit to check out, or null for the work tree. Uncommitted work must not pass a trial. */
  public @Nullable String revision(Step.Checkout step, List<Step> steps, Repo repo) {
    checkedOut |= CommitRules.isTried(steps);
    if (step.revision() != null && !(options.commit() && CommitRules.isTried(steps))) {
      return repo.resolve(step.revision());
    }
    if (!options.commit()) {
      return null;
    }
    String commit = repo.resolve("HEAD");
    if (CommitRules.isTried(steps)) {
      CommitRules.requireHead(step, repo);
      checkout = step;
      head = commit;
    }
    return commit;
  }

  /** Commits each patch in the working copy, and keeps it for the landing. */
  public void passed(TamperCheck trial, WorkingCopy copy, PlannedTest planned) {
    if (trial.altered() == null && trial.rewritten() != null) {
      String message =
          "the command rewrote "
              + trial.rewritten()
              + ", so it may not have tested the patch as that is committed";
      scenario.warn(planned.order(), new Warning(planned.step().at(), message));
    }
    if (!trial.unread().isEmpty()) {
      scenario.warn(
          planned.order(), new Warning(planned.step().at(), ReadWatch.warning(trial.unread())));
    }
    try (CopyHistory history = new CopyHistory(copy)) {
      history.commitSetUp();
      for (Stage.OnTrial patch : trial.patches) {
        List<FileChange> changes = patch.applied().changes();
        Metadata metadata = patch.step().metadata();
        Location at = patch.step().at();
        if (changes.isEmpty()) {
          scenario.warn(
              planned.order(),
              new Warning(at, "this patch changes nothing, so it makes no commit"));
          continue;
        }
        Identity author = history.commit(changes, metadata);
        String message = metadata.messageFor(changes.stream().map(FileChange::path).toList());
        CommitSummary commit =
            new CommitSummary(
                null, message.lines().findFirst().orElse(""), author.toString(), List.of());
        if (planned.reported()) {
          passed.add(
              new Passed(
                  at,
                  new Landing.Tested(metadata, changes, patch.applied().draft().log()),
                  commit));
        }
        if (obstacle == null && changes.stream().anyMatch(c -> c.path().equals(trial.altered()))) {
          obstacle =
              new Problem(
                      Problem.Kind.REFUSED,
                      "the scenario changed " + trial.altered() + " by other means too")
                  .at(at)
                  .hint("The commit would not be what was tested. Put that change into the patch.");
        }
      }
    }
  }

  /**
   * Lands the patches under {@code --commit}, and returns the commits that it made or would make.
   *
   * @param sound whether the scenario ran to its end, and nothing but trials failed
   */
  public List<CommitSummary> conclude(boolean sound) {
    if (passed.isEmpty() || !checkedOut) {
      return List.of();
    }
    if (!sound) {
      String outcome = options.commit() ? "nothing is committed" : "--commit would commit nothing";
      warn(
          passed.get(0).at(),
          "this patch passed, but " + outcome + " until the rest of its scenario does");
      return List.of();
    }
    if (obstacle != null && !options.commit()) {
      warn(obstacle.location(), "--commit would commit nothing: " + obstacle.getMessage());
      return List.of();
    }
    if (!options.commit()) {
      return passed.stream().map(Passed::commit).toList();
    }
    try {
      if (obstacle != null) {
        throw obstacle;
      }
      return land(Objects.requireNonNull(checkout));
    } catch (Problem problem) {
      refuse(problem);
      return List.of();
    }
  }

  private List<CommitSummary> land(Step.Checkout from) {
    try (Repo repo = StepInputs.repository(from, options.environment())) {
      Applied applied =
          Landing.land(
              repo,
              head,
              passed.stream().map(Passed::tested).toList(),
              new ApplyListener() {
                @Override
                public void progress(String line) {
                  scenario.session().collector().note(line);
                }
              },
              scenario.session().cancellation());
      applied.warnings().forEach(warning -> scenario.warn(Integer.MAX_VALUE, warning));
      if (applied.problem() != null) {
        refuse(applied.problem());
      }
      return applied.commits();
    }
  }

  /** Such a problem has the exit code that it has under {@code apply}. */
  private void refuse(Problem problem) {
    Location at =
        passed.stream()
            .filter(
                each ->
                    each.tested().changes().stream()
                        .anyMatch(c -> c.path().toString().equals(problem.file())))
            .findFirst()
            .orElse(passed.get(0))
            .at();
    RunError error = RunError.of(problem.at(at));
    scenario.error(new RunError(error.file(), error.line(), error.message(), ExitCode.of(problem)));
  }

  private void warn(@Nullable Location at, String message) {
    scenario.warn(Integer.MAX_VALUE, new Warning(at, message));
  }
}
