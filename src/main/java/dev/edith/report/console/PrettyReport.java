package dev.edith.report.console;

import dev.edith.change.CommitSummary;
import dev.edith.report.DiffLine;
import dev.edith.report.Wording;
import dev.edith.result.ExitCode;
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
import java.util.function.Function;
import java.util.stream.Stream;

/** The report for a person at a console. It holds no times, so that two runs can be compared. */
public final class PrettyReport implements LiveReport {
  /** How much it says. */
  public enum Detail {
    /** For {@code edith check}: nothing of what passed, and no counts of mutants. */
    QUIET,
    USUAL,
    /** Also skipped mutants, whole diffs, and the output of every mutant's tests. */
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

  private final PrintStream out;
  private final boolean colour;
  private final Detail detail;
  private final Function<Result, List<String>> rerun;

  /** The mutants that were not judged, by their cause. */
  private final Map<String, List<Result>> unjudged = new LinkedHashMap<>();

  private String file = "";

  /** {@code rerun} gives the arguments of {@code edith run} that reach a result. */
  public PrettyReport(
      PrintStream out, boolean colour, Detail detail, Function<Result, List<String>> rerun) {
    this.out = out;
    this.colour = colour;
    this.detail = detail;
    this.rerun = rerun;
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
    text.append("  ").append(status(result)).append(Printable.line(Wording.name(result)));
    result.evidence().killedBy().stream()
        .findFirst()
        .ifPresent(test -> text.append(paint(FAINT, " (by " + Printable.line(test) + ")")));
    text.append(result.isAccepted() ? paint(FAINT, " (accepted)") : "");
    text.append(result.isReused() ? paint(FAINT, " (reused)") : "").append('\n');
    if (Wording.wentWrong(result) && !result.isUnjudgedMutant()) {
      explain(result, text);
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
      List<Result> broken =
          results.stream()
              .filter(r -> Wording.wentWrong(r) && !Wording.isSurvivor(r) && !r.isUnjudgedMutant())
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
    if (detail != Detail.QUIET) {
      Stream.of(
              NextStep.of(summary).stream(),
              Wording.remarks(summary).stream(),
              Wording.mutants(summary).stream())
          .flatMap(lines -> lines)
          .forEach(line -> text.append(line).append('\n'));
    }
    Wording.shortfall(summary).ifPresent(line -> text.append(paint(RED, line)).append('\n'));
    out.println(
        text.append(paint(summary.exitCode() == ExitCode.OK ? GREEN : RED, summary.tally())));
    out.flush();
  }

  private boolean isListed(Result result) {
    return switch (detail) {
      case QUIET -> result.status() != Status.PASSED;
      case USUAL ->
          result.isUnjudgedMutant()
              ? unjudged.getOrDefault(Wording.reason(result), List.of()).size() <= Wording.FEW
              : !(result.isMutant() && result.status() == Status.SKIPPED);
      case VERBOSE -> true;
    };
  }

  private void explain(Result result, StringBuilder text) {
    boolean brief = result.status() == Status.SURVIVED && detail != Detail.VERBOSE;
    List<String> places =
        new ArrayList<>(Wording.sites(result).stream().map(Wording::place).toList());
    // Under `mutate --run` there is no scenario, and a mutant stands in its source file.
    if (places.isEmpty() || !places.get(0).startsWith(result.file() + ":")) {
      places.add(0, Wording.place(result));
    }
    indent(Printable.line("at " + String.join(", in ", places)), text);
    List<DiffLine> diff = DiffLine.of(result.diff());
    lines(brief ? changedLines(diff, Wording.sites(result).size() == 1) : diff, text);
    String tests = Wording.tests(result);
    if (!brief || tests.isEmpty()) {
      lines(DiffLine.ofMessage(Wording.reason(result)), text);
    }
    indent(tests, text);
    indent(brief ? "" : result.output(), text);
    if (detail != Detail.QUIET && result.isMutant() && result.isFailure()) {
      indent(
          "To rerun it alone: " + Printable.line(Rerun.command(rerun.apply(result), result.name())),
          text);
    }
    text.append(brief ? "" : "\n");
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

  private String status(Result result) {
    String word = result.status().word();
    String style = result.isSkipped() ? YELLOW : GREEN;
    return paint(Wording.wentWrong(result) ? RED : style, word)
        + " ".repeat(STATUS_WIDTH - word.length());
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
