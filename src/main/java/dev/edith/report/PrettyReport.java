package dev.edith.report;

import dev.edith.change.CommitSummary;
import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.text.Printable;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The report for a person at a console. It holds no times, so that two runs can be compared. */
public final class PrettyReport implements Console.Report {
  public enum Detail {
    /** For {@code edith check}: nothing of what passed, and no counts of mutants. */
    QUIET,
    USUAL,
    /** Also skipped and caught mutants, all findings, whole diffs, and what the tests printed. */
    VERBOSE
  }

  private static final String BOLD = "1";
  private static final String FAINT = "2";
  private static final String RED = "31";
  private static final String GREEN = "32";
  private static final String YELLOW = "33";
  private static final String INDENT = "      ";
  private static final int STATUS_WIDTH = 10;
  private static final int FINDINGS_IN_FULL = 20;
  private static final int MOST_ROWS = 30;

  /** With more results than this, the failures have scrolled away and are listed again. */
  private static final int SCREENFUL = 20;

  private final PrintStream out;
  private final boolean colour;
  private final Detail detail;

  /** The mutants that were not judged, by their cause. */
  private final Map<String, List<Result>> unjudged = new LinkedHashMap<>();

  private String file = "";

  public PrettyReport(PrintStream out, boolean colour, Detail detail) {
    this.out = out;
    this.colour = colour;
    this.detail = detail;
  }

  @Override
  public void add(Result result) {
    if (result.isUnjudgedMutant()) {
      unjudged.computeIfAbsent(Wording.reason(result), cause -> new ArrayList<>()).add(result);
    }
    if (isListed(result)) {
      if (!result.file().equals(file)) {
        file = result.file();
        out.println(paint(BOLD, file));
      }
      show(result);
    }
  }

  @Override
  public void summarise(RunSummary summary) {
    out.print(file.isEmpty() ? "" : "\n");
    if (detail == Detail.QUIET) {
      return;
    }
    findings(summary);
    List<Result> broken =
        summary.results(r -> r.wentWrong() && !r.isSurvivor() && !r.isUnjudgedMutant());
    if (summary.run().results().size() > SCREENFUL && !broken.isEmpty()) {
      broken.forEach(
          r -> out.println(status(r) + Printable.line(Wording.place(r) + ": " + r.name())));
      out.println();
    }
    table(summary);
  }

  @Override
  public void end(RunSummary summary) {
    // The output comes first, so that its cause stays in sight however long it is.
    unjudged.forEach(
        (cause, mutants) -> {
          mutants.stream().map(Result::output).distinct().forEach(this::indent);
          String count =
              Wording.place(mutants.get(0)) + ": " + Wording.plural(mutants.size(), "mutant");
          String text = Printable.line(count) + " " + Printable.text(cause);
          text.lines().forEach(line -> out.println(paint(RED, line)));
          out.println();
        });
    commits(summary.run().commits(), true, "Committed:");
    commits(summary.run().commits(), false, "Not committed; --commit would make:");
    if (!summary.isWhole()) {
      out.println("Shard " + summary.run().shard() + "; `edith report` judges the whole.");
    }
    String last = summary.tally();
    if (detail != Detail.QUIET) {
      advise(summary);
      Wording.remarks(summary).forEach(out::println);
      // Generated mutants are no tests, so a count of what passed and failed would mislead.
      if (summary.count(Result::isGenerated) > 0) {
        last = Wording.mutants(summary).orElseThrow();
      } else {
        Wording.mutants(summary).ifPresent(out::println);
      }
    }
    Wording.shortfall(summary).ifPresent(line -> out.println(paint(RED, line)));
    out.println(paint(summary.exitCode() == ExitCode.OK ? GREEN : RED, last));
  }

  /** Says what to do about the way that a run of mutants ended. */
  private void advise(RunSummary summary) {
    if (summary.run().interrupted() && summary.count(r -> r.isMutant() && !r.isSkipped()) > 0) {
      out.println("Next: add --resume to carry on from here.");
    } else if (!unjudged.isEmpty()) {
      out.println(
          "Next: make the tests pass on the unchanged code. --keep leaves the working copy to look at.");
    } else if (summary.count(Status.STALE) > 0) {
      out.println(
          "Next: mend or remove the stale mutants. `edith check` tries them without running a test.");
    } else if (summary.scored() > summary.caught() && summary.exitCode() != ExitCode.UNJUDGED) {
      out.println(
          "Next: write a test that catches a survivor, and run again with --survivors. --accept records the rest.");
    }
  }

  /** A generated survivor is never listed as it comes, since its finding will show it. */
  private boolean isListed(Result result) {
    if (detail == Detail.QUIET) {
      return result.status() != Status.PASSED;
    } else if (detail == Detail.VERBOSE) {
      return !(result.isGenerated() && result.isSurvivor());
    } else if (result.isUnjudgedMutant()) {
      return unjudged.getOrDefault(Wording.reason(result), List.of()).size() <= Wording.FEW;
    }
    boolean leftOut = result.isMutant() && result.status() == Status.SKIPPED;
    return result.isGenerated() ? result.isError() : !leftOut;
  }

  private void show(Result result) {
    List<String> notes = new ArrayList<>();
    result.evidence().killedBy().stream().limit(1).forEach(test -> notes.add("by " + test));
    notes.add(Wording.acceptance(result));
    notes.add(result.isReused() ? "reused" : "");
    out.print(row(result));
    notes.forEach(note -> out.print(note.isEmpty() ? "" : paint(FAINT, " (" + note + ")")));
    out.println();
    if (result.wentWrong() && !result.isUnjudgedMutant()) {
      explain(result, result.status() == Status.SURVIVED && detail != Detail.VERBOSE);
    } else if (detail != Detail.USUAL && !result.isUnjudgedMutant()) {
      indent(result.message());
      indent(result.output());
    }
  }

