package dev.edith.report.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.report.Wording;
import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Findings;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The findings in SARIF 2.1.0, which code scanning shows beside their lines.
 *
 * @param folder the one in which edith was started, from the top of the repository
 */
public record SarifReport(Path folder) {
  /** GitHub keeps no more results of an upload, and rejects one that is much larger. */
  private static final int MOST_RESULTS = 5000;

  private static final int MOST_RELATED = 10;
  private static final int LONGEST_MESSAGE = 4000;
  private static final String HELP =
      "Write a test that fails with this change, or accept it with --accept.";

  private enum Rule {
    SURVIVED("surviving-mutant", "The tests pass with this change to the code."),
    UNCHECKED("unchecked-function", "The tests pass without the body of this function."),
    UNCOVERED("uncovered-mutant", "No test reaches this code.");

    final String id;
    final String description;

    Rule(String id, String description) {
      this.id = id;
      this.description = description;
    }

    JsonObject json() {
      return JsonObject.of("id", id)
          .with("shortDescription", text(description))
          .with("help", text(HELP));
    }
  }

  public void write(RunSummary summary, OutputStream out) throws IOException {
    List<Finding> findings = Findings.of(summary.run());
    List<JsonObject> notes = new ArrayList<>();
    Wording.faults(summary).forEach(fault -> notes.add(message("error", fault.message())));
    if (findings.size() > MOST_RESULTS) {
      notes.add(
          message(
              "warning",
              "These are the first " + MOST_RESULTS + " of " + findings.size() + " findings."));
    }
    JsonObject invocation =
        JsonObject.of("executionSuccessful", summary.exitCode() <= ExitCode.FAILED)
            .with("toolExecutionNotifications", notes);
    List<JsonObject> rules = Stream.of(Rule.values()).map(Rule::json).toList();
    JsonObject run =
        JsonObject.of("tool", Map.of("driver", JsonObject.of("name", "edith").with("rules", rules)))
            .with("invocations", List.of(invocation))
            .with("columnKind", "utf16CodeUnits")
            .with("results", findings.stream().limit(MOST_RESULTS).map(this::result).toList());
    Json.write(
        JsonObject.of("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
            .with("version", "2.1.0")
            .with("runs", List.of(run)),
        out);
  }

  private JsonObject result(Finding finding) {
    Rule rule =
        switch (finding.kind()) {
          case UNCOVERED_FUNCTION, UNCOVERED_LINES -> Rule.UNCOVERED;
          case UNCHECKED_FUNCTION -> Rule.UNCHECKED;
          case WEAK_LINES -> Rule.SURVIVED;
        };
    Result plainest = finding.plainest();
    List<JsonObject> places =
        finding.survivors().stream()
            .flatMap(survivor -> survivor.sites().stream())
            .map(this::location)
            .distinct()
            .limit(1 + MOST_RELATED)
            .toList();
    JsonObject place =
        places.isEmpty()
            ? location(finding.file(), JsonObject.of("startLine", Math.max(1, finding.firstLine())))
            : places.get(0);
    String text = Wording.heading(finding) + "\n\n" + Wording.account(finding);
    return message("warning", Printable.around(text, 0, LONGEST_MESSAGE))
        .with("ruleId", rule.id)
        .with("locations", List.of(place))
        .with("relatedLocations", places.stream().skip(1).toList())
        // GitHub adds primaryLocationLineHash itself, and warns if it is given another.
        .with(
            "partialFingerprints",
            Map.of("mutantId/v1", plainest.id().isEmpty() ? plainest.name() : plainest.id()));
  }

  private static JsonObject message(String level, String text) {
    return JsonObject.of("level", level).with("message", text(text));
  }

  private JsonObject location(MutantDetails.Site site) {
    return location(
        site.file(),
        JsonObject.of("startLine", site.start().line())
            .with("startColumn", site.start().column())
            .with("endLine", site.end().line())
            .with("endColumn", site.end().column()));
  }

  private JsonObject location(String file, JsonObject region) {
    String path = folder.toString().isEmpty() || file.startsWith("/") ? file : folder + "/" + file;
    String uri =
        URI.create(URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/"))
            .normalize()
            .toString();
    return JsonObject.of(
        "physicalLocation",
        JsonObject.of("artifactLocation", JsonObject.of("uri", uri)).with("region", region));
  }

  /** In a message, braces mark placeholders and "](" a link. */
  private static JsonObject text(String text) {
    return JsonObject.of(
        "text", Printable.text(text).replace("{", "{{").replace("}", "}}").replace("](", "\\]("));
  }
}
