package dev.edith.report;

import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import java.io.PrintStream;

/**
 * TAP version 13, the newest that {@code prove} reads. Whatever fails the run besides its results
 * is a test point of its own, so that the stream and the exit code agree.
 */
public final class TapReport implements Console.Report {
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
    String directive = "";
    if (result.isSkipped()) {
      directive = " # SKIP " + escape(Wording.firstLine(Wording.reason(result)));
    } else if (scoreDecides && result.isSurvivor()) {
      directive = " # TODO survived; --min-score decides";
    }
    out.println(point(!result.wentWrong(), Wording.name(result)) + directive);
    if (result.wentWrong()) {
      out.print("  ---\n" + field("status", result.status().word()));
      out.print(field("at", Wording.place(result)) + field("message", Wording.reason(result)));
      out.println(field("diff", result.diff()) + field("output", result.output()) + "  ...");
    }
  }

  @Override
  public void end(RunSummary summary) {
    for (RunError fault : summary.faults()) {
      out.println(point(false, Wording.firstLine(fault.message())));
      out.println("  ---\n" + field("message", fault.message()) + "  ...");
    }
    Wording.shortfall(summary).ifPresent(why -> out.println(point(false, why)));
    out.println(points == 0 ? "TAP version 13\n1..0 # SKIP no tests" : "1.." + points);
    Wording.remarks(summary).forEach(line -> out.println("# " + line));
    Wording.mutants(summary).ifPresent(line -> out.println("# " + line));
    out.println("# " + summary.tally());
  }

  private String point(boolean ok, String name) {
    String header = points++ == 0 ? "TAP version 13\n" : "";
    return header + (ok ? "ok " : "not ok ") + points + " - " + escape(name);
  }

  private static String escape(String text) {
    return Printable.line(text.replace("\\", "\\\\").replace("#", "\\#"));
  }

  /** One quoted line, since the YAML reader of {@code prove} mistakes many block scalars. */
  private static String field(String name, String value) {
    String quoted = Printable.line(value.replace("\\", "\\\\").replace("\"", "\\\""));
    return value.isEmpty() ? "" : "  " + name + ": \"" + quoted + "\"\n";
  }
}
