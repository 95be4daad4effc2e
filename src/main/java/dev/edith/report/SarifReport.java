package dev.edith.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The findings in SARIF 2.1.0. The {@code folder} is edith's, from the top of the repository. */
public record SarifReport(Path folder) {
  /** GitHub keeps no more results of an upload, and rejects one that is much larger. */
  private static final int MOST_RESULTS = 5000;

  private static final int MOST_RELATED = 10;
  private static final int LONGEST_MESSAGE = 4000;

  private static final JsonObject SURVIVED =
      rule("surviving-mutant", "The tests pass with this change to the code.");
  private static final JsonObject UNCHECKED =
      rule("unchecked-function", "The tests pass without the body of this function.");
  private static final JsonObject UNCOVERED =
      rule("uncovered-mutant", "No test reaches this code.");

  public String of(RunSummary summary) {
    List<Finding> findings = summary.run().findings();
    List<JsonObject> notes = new ArrayList<>();
    summary.faults().forEach(fault -> notes.add(message("error", fault.message())));
    if (findings.size() > MOST_RESULTS) {
      String text = "These are the first " + MOST_RESULTS + " of " + findings.size() + " findings.";
      notes.add(message("warning", text));
    }
    JsonObject invocation =
        JsonObject.of("executionSuccessful", summary.exitCode() <= ExitCode.FAILED)
            .with("toolExecutionNotifications", notes);
    List<JsonObject> rules = List.of(SURVIVED, UNCHECKED, UNCOVERED);
    JsonObject run =
        JsonObject.of("tool", Map.of("driver", JsonObject.of("name", "edith").with("rules", rules)))
            .with("invocations", List.of(invocation))
            .with("columnKind", "utf16CodeUnits")
            .with("results", findings.stream().limit(MOST_RESULTS).map(this::result).toList());
    return JsonObject.of("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
        .with("version", "2.1.0")
        .with("runs", List.of(run))
        .document();
  }

  private JsonObject result(Finding finding) {
    JsonObject rule =
        switch (finding.kind()) {
          case UNCOVERED_FUNCTION, UNCOVERED_LINES -> UNCOVERED;
          case UNCHECKED_FUNCTION -> UNCHECKED;
          case WEAK_LINES -> SURVIVED;
        };
    Result plainest = finding.plainest();
    String id = plainest.id().isEmpty() ? plainest.name() : plainest.id();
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
        .with("ruleId", rule.get("id"))
        .with("locations", List.of(place))
        .with("relatedLocations", places.stream().skip(1).toList())
        // GitHub adds primaryLocationLineHash itself, and warns if it is given another.
        .with("partialFingerprints", Map.of("mutantId/v1", id));
  }

  private static JsonObject rule(String id, String description) {
    String help = "Write a test that fails with this change, or accept it with --accept.";
    return JsonObject.of("id", id)
        .with("shortDescription", text(description))
        .with("help", text(help));
  }

  private static JsonObject message(String level, String text) {
    return JsonObject.of("level", level).with("message", text(text));
  }

  private JsonObject location(Result.Site site) {
    return location(
        site.file(),
        JsonObject.of("startLine", site.start().line())
            .with("startColumn", site.start().column())
            .with("endLine", site.end().line())
            .with("endColumn", site.end().column()));
  }

  private JsonObject location(String file, JsonObject region) {
    String path = folder.toString().isEmpty() || file.startsWith("/") ? file : folder + "/" + file;
    String encoded = URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
    String uri = URI.create(encoded).normalize().toString();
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
