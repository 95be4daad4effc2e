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
import java.util.List;
import java.util.function.Function;

/** The report for a person at a console. It holds no times, so that two runs can be compared. */
public final class PrettyReport implements LiveReport {
  private static final String BOLD = "1";
  private static final String FAINT = "2";
  private static final String RED = "31";
  private static final String GREEN = "32";
  private static final String YELLOW = "33";
  private static final String INDENT = "      ";
  private static final int STATUS_WIDTH = 10;

  /** With more results than this, the failures have scrolled away and are listed again. */
  private static final int SCREENFUL = 20;

  private final PrintStream out;
  private final boolean colour;
  private final boolean quiet;
  private final Function<Result, List<String>> rerun;
  private String file = "";

  /**
   * Prints nothing yet.
   *
   * @param quiet whether to leave out what passed, and the counts of mutants
   * @param rerun the arguments of {@code edith} that reach a result
   */
  public PrettyReport(
      PrintStream out, boolean colour, boolean quiet, Function<Result, List<String>> rerun) {
    this.out = out;
    this.colour = colour;
    this.quiet = quiet;
    this.rerun = rerun;
  }

  @Override
  public void add(Result result) {
    if (quiet && result.status() == Status.PASSED) {
      return;
    }
    StringBuilder text = new StringBuilder();
    if (!result.file().equals(file)) {
      file = result.file();
      text.append(paint(BOLD, Printable.line(file))).append('\n');
    }
    text.append("  ").append(status(result)).append(Printable.line(Wording.name(result)));
    text.append(result.isAccepted() ? paint(FAINT, " (accepted)") : "").append('\n');
    if (Wording.wentWrong(result) || result.status() == Status.UNVIABLE) {
      explain(result, text);
    } else if (quiet) {
      indent(result.message(), text);
    }
    out.print(text);
    out.flush();
  }

  @Override
  public void end(RunSummary verdict) {
    StringBuilder text = new StringBuilder(file.isEmpty() ? "" : "\n");
    List<Result> results = verdict.run().results();
    if (!quiet && results.size() > SCREENFUL && verdict.failed() > 0) {
      for (Result result : results.stream().filter(Wording::wentWrong).toList()) {
        String entry = Wording.place(result) + ": " + result.name();
        text.append(status(result)).append(Printable.line(entry)).append('\n');
      }
      text.append('\n');
    }
    commits(verdict.run().commits(), true, "Committed:", text);
    commits(verdict.run().commits(), false, "Not committed; --commit would make:", text);
    Shard shard = verdict.run().shard();
    if (shard.count() > 1) {
      text.append("Shard ").append(shard).append("; `edith report` judges the whole.\n");
    }
    if (!quiet) {
      Wording.mutants(verdict).ifPresent(line -> text.append(line).append('\n'));
    }
    Wording.shortfall(verdict).ifPresent(line -> text.append(paint(RED, line)).append('\n'));
    out.println(
        text.append(paint(verdict.exitCode() == ExitCode.OK ? GREEN : RED, verdict.tally())));
    out.flush();
  }

  private void explain(Result result, StringBuilder text) {
    indent("at " + Printable.line(Wording.place(result)), text);
    Wording.sites(result).forEach(s -> indent("in " + Printable.line(Wording.place(s)), text));
    for (DiffLine line : DiffLine.of(result.diff())) {
      text.append(INDENT).append(paint(line)).append('\n');
    }
    indent(Wording.reason(result), text);
    indent(result.output(), text);
    if (!quiet && result.isMutant() && result.isFailure()) {
      String command = Rerun.command(rerun.apply(result), result.name());
      indent("To rerun it alone: " + Printable.line(command), text);
    }
    text.append('\n');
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