  private void explain(Result result, boolean brief) {
    place(result);
    lines(brief ? DiffLine.changed(result) : DiffLine.of(result.diff()));
    String tests = Wording.tests(result);
    if (!brief || tests.isEmpty()) {
      lines(DiffLine.ofMessage(Wording.reason(result)));
    }
    indent(tests);
    indent(brief ? "" : result.output());
    if (detail != Detail.QUIET && result.isMutant() && result.isFailure()) {
      indent("To rerun it alone: " + Printable.line(Rerun.of(result)));
    }
    out.print(brief ? "" : "\n");
  }

  /** Written survivors are not repeated, since each has been explained under its own name. */
  private void findings(RunSummary summary) {
    List<Finding> findings = new ArrayList<>(summary.run().findings());
    findings.removeIf(finding -> finding.survivors().stream().noneMatch(Result::isGenerated));
    for (int i = 0; i < findings.size(); i++) {
      Finding finding = findings.get(i);
      out.println(paint(BOLD, (i + 1) + ". " + Wording.heading(finding)));
      if (i < FINDINGS_IN_FULL || detail == Detail.VERBOSE) {
        survivors(finding);
        indent(Printable.line(Wording.nearestTests(finding)));
        indent("To rerun it: " + Printable.line(Rerun.of(finding)) + "\n\n");
      } else {
        out.println(row(finding.plainest()) + (i + 1 == findings.size() ? "\n" : ""));
      }
    }
    List<String> idle = summary.run().testsThatKillNothing();
    if (!idle.isEmpty()) {
      out.println(Wording.killNothing(idle));
      idle.forEach(test -> indent(Printable.line(test)));
      out.println();
    }
  }

  private void survivors(Finding finding) {
    if (detail == Detail.VERBOSE) {
      finding.survivors().stream().filter(Result::isGenerated).forEach(this::show);
      return;
    }
    for (Result each : finding.survivors().stream().limit(1 + Wording.FEW).toList()) {
      out.println(row(each));
      place(each);
      lines(each.equals(finding.plainest()) ? DiffLine.changed(each) : List.of());
    }
    int more = finding.survivors().size() - 1 - Wording.FEW;
    indent(more > 0 ? "… and " + more + " more" : "");
  }

  private void place(Result result) {
    List<String> places = new ArrayList<>(result.sites().stream().map(Wording::place).toList());
    // A generated mutant stands in its source file, and not in a scenario.
    if (places.isEmpty() || !(result.isGenerated() || result.sourceFile().equals(result.file()))) {
      places.add(0, Wording.place(result));
    }
    indent(Printable.line("at " + String.join(", in ", places)));
  }

  private void commits(List<CommitSummary> commits, boolean landed, String heading) {
    List<CommitSummary> chosen = commits.stream().filter(c -> (c.id() != null) == landed).toList();
    out.print(chosen.isEmpty() ? "" : heading + "\n");
    chosen.forEach(commit -> out.println("  " + Printable.line(Wording.commit(commit))));
  }

  private void indent(String text) {
    Printable.text(text).lines().forEach(line -> out.println(line.isEmpty() ? "" : INDENT + line));
  }

  private void lines(List<DiffLine> lines) {
    lines.forEach(line -> out.println(line.text().isEmpty() ? "" : INDENT + paint(line)));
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
    String line = Printable.line(text);
    return colour ? "\033[" + style + "m" + line + "\033[0m" : line;
  }

  /** How each file's mutants fared, the weakest last. One of several files counts in the first. */
  private void table(RunSummary summary) {
    List<Result> placed = summary.results(result -> !result.sites().isEmpty());
    // What --survivors left out has no file, so each score would seem to have fallen.
    if (placed.isEmpty() || summary.count(Result::isLeftOut) > 0) {
      return;
    }
    var byName = new TreeMap<>(Wording.grouped(placed, Result::sourceFile));
    List<RunSummary> files = new ArrayList<>(byName.values().stream().map(summary::only).toList());
    files.sort(Comparator.comparingInt(mutants -> mutants.count(Result::isSurvivor)));
    cells("Score", "Caught", "Survived", "Uncovered", "Other", "File");
    int hidden = detail == Detail.VERBOSE ? 0 : Math.max(0, files.size() - MOST_ROWS);
    if (hidden > 0) {
      cells("…", "", "", "", "", Wording.plural(hidden, "more file") + ", under --verbose");
    }
    for (RunSummary mutants : files.subList(hidden, files.size())) {
      String score = mutants.score().map(percent -> percent + "%").orElse("-");
      String uncovered = Integer.toString(mutants.count(Result::isUncoveredSurvivor));
      if (mutants.count(Result::isSurvivorOfUnknownCoverage) > 0) {
        uncovered = uncovered.equals("0") ? "?" : uncovered + "+";
      }
      List<Result> all = mutants.run().results();
      int other = all.size() - mutants.scored();
      String name = Printable.line(all.get(0).sourceFile());
      cells(score, mutants.caught(), mutants.count(Result::isSurvivor), uncovered, other, name);
    }
    out.println();
  }

  private void cells(Object... cells) {
    out.print(String.format(Locale.ROOT, "%7s %7s %9s %10s %6s  %s\n", cells));
  }
}
