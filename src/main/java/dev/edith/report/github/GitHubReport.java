package dev.edith.report.github;

import dev.edith.change.CommitSummary;
import dev.edith.report.Rerun;
import dev.edith.report.Wording;
import dev.edith.report.github.Annotation.Level;
import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Findings;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.text.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Tells GitHub Actions of a run: annotations, a job summary and outputs. */
public final class GitHubReport {
  private static final List<Status> MUTANT_VERDICTS =
      List.of(Status.KILLED, Status.TIMEOUT, Status.SURVIVED, Status.UNVIABLE, Status.STALE);

  private record Notable(List<Result> broken, List<Finding> findings, List<Result> unviable) {}

  private GitHubReport() {}

  /** Returns a problem for each file that could not be written. */
  public static List<Problem> publish(RunSummary summary, GitHubStep step) {
    // There is room for only so many, so what is broken comes first, and what is unviable last.
    List<Result> results = summary.run().results();
    Notable notable =
        new Notable(
            results.stream().filter(result -> result.wentWrong() && !result.isSurvivor()).toList(),
            Findings.of(summary.run()),
            results.stream()
                .filter(r -> r.status() == Status.UNVIABLE && !r.isGenerated())
                .toList());
    return step.publish(annotations(summary, notable), summary(summary, notable), outputs(summary));
  }

  private static List<Annotation> annotations(RunSummary summary, Notable notable) {
    List<Annotation> all = new ArrayList<>();
    for (RunError fault : Wording.faults(summary)) {
      all.add(new Annotation(Level.ERROR, fault.file(), fault.line(), "edith", fault.message()));
    }
    Wording.shortfall(summary)
        .ifPresent(why -> all.add(new Annotation(Level.ERROR, "", 0, "edith", why)));
    // GitHub shows only ten of a level, which one cause must not use up.
    notable.broken().stream()
        .collect(
            Collectors.groupingBy(
                r -> r.isUnjudgedMutant() ? r.message() : Integer.toString(r.order()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .forEach(same -> all.add(annotation(Level.ERROR, same.get(0), same.size() - 1)));
    Level level =
        summary.minScore() == null || summary.isBelowMinScore() ? Level.ERROR : Level.WARNING;
    for (Finding each : notable.findings()) {
      all.add(
          new Annotation(
              level, each.file(), each.firstLine(), Wording.heading(each), Wording.account(each)));
    }
    notable.unviable().forEach(result -> all.add(annotation(Level.WARNING, result, 0)));
    summary.run().warnings().forEach(warning -> all.add(Annotation.of(warning)));
    return all;
  }

  private static Annotation annotation(Level level, Result result, int others) {
    String more = others == 0 ? "" : " (and " + others + " more)";
    String title = result.status().word() + ": " + Wording.name(result) + more;
    return new Annotation(level, result.file(), result.line(), title, Wording.account(result));
  }

  private static void details(Result result, StepSummary markdown) {
    String text = Wording.place(result) + ": " + Wording.reason(result) + "\n" + result.output();
    markdown.details(result.status().word(), Wording.name(result), result.diff(), text);
  }

  private static StepSummary summary(RunSummary summary, Notable notable) {
    String shard = summary.run().shard().count() > 1 ? ", shard " + summary.run().shard() : "";
    StepSummary markdown =
        new StepSummary(
            summary.exitCode() == ExitCode.OK, "edith" + shard + ": " + Wording.headline(summary));
    Wording.mutants(summary).ifPresent(markdown::sentence);
    Wording.remarks(summary).forEach(markdown::sentence);
    Wording.shortfall(summary).ifPresent(markdown::sentence);
    Wording.faults(summary).forEach(fault -> markdown.block(fault.message()));
    for (CommitSummary commit : summary.run().commits()) {
      markdown.line(commit.id() == null ? "Not committed:" : "Committed:", Wording.commit(commit));
    }
    notable.broken().forEach(result -> details(result, markdown));
    for (Finding finding : notable.findings()) {
      String text = Wording.nearestTests(finding) + "\nTo rerun it: " + Rerun.of(finding);
      String title = finding.file() + ":" + finding.firstLine() + ": " + Wording.heading(finding);
      markdown.details("finding", title, finding.plainest().diff(), text.strip());
    }
    List<String> idle = Findings.testsThatKillNothing(summary.run());
    markdown.block(
        idle.isEmpty() ? "" : Wording.killNothing(idle) + "\n" + String.join("\n", idle));
    notable.unviable().forEach(result -> details(result, markdown));
    Wording.warnings(summary).forEach(markdown::block);
    return markdown;
  }

  private static Map<String, String> outputs(RunSummary summary) {
    List<String> ids =
        summary.run().commits().stream().map(CommitSummary::id).filter(Objects::nonNull).toList();
    Map<String, String> outputs =
        counts(summary.passed(), summary.failed(), summary.skipped(), ids);
    MUTANT_VERDICTS.forEach(s -> outputs.put(s.word(), Integer.toString(summary.count(s))));
    outputs.put("exit-code", Integer.toString(summary.exitCode()));
    outputs.put("score", summary.score().map(BigDecimal::toPlainString).orElse(""));
    return outputs;
  }

  /** The outputs that every command has. */
  static Map<String, String> counts(int passed, int failed, int skipped, List<String> commits) {
    Map<String, String> outputs = new LinkedHashMap<>();
    outputs.put("passed", Integer.toString(passed));
    outputs.put("failed", Integer.toString(failed));
    outputs.put("skipped", Integer.toString(skipped));
    outputs.put("commits", String.join(" ", commits));
    outputs.put("commit", commits.isEmpty() ? "" : commits.get(commits.size() - 1));
    return outputs;
  }
}
