package dev.edith.report.console;

import dev.edith.change.CommitSummary;
import dev.edith.report.DiffLine;
import dev.edith.report.Rerun;
import dev.edith.report.Wording;
import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Findings;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.result.Shard;
import dev.edith.result.Status;
import dev.edith.text.Printable;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The report for a person at a console. It holds no times, so that two runs can be compared. */
public final class PrettyReport implements LiveReport {
  /** How much it says. */
  public enum Detail {
    /** For {@code edith check}: nothing of what passed, and no counts of mutants. */
    QUIET,
    USUAL,
    /**
     * Also skipped and caught mutants, all findings, whole diffs, and the output of every mutant's
     * tests.
     */
    VERBOSE
  }

  private static final String BOLD = "1";
  private static final String FAINT = "2";
  private static final String RED = "31";
  private static final String GREEN = "32";
  private static final String YELLOW = "33";
  private static final String INDENT = "      ";
  private static final int STATUS_WIDTH = 10;
  private static final int SURVIVOR_DIFF_LINES = 12;

  /** With more results than this, the failures have scrolled away and are listed again. */
  private static final int SCREENFUL = 20;

  private static final int FINDINGS_IN_FULL = 20;

  private final PrintStream out;
  private final boolean colour;
  private final Detail detail;
  private final UnaryOperator<Result> withRerun;

  /** The mutants that were not judged, by their cause. */
  private final Map<String, List<Result>> unjudged = new LinkedHashMap<>();

  private String file = "";

  /** {@code withRerun} gives a result the command that reaches it. */
  public PrettyReport(
      PrintStream out, boolean colour, Detail detail, UnaryOperator<Result> withRerun) {
    this.out = out;
    this.colour = colour;
    this.detail = detail;
    this.withRerun = withRerun;
  }

  @Override
  public void add(Result result) {
    if (result.isUnjudgedMutant()) {
      unjudged.computeIfAbsent(Wording.reason(result), cause -> new ArrayList<>()).add(result);
    }
    if (!isListed(result)) {
      return;
    }
    StringBuilder text = new StringBuilder();
    if (!result.file().equals(file)) {
      file = result.file();
      text.append(paint(BOLD, Printable.line(file))).append('\n');
    }
    text.append(row(result));
    result.evidence().killedBy().stream()
        .findFirst()
        .ifPresent(test -> text.append(paint(FAINT, " (by " + Printable.line(test) + ")")));
    text.append(result.isAccepted() ? paint(FAINT, " (" + Wording.acceptance(result) + ")") : "");
    text.append(result.isReused() ? paint(FAINT, " (reused)") : "").append('\n');
    if (result.wentWrong() && !result.isUnjudgedMutant()) {
      explain(result, text);
      if (detail != Detail.QUIET && result.isMutant() && result.isFailure()) {
        indent("To rerun it alone: " + Printable.line(Rerun.of(withRerun.apply(result))), text);
      }
      text.append(isBrief(result) ? "" : "\n");
    } else if (detail != Detail.USUAL && !result.isUnjudgedMutant()) {
      indent(result.message(), text);
      indent(result.output(), text);
    }
    out.print(text);
    out.flush();
  }

  @Override
  public void summarise(RunSummary summary) {
    StringBuilder text = new StringBuilder(file.isEmpty() ? "" : "\n");
    List<Result> results = summary.run().results();
    if (detail != Detail.QUIET) {
      findings(summary, text);
      List<Result> broken =
          results.stream()
              .filter(r -> r.wentWrong() && !r.isSurvivor() && !r.isUnjudgedMutant())
              .toList();
      if (results.size() > SCREENFUL && !broken.isEmpty()) {
        broken.forEach(
            result ->
                text.append(status(result))
                    .append(Printable.line(Wording.place(result) + ": " + result.name()))
                    .append('\n'));
        text.append('\n');
      }
      String table = FileTable.of(summary, detail == Detail.VERBOSE);
      text.append(table.isEmpty() ? "" : table + "\n");
    }
    out.print(text);
    out.flush();
  }

