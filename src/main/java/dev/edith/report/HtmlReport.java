package dev.edith.report;

import dev.edith.change.CommitSummary;
import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunSummary;
import dev.edith.text.Io;
import dev.edith.text.Warning;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * One page that needs no network: the verdict, the findings, the mutants in their source through
 * Stryker's viewer, and every result with its diff and output. Only the viewer needs scripts. An
 * instance writes one page.
 */
public final class HtmlReport {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
      script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
      <title>edith: %s</title>
      """;

  /** Laying out thousands of open results would make the page slow. */
  private static final int MOST_OPENED = 50;

  private final Markup html = new Markup();
  private int opened;

  public String of(RunSummary summary) {
    html.add(HEAD, Wording.headline(summary));
    embed("style", "html/report.css");
    header(summary);
    List<Finding> findings = summary.run().findings();
    findings(findings, summary.run().testsThatKillNothing());
    StrykerJson mutants = new StrykerJson(summary);
    if (!mutants.placed.isEmpty()) {
      html.add("<section>\n");
      block("p", "note", mutants.differences());
      html.add("</section>\n<mutation-test-report-app title-postfix=\"edith\"");
      if (summary.minScore() != null) {
        html.add(" data-min-score=\"%s\"", summary.minScore().toPlainString());
      }
      boolean unsure = summary.count(Result::isSurvivorOfUnknownCoverage) > 0;
      html.add("%s></mutation-test-report-app>\n", unsure ? " data-coverage-unknown" : "");
    }
    results(summary.run().results());
    if (!mutants.placed.isEmpty()) {
      html.add("<script type=\"application/json\" id=\"mutants\">").verbatim(mutants.json());
      html.add("</script>\n");
      html.add(
          "<!-- mutation-testing-elements, by the Stryker team, under the Apache License 2.0 -->\n");
      embed("script", "/elements/mutation-test-elements.js");
      embed("script", "html/report.js");
    }
    if (summary.run().results().size() > 1 || !findings.isEmpty()) {
      embed("script", "html/lists.js");
    }
    return html.add("</body>\n</html>\n").toString();
  }

  private void embed(String element, String resource) {
    html.add("<%s>\n", element).verbatim(Io.resource(HtmlReport.class, resource));
    html.add("\n</%s>\n", element);
  }

  private void header(RunSummary summary) {
    html.add(
        "</head>\n<body>\n<header>\n<h1>edith: <span class=\"%s\">%s</span></h1>\n",
        summary.exitCode() == ExitCode.OK ? "good" : "bad", Wording.headline(summary));
    block("p", "", summary.isWhole() ? "" : "Shard " + summary.run().shard() + " alone.");
    block("p", "", Wording.mutants(summary).orElse(""));
    block("p", "bad", Wording.shortfall(summary).orElse(""));
    Wording.remarks(summary).forEach(remark -> block("p", "", remark));
    folded("pre", "bad", "error", summary.faults().stream().map(RunError::message).toList());
    folded(
        "p", "aside", "warning", summary.run().warnings().stream().map(Warning::render).toList());
    for (CommitSummary commit : summary.run().commits()) {
      String verb = commit.id() == null ? "Not committed: " : "Committed: ";
      block("p", "", verb + Wording.commit(commit));
    }
    html.add("</header>\n");
  }

  /** Shows the first few, so that they do not push the viewer off the screen. */
  private void folded(String element, String style, String noun, List<String> texts) {
    for (int i = 0; i < texts.size(); i++) {
      if (i == Wording.FEW) {
        html.add(
            "<details><summary>%s</summary>\n", Wording.plural(texts.size() - i, "more " + noun));
      }
      block(element, style, texts.get(i));
    }
    html.add(texts.size() > Wording.FEW ? "</details>\n" : "");
  }

  private void findings(List<Finding> findings, List<String> idle) {
    html.add("<section id=\"findings\"" + (findings.size() > 1 ? " data-page=\"10\">\n" : ">\n"));
    for (int i = 0; i < findings.size(); i++) {
      Finding finding = findings.get(i);
      List<Result> survivors = finding.survivors();
      html.add("<details data-kind=\"%s\"", finding.kind().word().replace('-', ' '));
      html.add(
          "%s><summary>%s. %s ", i < Wording.FEW ? " open" : "", i + 1, Wording.heading(finding));
      link(finding.plainest(), finding.file() + ":" + finding.firstLine()).add("</summary>\n");
      lines(DiffLine.of(finding.plainest().diff()));
      block("p", "", Wording.nearestTests(finding));
      block("pre", "command", Rerun.of(finding));
      list(Wording.plural(survivors.size(), "survivor"), survivors, m -> link(m, Wording.name(m)));
      List<String> tests =
          survivors.stream().flatMap(m -> m.evidence().coveredBy().stream()).distinct().toList();
      list(Wording.plural(tests.size(), "covering test"), tests, html::text);
      if (finding.plainest().isSurvivorOfUnknownCoverage()) {
        block("p", "note", "It is unknown whether any test runs this code.");
      }
      html.add("</details>\n");
    }
    html.add("</section>\n<section>\n");
    list(Wording.killNothing(idle), idle, html::text);
    html.add("</section>\n");
  }

  /** A script points it at the mutant in the viewer. */
  private Markup link(Result mutant, String text) {
    return html.add("<a data-mutant=\"%s\">%s</a>", mutant.order(), text);
  }

  private <T> void list(String label, List<T> items, Consumer<T> writer) {
    if (!items.isEmpty()) {
      html.add("<details><summary>%s</summary><ul>", label);
      for (T item : items) {
        html.add("\n<li>");
        writer.accept(item);
      }
      html.add("\n</ul></details>\n");
    }
  }

  private void results(List<Result> results) {
    html.add("<main id=\"results\"" + (results.size() > 1 ? " data-page=\"200\">\n" : ">\n"));
    String file = "";
    for (Result result : results) {
      // One line of a scenario stands for all that it generates.
      String own = result.isGenerated() ? result.sourceFile() : result.file();
      block("h2", "", own.equals(file) ? "" : own);
      file = own;
      result(result);
    }
    html.add("</main>\n");
  }

  private void result(Result result) {
    boolean wrong = result.wentWrong();
    String tone = result.isSkipped() ? "aside" : "good";
    String word = result.status().word();
    String note = result.isUncoveredSurvivor() ? "no coverage" : Wording.acceptance(result);
    html.add("<details data-kind=\"%s\"", note.isEmpty() ? word : word + ", " + note);
    html.add(wrong && !result.isSurvivor() && opened++ < MOST_OPENED ? " open>" : ">");
    html.add(
        "<summary><b class=\"%s\">%s</b> %s ", wrong ? "bad" : tone, word, Wording.name(result));
    html.add("<small>%s%s", note.isEmpty() ? "" : note + ", ", result.isReused() ? "reused, " : "");
    if (!result.isGenerated() || !result.sites().isEmpty()) {
      html.add("line %s, ", result.isGenerated() ? result.sourceLine() : result.line());
    }
    html.add("%s s</small></summary>\n", Wording.seconds(List.of(result)));
    for (var site : result.sites()) {
      html.add("<p>in ");
      link(result, Wording.place(site)).add("</p>\n");
    }
    lines(DiffLine.of(result.diff()));
    lines(DiffLine.ofMessage(wrong ? Wording.reason(result) : result.message()));
    block("p", "", Wording.tests(result));
    block("pre", "", result.output());
    html.add("</details>\n");
  }

  private void lines(List<DiffLine> lines) {
    html.add(lines.isEmpty() ? "" : "<pre>");
    for (DiffLine line : lines) {
      String template =
          line.kind() == DiffLine.Kind.CONTEXT ? "%2$s\n" : "<span class=\"%s\">%s</span>\n";
      html.add(template, line.kind().name().toLowerCase(Locale.ROOT), line.text());
    }
    html.add(lines.isEmpty() ? "" : "</pre>\n");
  }

  private void block(String element, String style, String text) {
    if (!text.isEmpty()) {
      html.add(style.isEmpty() ? "<%s>" : "<%s class=\"%s\">", element, style);
      html.text(text).add("</%s>\n", element);
    }
  }
}
