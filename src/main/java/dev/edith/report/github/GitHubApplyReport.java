package dev.edith.report.github;

import dev.edith.apply.Applied;
import dev.edith.change.CommitSummary;
import dev.edith.report.Wording;
import dev.edith.result.ExitCode;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells GitHub Actions of an apply: annotations, a job summary and outputs. */
public final class GitHubApplyReport {
  private GitHubApplyReport() {}

  /** Returns a problem for each file that could not be written. */
  public static List<Problem> publish(Applied applied, GitHubStep step) {
    Problem problem = applied.problem();
    List<Annotation> annotations = new ArrayList<>();
    if (problem != null) {
      annotations.add(annotation(problem, applied.stop()));
    }
    applied.warnings().forEach(warning -> annotations.add(Annotation.of(warning)));

    int passed = (int) applied.done().stream().filter(patch -> !patch.skipped()).count();
    int failed = problem == null ? 0 : 1;
    List<String> ids = applied.commits().stream().map(CommitSummary::id).toList();
    int skipped = Math.max(0, applied.total() - passed - failed);
    Map<String, String> outputs = GitHubReport.counts(passed, failed, skipped, ids);
    outputs.put(
        "exit-code", Integer.toString(problem == null ? ExitCode.OK : ExitCode.of(problem)));
    return step.publish(annotations, summary(applied), outputs);
  }

  /** A problem of a whole patch, such as failed verification, is marked at the patch's start. */
  private static Annotation annotation(Problem problem, Applied.@Nullable Stop stop) {
    Location at = problem.location() != null || stop == null ? problem.location() : stop.at();
    String file = at == null ? "" : at.file();
    int line = at == null ? 1 : at.line();
    String real = file.equals("<stdin>") ? "" : file;
    return new Annotation(Annotation.Level.ERROR, real, line, "edith apply", problem.render());
  }

  private static StepSummary summary(Applied applied) {
    String commits = Wording.plural(applied.commits().size(), "commit");
    StepSummary summary =
        new StepSummary(
            applied.ok(), "edith apply" + (applied.ok() ? ": " : " failed: ") + commits);
    Problem problem = applied.problem();
    if (problem != null) {
      summary.block(problem.render());
    }
    for (Applied.Attempt attempt : applied.attempts()) {
      if (attempt.fate() == Applied.Fate.LOST && attempt.problem() != null) {
        summary.details("Lost:", attempt.name(), "", attempt.problem().render());
      }
    }
    for (Applied.Done patch : applied.done()) {
      CommitSummary made = patch.commit();
      if (made == null) {
        summary.line(
            patch.skipped() ? "Already applied:" : "Fits, without a commit:", patch.name());
      } else {

        summary.line("Committed:", Wording.commit(made));
      }
    }
    applied.warnings().forEach(warning -> summary.block(warning.render()));
    return summary;
  }
}
