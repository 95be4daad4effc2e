package dev.edith.report.html;

import dev.edith.change.CommitSummary;
import dev.edith.report.DiffLine;
import dev.edith.report.Markup;
import dev.edith.report.Rerun;
import dev.edith.report.Wording;
import dev.edith.report.json.Json;
import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Findings;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunSummary;
import dev.edith.text.Io;
import dev.edith.text.Warning;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/**
 * One page that needs no network: the verdict, the findings, the mutants in their source through
 * Stryker's viewer, and every result with its diff and output. Only the viewer needs scripts.
 */
public final class HtmlReport {
  private static final String VIEWER = "/elements/mutation-test-elements.js";
  private static final String CREDIT =
      "// mutation-testing-elements, by the Stryker team, under the Apache License 2.0\n";

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
      script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
      """;

  /** Laying out thousands of open results would make the page slow. */
  private static final int MOST_OPENED = 50;

  private final Writer out;
  private int opened;

  private HtmlReport(Writer out) {
    this.out = out;
  }

  public static void write(RunSummary summary, OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(Json.utf8(stream));
    new HtmlReport(out).page(summary);
    out.flush();
  }

  private void page(RunSummary summary) throws IOException {
    out.write(HEAD + "<title>edith: " + Wording.headline(summary) + "</title>\n");
    out.write(
        "<style>\n" + Io.resource(HtmlReport.class, "report.css") + "</style>\n</head>\n<body>\n");
    header(summary);
    List<Finding> findings = Findings.of(summary.run());
    findings(findings, Findings.testsThatKillNothing(summary.run()));
    StrykerJson mutants = new StrykerJson(summary);
    if (!mutants.isEmpty()) {
      List<String> differences = mutants.differences();
      out.write("<section>\n");
      block(
          "p",
          "note",
          differences.isEmpty() ? "" : "The table " + String.join("; ", differences) + ".");
      BigDecimal least = summary.minScore();
      out.write("</section>\n<mutation-test-report-app title-postfix=\"edith\"");
      out.write(least == null ? "" : " data-min-score=\"" + least.toPlainString() + "\"");
      out.write(
          summary.count(Result::isSurvivorOfUnknownCoverage) > 0 ? " data-coverage-unknown" : "");
      out.write("></mutation-test-report-app>\n");
    }
    results(summary.run().results());
    if (!mutants.isEmpty()) {
      out.write("<script type=\"application/json\" id=\"mutants\">");
      mutants.write(out);
      out.write("</script>\n");
      script(CREDIT + Io.resource(HtmlReport.class, VIEWER));
      script(Io.resource(HtmlReport.class, "report.js"));
    }
    if (summary.run().results().size() > 1 || !findings.isEmpty()) {
      script(Io.resource(HtmlReport.class, "lists.js"));
    }
    out.write("</body>\n</html>\n");
  }

  private void script(String code) throws IOException {
    out.write("<script>\n" + code + "\n</script>\n");
  }

  private void header(RunSummary summary) throws IOException {
    String tone = summary.exitCode() == ExitCode.OK ? "good" : "bad";
    out.write("<header>\n<h1>edith: <span class=\"" + tone + "\">");
    out.write(Wording.headline(summary) + "</span></h1>\n");
    if (summary.run().shard().count() > 1) {
      block("p", "", "Shard " + summary.run().shard() + " alone.");
    }
    block("p", "", Wording.mutants(summary).orElse(""));
    block("p", "bad", Wording.shortfall(summary).orElse(""));
    for (String remark : Wording.remarks(summary)) {
      block("p", "", remark);
    }
    folded("pre", "bad", "error", Wording.faults(summary).stream().map(RunError::message).toList());
    folded(
        "p", "aside", "warning", summary.run().warnings().stream().map(Warning::render).toList());
    for (CommitSummary commit : summary.run().commits()) {
      String verb = commit.id() == null ? "Not committed: " : "Committed: ";
      block("p", "", verb + Wording.commit(commit));
    }
    out.write("</header>\n");
  }

  /** Shows the first few, so that they do not push the viewer off the screen. */
  private void folded(String element, String style, String noun, List<String> texts)
      throws IOException {
    for (int i = 0; i < texts.size(); i++) {
      if (i == Wording.FEW) {
        out.write(
            "<details><summary>"
                + Wording.plural(texts.size() - i, "more " + noun)
                + "</summary>\n");
      }
      block(element, style, texts.get(i));
    }
    out.write(texts.size() > Wording.FEW ? "</details>\n" : "");
  }

  private void findings(List<Finding> findings, List<String> idle) throws IOException {
    out.write("<section id=\"findings\"" + (findings.size() > 1 ? " data-page=\"10\">\n" : ">\n"));
    for (int i = 0; i < findings.size(); i++) {
      Finding finding = findings.get(i);
      Result plainest = finding.plainest();
      out.write("<details data-kind=\"" + finding.kind().word().replace('-', ' ') + "\"");
      out.write((i < Wording.FEW ? " open" : "") + "><summary>" + (i + 1) + ". ");
      out.write(Markup.line(Wording.heading(finding)) + " ");
      out.write(link(plainest, finding.file() + ":" + finding.firstLine()) + "</summary>\n");
      lines(DiffLine.of(plainest.diff()));
      block("p", "", Wording.nearestTests(finding));
      block("pre", "command", Rerun.of(finding));
      list(
          Wording.plural(finding.survivors().size(), "survivor"),
          finding.survivors().stream().map(each -> link(each, Wording.name(each))).toList());
      List<String> tests =
          finding.survivors().stream()
              .flatMap(each -> each.evidence().coveredBy().stream())
              .distinct()
              .map(Markup::line)
              .toList();
      list(Wording.plural(tests.size(), "covering test"), tests);
      block(
          "p",
          "note",
          plainest.isSurvivorOfUnknownCoverage()
              ? "It is unknown whether any test runs this code."
              : "");
      out.write("</details>\n");
    }
    out.write("</section>\n<section>\n");
    list(Wording.killNothing(idle), idle.stream().map(Markup::line).toList());
    out.write("</section>\n");
  }

  /** A script points it at the mutant in the viewer. */
  private static String link(Result mutant, String text) {
    return "<a data-mutant=\"" + mutant.order() + "\">" + Markup.line(text) + "</a>";
  }

  private void list(String label, List<String> markup) throws IOException {
    if (!markup.isEmpty()) {
      out.write("<details><summary>" + label + "</summary><ul>\n<li>");
      out.write(String.join("\n<li>", markup) + "\n</ul></details>\n");
    }
  }

  private void results(List<Result> results) throws IOException {
    out.write("<main id=\"results\"" + (results.size() > 1 ? " data-page=\"200\">\n" : ">\n"));
    String file = null;
    for (Result result : results) {
      // One line of a scenario stands for all that it generates.
      String own = result.isGenerated() ? result.sourceFile() : result.file();
      if (!own.equals(file)) {
        file = own;
        block("h2", "", file);
      }
      result(result);
    }
    out.write("</main>\n");
  }

  private void result(Result result) throws IOException {
    boolean wrong = result.wentWrong();
    String tone = result.isSkipped() ? "aside" : "good";
    String word = result.status().word();
    String note = result.isUncoveredSurvivor() ? "no coverage" : Wording.acceptance(result);
    out.write("<details data-kind=\"" + word + (note.isEmpty() ? "" : ", " + note) + "\"");
    out.write(wrong && !result.isSurvivor() && opened++ < MOST_OPENED ? " open>" : ">");
    out.write("<summary><b class=\"" + (wrong ? "bad" : tone) + "\">" + word + "</b> ");
    out.write(Markup.line(Wording.name(result)) + " <small>");
    out.write((note.isEmpty() ? "" : note + ", ") + (result.isReused() ? "reused, " : ""));
    if (!result.isGenerated() || !result.sites().isEmpty()) {
      out.write("line " + (result.isGenerated() ? result.sourceLine() : result.line()) + ", ");
    }
    out.write(Wording.seconds(result.duration()) + " s</small></summary>\n");
    for (MutantDetails.Site site : result.sites()) {
      out.write("<p>in " + link(result, Wording.place(site)) + "</p>\n");
    }
    lines(DiffLine.of(result.diff()));
    lines(DiffLine.ofMessage(wrong ? Wording.reason(result) : result.message()));
    block("p", "", Wording.tests(result));
    block("pre", "", result.output());
    out.write("</details>\n");
  }

  private void lines(List<DiffLine> lines) throws IOException {
    if (lines.isEmpty()) {
      return;
    }
    out.write("<pre>");
    for (DiffLine line : lines) {
      String text = Markup.line(line.text());
      String kind = line.kind().name().toLowerCase(Locale.ROOT);
      out.write(
          (line.kind() == DiffLine.Kind.CONTEXT
                  ? text
                  : "<span class=\"" + kind + "\">" + text + "</span>")
              + "\n");
    }
    out.write("</pre>\n");
  }

  private void block(String element, String style, String text) throws IOException {
    if (!text.isEmpty()) {
      out.write("<" + element + (style.isEmpty() ? "" : " class=\"" + style + "\"") + ">");
      out.write(Markup.text(text) + "</" + element + ">\n");
    }
  }
}
