package dev.edith.report.github;

import dev.edith.change.CommitSummary;
import dev.edith.report.Wording;
import dev.edith.report.github.Annotation.Level;
import dev.edith.result.ExitCode;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.text.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Tells GitHub Actions of a run: annotations, a job summary and outputs. */
public final class GitHubReport {
  private static final List<Status> MUTANT_VERDICTS =
      List.of(Status.KILLED, Status.TIMEOUT, Status.SURVIVED, Status.UNVIABLE, Status.STALE);

  private GitHubReport() {}

  /** Returns a problem for each file that could not be written. */
  public static List<Problem> publish(RunSummary summary, GitHubStep step) {
    // There is room for only so many, so survivors come after what is broken.
    List<Result> notable =
        summary.run().results().stream()
            .filter(result -> Wording.wentWrong(result) || result.status() == Status.UNVIABLE)
            .sorted(Comparator.comparing(Result::isSkipped).thenComparing(Wording::isSurvivor))
            .toList();
    return step.publish(annotations(summary, notable), summary(summary, notable), outputs(summary));
  }

  private static List<Annotation> annotations(RunSummary summary, List<Result> notable) {
    List<Annotation> all = new ArrayList<>();
    for (RunError fault : Wording.faults(summary)) {
      all.add(new Annotation(Level.ERROR, fault.file(), fault.line(), "edith", fault.message()));
    }
    Wording.shortfall(summary)
        .ifPresent(why -> all.add(new Annotation(Level.ERROR, "", 0, "edith", why)));
    boolean survivorsFail = summary.minScore() == null || summary.isBelowMinScore();
    // GitHub shows only ten of a level, which one line or one cause must not use up.
    notable.stream()
        .collect(
            Collectors.groupingBy(GitHubReport::subject, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(same -> all.add(annotation(same.get(0), same.size() - 1, survivorsFail)));
    summary.run().warnings().forEach(warning -> all.add(Annotation.of(warning)));
    return all;
  }

  /** Equal for results that share an annotation. */
  private static String subject(Result result) {
    if (Wording.isSurvivor(result) && !Wording.sites(result).isEmpty()) {
      MutantDetails.Site site = Wording.sites(result).get(0);
      return site.file() + ":" + site.start().line();
    }
    return result.isUnjudgedMutant() ? result.message() : Integer.toString(result.order());
  }

  private static Annotation annotation(Result result, int others, boolean survivorsFail) {
    boolean survivor = Wording.isSurvivor(result);
    Level level = result.isSkipped() || (survivor && !survivorsFail) ? Level.WARNING : Level.ERROR;
    String more =
        others == 0 ? "" : " (and " + others + (survivor ? " more on this line)" : " more)");
    String title = result.status().word() + ": " + Wording.name(result) + more;
    if (survivor && !Wording.sites(result).isEmpty()) {
      MutantDetails.Site site = Wording.sites(result).get(0);
      return new Annotation(
          level, site.file(), site.start().line(), title, Wording.account(result));
    }
    return new Annotation(level, result.file(), result.line(), title, Wording.account(result));
  }

  private static StepSummary summary(RunSummary summary, List<Result> notable) {
    String shard = summary.run().shard().count() > 1 ? ", shard " + summary.run().shard() : "";
    StepSummary markdown =
        new StepSummary(
            summary.exitCode() == ExitCode.OK, "edith" + shard + ": " + summary.tally());
    Wording.mutants(summary).ifPresent(markdown::sentence);
    Wording.remarks(summary).forEach(markdown::sentence);
    Wording.shortfall(summary).ifPresent(markdown::sentence);
    Wording.faults(summary).forEach(fault -> markdown.block(fault.message()));
    for (CommitSummary commit : summary.run().commits()) {
      markdown.line(commit.id() == null ? "Not committed:" : "Committed:", Wording.commit(commit));
    }
    for (Result result : notable) {
      String text = Wording.place(result) + ": " + Wording.reason(result) + "\n" + result.output();
      markdown.details(result.status().word(), Wording.name(result), result.diff(), text);
    }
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
