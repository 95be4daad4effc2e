package dev.edith.report;

import dev.edith.apply.Applied;
import dev.edith.change.CommitSummary;
import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells GitHub Actions of a run or an apply: annotations, a job summary and outputs. */
public record GitHubReport(GitHubStep step) {
  private static final String ERROR = "error";
  private static final String WARNING = "warning";

  /** There is room for only so much, so what is broken comes first, and what is unviable last. */
  public void ofRun(RunSummary summary) {
    String shard = summary.isWhole() ? "" : ", shard " + summary.run().shard();
    step.heading(
        summary.exitCode() == ExitCode.OK, "edith" + shard + ": " + Wording.headline(summary));
    Wording.mutants(summary).ifPresent(step::sentence);
    Wording.remarks(summary).forEach(step::sentence);
    Wording.shortfall(summary).ifPresent(step::sentence);
    for (RunError fault : summary.faults()) {
      step.annotate(ERROR, fault.file(), fault.line(), "edith", fault.message());
      step.block(fault.message());
    }
    Wording.shortfall(summary).ifPresent(why -> step.annotate(ERROR, "", 0, "edith", why));
    for (CommitSummary commit : summary.run().commits()) {
      step.line(commit.id() == null ? "Not committed:" : "Committed:", Wording.commit(commit));
    }
    // GitHub shows only ten of a level, which one cause must not use up.
    Wording.grouped(
            summary.results(result -> result.wentWrong() && !result.isSurvivor()),
            result -> result.isUnjudgedMutant() ? result.message() : result.order())
        .values()
        .forEach(same -> results(ERROR, same));
    String level = summary.minScore() == null || summary.isBelowMinScore() ? ERROR : WARNING;
    summary.run().findings().forEach(finding -> finding(level, finding));
    List<String> idle = summary.run().testsThatKillNothing();
    step.block(idle.isEmpty() ? "" : Wording.killNothing(idle) + "\n" + String.join("\n", idle));
    summary
        .results(result -> result.status() == Status.UNVIABLE && !result.isGenerated())
        .forEach(result -> results(WARNING, List.of(result)));
    summary.run().warnings().forEach(each -> annotate(WARNING, each.at(), "edith", each.message()));
    Wording.warnings(summary).forEach(step::block);

    counts(summary.passed(), summary.failed(), summary.skipped(), summary.run().commits());
    EnumSet.range(Status.KILLED, Status.STALE)
        .forEach(s -> step.output(s.word(), summary.count(s)));
    step.output("score", summary.score().map(BigDecimal::toPlainString).orElse(""));
  }

  public void ofApply(Applied applied) {
    String commits = Wording.plural(applied.commits().size(), "commit");
    step.heading(applied.ok(), "edith apply" + (applied.ok() ? ": " : " failed: ") + commits);
    Problem problem = applied.problem();
    if (problem != null) {
      Location at = problem.location() != null ? problem.location() : applied.stopsAt();
      annotate(ERROR, at, "edith apply", problem.render());
      step.block(problem.render());
    }
    for (Applied.Attempt attempt : applied.attempts()) {
      if (attempt.fate() == Applied.Fate.LOST && attempt.problem() != null) {
        step.details("Lost:", attempt.name(), "", attempt.problem().render());
      }
    }
    for (Applied.Done patch : applied.done()) {
      if (patch.commit() != null) {
        step.line("Committed:", Wording.commit(patch.commit()));
      } else {
        step.line(patch.skipped() ? "Already applied:" : "Fits, without a commit:", patch.name());
      }
    }
    for (Warning warning : applied.warnings()) {
      annotate(WARNING, warning.at(), "edith", warning.message());
      step.block(warning.render());
    }
    int passed = (int) applied.done().stream().filter(patch -> !patch.skipped()).count();
    int failed = applied.ok() ? 0 : 1;
    counts(passed, failed, Math.max(0, applied.total() - passed - failed), applied.commits());
  }

  /** Results with one cause share an annotation. */
  private void results(String level, List<Result> same) {
    Result first = same.get(0);
    String more = same.size() == 1 ? "" : " (and " + (same.size() - 1) + " more)";
    String title = first.status().word() + ": " + Wording.name(first) + more;
    step.annotate(level, first.file(), first.line(), title, Wording.account(first));
    for (Result result : same) {
      String text = Wording.place(result) + ": " + Wording.reason(result) + "\n" + result.output();
      step.details(result.status().word(), Wording.name(result), result.diff(), text);
    }
  }

  private void finding(String level, Finding finding) {
    String heading = Wording.heading(finding);
    step.annotate(level, finding.file(), finding.firstLine(), heading, Wording.account(finding));
    String text = Wording.nearestTests(finding) + "\nTo rerun it: " + Rerun.of(finding);
    String title = finding.file() + ":" + finding.firstLine() + ": " + heading;
    step.details("finding", title, finding.plainest().diff(), text.strip());
  }

  private void annotate(String level, @Nullable Location at, String title, String message) {
    Location place = at == null || at.file().equals("<stdin>") ? new Location("", 0, 0, "") : at;
    step.annotate(level, place.file(), place.line(), title, message);
  }

  private void counts(int passed, int failed, int skipped, List<CommitSummary> commits) {
    List<String> ids = commits.stream().map(CommitSummary::id).filter(Objects::nonNull).toList();
    step.output("passed", passed).output("failed", failed).output("skipped", skipped);
    step.output("commits", String.join(" ", ids));
    step.output("commit", ids.isEmpty() ? "" : ids.get(ids.size() - 1));
  }
}