  @Override
  public void end(RunSummary summary) {
    StringBuilder text = new StringBuilder();
    // The output comes first, so that its cause stays in sight however long it is.
    unjudged.forEach(
        (cause, mutants) -> {
          mutants.stream().map(Result::output).distinct().forEach(output -> indent(output, text));
          String count =
              Wording.place(mutants.get(0)) + ": " + Wording.plural(mutants.size(), "mutant") + " ";
          text.append(paint(RED, Printable.line(count) + Printable.text(cause))).append("\n\n");
        });
    commits(summary.run().commits(), true, "Committed:", text);
    commits(summary.run().commits(), false, "Not committed; --commit would make:", text);
    Shard shard = summary.run().shard();
    if (shard.count() > 1) {
      text.append("Shard ").append(shard).append("; `edith report` judges the whole.\n");
    }
    String last = summary.tally();
    if (detail != Detail.QUIET) {
      NextStep.of(summary).ifPresent(line -> text.append(line).append('\n'));
      Wording.remarks(summary).forEach(line -> text.append(line).append('\n'));
      // Generated mutants are no tests, so a count of what passed and failed would mislead.
      if (summary.count(Result::isGenerated) > 0) {
        last = Wording.mutants(summary).orElseThrow();
      } else {
        Wording.mutants(summary).ifPresent(line -> text.append(line).append('\n'));
      }
    }
    Wording.shortfall(summary).ifPresent(line -> text.append(paint(RED, line)).append('\n'));
    out.println(text.append(paint(summary.exitCode() == ExitCode.OK ? GREEN : RED, last)));
    out.flush();
  }

  private boolean isListed(Result result) {
    return switch (detail) {
      case QUIET -> result.status() != Status.PASSED;
      case USUAL ->
          result.isUnjudgedMutant()
              ? unjudged.getOrDefault(Wording.reason(result), List.of()).size() <= Wording.FEW
              : result.isGenerated()
                  ? result.isError()
                  : !(result.isMutant() && result.status() == Status.SKIPPED);
      case VERBOSE -> true;
    };
  }

  /** Written survivors are not repeated, since each has been explained under its own name. */
  private void findings(RunSummary summary, StringBuilder text) {
    List<Finding> findings =
        Findings.of(summary.run()).stream()
            .filter(finding -> finding.survivors().stream().anyMatch(Result::isGenerated))
            .toList();
    for (int i = 0; i < findings.size(); i++) {
      Finding finding = findings.get(i);
      text.append(paint(BOLD, Printable.line((i + 1) + ". " + Wording.heading(finding))))
          .append('\n');
      if (i < FINDINGS_IN_FULL || detail == Detail.VERBOSE) {
        explain(finding, text);
      } else {
        text.append(row(finding.plainest())).append(i + 1 == findings.size() ? "\n\n" : "\n");
      }
    }
    List<String> idle = Findings.testsThatKillNothing(summary.run());
    if (!idle.isEmpty()) {
      text.append(Wording.killNothing(idle)).append('\n');
      idle.forEach(test -> indent(Printable.line(test), text));
      text.append('\n');
    }
  }

  private void explain(Finding finding, StringBuilder text) {
    Result plainest = finding.plainest();
    for (Result each : finding.survivors().stream().limit(1 + Wording.FEW).toList()) {
      text.append(row(each)).append('\n');
      place(each, text);
      lines(each.equals(plainest) ? diff(each, true) : List.of(), text);
    }
    int more = finding.survivors().size() - 1 - Wording.FEW;
    indent(more > 0 ? "… and " + more + " more" : "", text);
    indent(Printable.line(Wording.nearestTests(finding)), text);
    indent("To rerun it: " + Printable.line(Rerun.of(finding)) + "\n\n", text);
  }

