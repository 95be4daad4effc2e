package dev.edith.report.console;

import dev.edith.report.Wording;
import dev.edith.result.ExitCode;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import java.io.PrintStream;

/**
 * TAP version 13, the newest that {@code prove} reads. Whatever fails the run besides its results
 * is a test point of its own, so that the stream and the exit code agree.
 */
public final class TapReport implements LiveReport {
  private final PrintStream out;
  private final boolean scoreDecides;
  private int points;

  /** Where the score decides, a survivor alone does not fail the run, and is marked TODO. */
  public TapReport(PrintStream out, boolean scoreDecides) {
    this.out = out;
    this.scoreDecides = scoreDecides;
  }

  @Override
  public void add(Result result) {
    StringBuilder text = point(!result.wentWrong(), Wording.name(result));
    if (result.isSkipped()) {
      text.append(" # SKIP ").append(escape(Wording.firstLine(Wording.reason(result))));
    } else if (scoreDecides && result.isSurvivor()) {
      text.append(" # TODO survived; --min-score decides");
    }
    text.append('\n');
    if (result.wentWrong()) {
      text.append("  ---\n");
      field("status", result.status().word(), text);
      field("at", Wording.place(result), text);
      field("message", Wording.reason(result), text);
      field("diff", result.diff(), text);
      field("output", result.output(), text);
      text.append("  ...\n");
    }
    out.print(text);
    out.flush();
  }

  @Override
  public void end(RunSummary summary) {
    for (RunError fault : Wording.faults(summary)) {
      if (fault.exitCode() != ExitCode.OK) {
        StringBuilder text = point(false, Wording.firstLine(fault.message())).append("\n  ---\n");
        field("message", fault.message(), text);
        out.println(text.append("  ..."));
      }
    }
    Wording.shortfall(summary).ifPresent(why -> out.println(point(false, why)));
    out.println(points == 0 ? "TAP version 13\n1..0 # SKIP no tests" : "1.." + points);
    Wording.remarks(summary).forEach(line -> out.println("# " + line));
    Wording.mutants(summary).ifPresent(line -> out.println("# " + line));
    out.println("# " + summary.tally());
    out.flush();
  }

  private StringBuilder point(boolean ok, String name) {
    StringBuilder text = new StringBuilder(points == 0 ? "TAP version 13\n" : "");
    return text.append(ok ? "ok " : "not ok ").append(++points).append(" - ").append(escape(name));
  }

  private static String escape(String text) {
    return Printable.line(text.replace("\\", "\\\\").replace("#", "\\#"));
  }

  /** One quoted line, since the YAML reader of {@code prove} mistakes many block scalars. */
  private static void field(String name, String value, StringBuilder text) {
    if (!value.isEmpty()) {
      String quoted = Printable.line(value.replace("\\", "\\\\").replace("\"", "\\\""));
      text.append("  ").append(name).append(": \"").append(quoted).append("\"\n");
    }
  }
}
