package dev.edith.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.edith.result.ExitCode;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.text.Printable;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * JUnit's XML, with a suite for each scenario file. A fault of the run is a test case in error, so
 * that a dashboard that reads only this file does not show green.
 */
public record JUnitReport(XMLStreamWriter xml) {

  public static void write(RunSummary summary, OutputStream out) throws IOException {
    List<Result> cases = new ArrayList<>(summary.run().results());
    Wording.faults(summary).stream()
        .filter(fault -> fault.exitCode() != ExitCode.OK)
        .forEach(fault -> cases.add(asCase(fault)));
    Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    try {
      new JUnitReport(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(writer))
          .document(cases);
    } catch (XMLStreamException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
    }
    writer.write('\n');
    writer.flush();
  }

  private static Result asCase(RunError fault) {
    String file = fault.file().isEmpty() ? "edith" : fault.file();
    String name = Wording.firstLine(fault.message());
    return new Result(
        0, name, file, fault.line(), Status.ERROR, Duration.ZERO, "", fault.message(), "", null);
  }

  private void document(List<Result> cases) throws XMLStreamException {
    xml.writeStartDocument("UTF-8", "1.0");
    group(0, "testsuites", "edith", cases);
    Map<String, List<Result>> suites =
        cases.stream().collect(groupingBy(Result::file, LinkedHashMap::new, toList()));
    for (Map.Entry<String, List<Result>> suite : suites.entrySet()) {
      group(1, "testsuite", suite.getKey(), suite.getValue());
      Set<String> taken = new HashSet<>();
      Map<String, Integer> uses = new HashMap<>();
      for (Result result : suite.getValue()) {
        // GitLab, among others, keeps only the first test case of a name.
        String name = Printable.line(Wording.name(result));
        String unique = name;
        while (!taken.add(unique)) {
          unique = name + " (" + (uses.merge(name, 1, Integer::sum) + 1) + ")";
        }
        testCase(result, unique);
      }
      close(1);
    }
    close(0);
    xml.writeEndDocument();
    xml.flush();
  }

  private void group(int depth, String element, String name, List<Result> cases)
      throws XMLStreamException {
    open(depth, element);
    attribute("name", name);
    attribute("tests", Integer.toString(cases.size()));
    attribute("failures", count(cases, Result::isFailure));
    attribute("errors", count(cases, Result::isError));
    attribute("skipped", count(cases, Result::isSkipped));
    Duration time = cases.stream().map(Result::duration).reduce(Duration.ZERO, Duration::plus);
    attribute("time", Wording.seconds(time));
  }

  private void testCase(Result result, String name) throws XMLStreamException {
    open(2, "testcase");
    attribute("name", name);
    attribute("classname", result.file());
    attribute("file", result.file());
    attribute("line", Integer.toString(result.line()));
    attribute("time", Wording.seconds(result.duration()));
    if (!result.isSkipped() && !result.wentWrong()) {
      if (!result.output().isEmpty() || result.isReused()) {
        xml.writeStartElement("system-out");
        xml.writeCharacters(Printable.text(Wording.account(result)));
        xml.writeEndElement();
      }
      xml.writeEndElement();
      return;
    }
    String wrong = result.isError() ? "error" : "failure";
    open(3, result.isSkipped() ? "skipped" : wrong);
    attribute("message", Wording.firstLine(Wording.reason(result)));
    if (!result.isSkipped()) {
      attribute("type", result.status().word());
      xml.writeCharacters(Printable.text(Wording.account(result)));
    }
    xml.writeEndElement();
    close(2);
  }

  private static String count(List<Result> cases, Predicate<Result> test) {
    return Long.toString(cases.stream().filter(test).count());
  }

  private void open(int depth, String element) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeStartElement(element);
  }

  private void close(int depth) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeEndElement();
  }

  /** XML has no way to hold most control characters, so they are spelled out. */
  private void attribute(String name, String value) throws XMLStreamException {
    xml.writeAttribute(name, Printable.line(value));
  }
}
