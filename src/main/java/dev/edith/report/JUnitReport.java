package dev.edith.report;

import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.text.Printable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * JUnit's XML, with a suite for each scenario file. A fault of the run is a test case in error, so
 * that a dashboard that reads only this file does not show green.
 */
public final class JUnitReport {
  private final Markup xml = new Markup().add("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");

  /** An instance writes one report. */
  public String of(RunSummary summary) {
    List<Result> cases = new ArrayList<>(summary.run().results());
    summary.faults().forEach(fault -> cases.add(asCase(fault)));
    open("<testsuites", "edith", cases);
    Wording.grouped(cases, Result::file).forEach(this::suite);
    return xml.add("</testsuites>\n").toString();
  }

  private static Result asCase(RunError fault) {
    String file = fault.file().isEmpty() ? "edith" : fault.file();
    String name = Wording.firstLine(fault.message());
    var judgement = new Judgement(Status.ERROR, fault.message(), "", Duration.ZERO);
    return new Result(
        0, name, file, fault.line(), judgement, "", false, "", false, List.of(), null, "");
  }

  private void suite(String file, List<Result> cases) {
    open("  <testsuite", file, cases);
    // GitLab, among others, keeps only the first test case of a name.
    Map<String, Integer> uses = new HashMap<>();
    for (Result result : cases) {
      String name = Printable.line(Wording.name(result));
      String unique = name;
      while (uses.putIfAbsent(unique, 1) != null) {
        unique = name + " (" + uses.merge(name, 1, Integer::sum) + ")";
      }
      testCase(result, unique);
    }
    xml.add("  </testsuite>\n");
  }

  private void open(String tag, String name, List<Result> cases) {
    xml.add(
        tag
            + " name=\"%s\" tests=\"%s\" failures=\"%s\" errors=\"%s\" skipped=\"%s\" time=\"%s\">\n",
        name,
        cases.size(),
        cases.stream().filter(Result::isFailure).count(),
        cases.stream().filter(Result::isError).count(),
        cases.stream().filter(Result::isSkipped).count(),
        Wording.seconds(cases));
  }

  private void testCase(Result result, String name) {
    xml.add(
        "    <testcase name=\"%s\" classname=\"%s\" file=\"%s\" line=\"%s\" time=\"%s\">",
        name, result.file(), result.file(), result.line(), Wording.seconds(List.of(result)));
    String message = Wording.firstLine(Wording.reason(result));
    if (result.isSkipped()) {
      xml.add("\n      <skipped message=\"%s\"></skipped>\n    ", message);
    } else if (result.wentWrong()) {
      String element = result.isError() ? "error" : "failure";
      xml.add("\n      <%s message=\"%s\" type=\"%s\">", element, message, result.status().word());
      xml.text(Wording.account(result)).add("</%s>\n    ", element);
    } else if (!result.output().isEmpty() || result.isReused()) {
      xml.add("<system-out>").text(Wording.account(result)).add("</system-out>");
    }
    xml.add("</testcase>\n");
  }
}