  private boolean isBrief(Result result) {
    return result.status() == Status.SURVIVED && detail != Detail.VERBOSE;
  }

  private void explain(Result result, StringBuilder text) {
    boolean brief = isBrief(result);
    place(result, text);
    lines(diff(result, brief), text);
    String tests = Wording.tests(result);
    if (!brief || tests.isEmpty()) {
      lines(DiffLine.ofMessage(Wording.reason(result)), text);
    }
    indent(tests, text);
    indent(brief ? "" : result.output(), text);
  }

  private static void place(Result result, StringBuilder text) {
    List<String> places = new ArrayList<>(result.sites().stream().map(Wording::place).toList());
    // A generated mutant stands in its source file, and not in a scenario.
    if (places.isEmpty() || !(result.isGenerated() || result.sourceFile().equals(result.file()))) {
      places.add(0, Wording.place(result));
    }
    indent(Printable.line("at " + String.join(", in ", places)), text);
  }

  private static List<DiffLine> diff(Result result, boolean brief) {
    List<DiffLine> diff = DiffLine.of(result.diff());
    return brief ? changedLines(diff, result.sites().size() == 1) : diff;
  }

  /** A diff without its context, and for one text file without its headers. */
  private static List<DiffLine> changedLines(List<DiffLine> diff, boolean ofOneFile) {
    List<DiffLine> lines = new ArrayList<>(diff);
    if (ofOneFile && diff.stream().anyMatch(line -> line.text().startsWith("@@"))) {
      lines.removeIf(line -> line.kind() == DiffLine.Kind.HEADER);
    }
    lines.removeIf(
        line ->
            line.kind() == DiffLine.Kind.CONTEXT
                || line.text().matches("(--- a|\\+\\+\\+ b)/.*|@@ .*"));
    int hidden = lines.size() - SURVIVOR_DIFF_LINES;
    if (hidden > 1) {
      // Both ends stay, as the new lines come last.
      lines.subList(SURVIVOR_DIFF_LINES / 2, SURVIVOR_DIFF_LINES / 2 + hidden).clear();
      lines.add(
          SURVIVOR_DIFF_LINES / 2,
          new DiffLine(DiffLine.Kind.HEADER, "… " + hidden + " more lines, under --verbose"));
    }
    return lines;
  }

  private static void commits(
      List<CommitSummary> commits, boolean landed, String heading, StringBuilder text) {
    List<CommitSummary> chosen = commits.stream().filter(c -> (c.id() != null) == landed).toList();
    text.append(chosen.isEmpty() ? "" : heading + "\n");
    chosen.forEach(c -> text.append("  ").append(Printable.line(Wording.commit(c))).append('\n'));
  }

  private static void indent(String lines, StringBuilder text) {
    Printable.text(lines)
        .lines()
        .forEach(line -> text.append(line.isEmpty() ? "" : INDENT).append(line).append('\n'));
  }

  private void lines(List<DiffLine> lines, StringBuilder text) {
    lines.forEach(
        line -> text.append(line.text().isEmpty() ? "" : INDENT).append(paint(line)).append('\n'));
  }

  private String row(Result result) {
    return "  " + status(result) + Printable.line(Wording.name(result));
  }

  private String status(Result result) {
    String word = result.status().word();
    String style = result.isSkipped() ? YELLOW : GREEN;
    return paint(result.wentWrong() ? RED : style, word) + " ".repeat(STATUS_WIDTH - word.length());
  }

  private String paint(DiffLine line) {
    return switch (line.kind()) {
      case HEADER -> paint(FAINT, line.text());
      case ADDED -> paint(GREEN, line.text());
      case REMOVED -> paint(RED, line.text());
      case CONTEXT -> line.text();
    };
  }

  private String paint(String style, String text) {
    return colour ? "\033[" + style + "m" + text + "\033[0m" : text;
  }
}
