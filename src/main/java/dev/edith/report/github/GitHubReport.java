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
  public static List<Problem> publish(RunSummary verdict, GitHubStep step) {
    // There is room for only so many, so survivors come after what is broken.
    List<Result> notable =
        verdict.run().results().stream()
            .filter(result -> Wording.wentWrong(result) || result.status() == Status.UNVIABLE)
            .sorted(Comparator.comparing(Result::isSkipped).thenComparing(Wording::isSurvivor))
            .toList();
    return step.publish(annotations(verdict, notable), summary(verdict, notable), outputs(verdict));
  }

  private static List<Annotation> annotations(RunSummary verdict, List<Result> notable) {
    List<Annotation> all = new ArrayList<>();
    for (RunError fault : Wording.faults(verdict)) {
      all.add(new Annotation(Level.ERROR, fault.file(), fault.line(), "edith", fault.message()));
    }
    Wording.shortfall(verdict)
        .ifPresent(why -> all.add(new Annotation(Level.ERROR, "", 0, "edith", why)));
    boolean survivorsFail = verdict.minScore() == null || verdict.isBelowMinScore();
    // GitHub shows only ten of a level, which one line or one cause must not use up.
    notable.stream()
        .collect(
            Collectors.groupingBy(GitHubReport::subject, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(same -> all.add(annotation(same.get(0), same.size() - 1, survivorsFail)));
    verdict.run().warnings().forEach(warning -> all.add(Annotation.of(warning)));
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

  private static StepSummary summary(RunSummary verdict, List<Result> notable) {
    String shard = verdict.run().shard().count() > 1 ? ", shard " + verdict.run().shard() : "";
    StepSummary summary =
        new StepSummary(
            verdict.exitCode() == ExitCode.OK, "edith" + shard + ": " + verdict.tally());
    Wording.mutants(verdict).ifPresent(summary::sentence);
    Wording.remarks(verdict).forEach(summary::sentence);
    Wording.shortfall(verdict).ifPresent(summary::sentence);
    Wording.faults(verdict).forEach(fault -> summary.block(fault.message()));
    for (CommitSummary commit : verdict.run().commits()) {
      summary.line(commit.id() == null ? "Not committed:" : "Committed:", Wording.commit(commit));
    }
    for (Result result : notable) {
      String text = Wording.place(result) + ": " + Wording.reason(result) + "\n" + result.output();
      summary.details(result.status().word(), Wording.name(result), result.diff(), text);
    }
    Wording.warnings(verdict).forEach(summary::block);
    return summary;
  }

  private static Map<String, String> outputs(RunSummary verdict) {
    List<String> ids =
        verdict.run().commits().stream().map(CommitSummary::id).filter(Objects::nonNull).toList();
    Map<String, String> outputs =
        counts(verdict.passed(), verdict.failed(), verdict.skipped(), ids);
    MUTANT_VERDICTS.forEach(s -> outputs.put(s.word(), Integer.toString(verdict.count(s))));
    outputs.put("exit-code", Integer.toString(verdict.exitCode()));
    outputs.put("score", verdict.score().map(BigDecimal::toPlainString).orElse(""));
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
