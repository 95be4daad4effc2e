package dev.edith.report.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.report.Wording;
import dev.edith.result.ExitCode;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The survivors in SARIF 2.1.0, which code scanning shows beside their lines.
 *
 * @param folder the one in which edith was started, from the top of the repository
 */
public record SarifReport(Path folder) {
  private enum Rule {
    SURVIVED("surviving-mutant", "The tests pass with this change to the code."),
    UNCOVERED("uncovered-mutant", "No test reaches this code.");

    final String id;
    final String description;

    Rule(String id, String description) {
      this.id = id;
      this.description = description;
    }
  }

  public void write(RunSummary summary, OutputStream out) throws IOException {
    List<JsonObject> rules =
        Stream.of(Rule.values())
            .map(
                rule ->
                    new JsonObject()
                        .with("id", rule.id)
                        .with("shortDescription", text(rule.description))
                        .with(
                            "help",
                            text(
                                "Write a test that fails with this change, or accept it with --accept.")))
            .toList();
    List<JsonObject> errors =
        Wording.faults(summary).stream()
            .map(
                error ->
                    new JsonObject().with("level", "error").with("message", text(error.message())))
            .toList();
    JsonObject invocation =
        new JsonObject()
            .with("executionSuccessful", summary.exitCode() <= ExitCode.FAILED)
            .with("toolExecutionNotifications", errors);
    JsonObject run =
        new JsonObject()
            .with(
                "tool",
                new JsonObject()
                    .with("driver", new JsonObject().with("name", "edith").with("rules", rules)))
            .with("invocations", List.of(invocation))
            .with("columnKind", "utf16CodeUnits")
            .with(
                "results",
                summary.run().results().stream()
                    .filter(Wording::isSurvivor)
                    .map(this::result)
                    .toList());
    Json.write(
        new JsonObject()
            .with("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
            .with("version", "2.1.0")
            .with("runs", List.of(run)),
        out);
  }

  private JsonObject result(Result result) {
    Rule rule = result.evidence().isUncovered() ? Rule.UNCOVERED : Rule.SURVIVED;
    List<JsonObject> places = Wording.sites(result).stream().map(this::location).toList();
    String id = Objects.requireNonNull(result.details()).id();
    String fingerprint = id.isEmpty() ? result.name() : id;
    String message =
        String.join(
            "\n",
            "This mutant survived: " + Wording.name(result),
            Wording.tests(result),
            result.diff());
    return new JsonObject()
        .with("ruleId", rule.id)
        .with("level", "warning")
        .with("message", text(message))
        .with(
            "locations",
            List.of(
                places.isEmpty()
                    ? location(
                        result.file(),
                        new JsonObject().with("startLine", Math.max(1, result.line())))
                    : places.get(0)))
        .with("relatedLocations", places.stream().skip(1).toList())
        // GitHub reads only the first of these, and would otherwise take the mutants of a line for
        // one.
        .with(
            "partialFingerprints",
            new JsonObject()
                .with("primaryLocationLineHash", fingerprint)
                .with("mutantId/v1", fingerprint));
  }

  private JsonObject location(MutantDetails.Site site) {
    return location(
        site.file(),
        new JsonObject()
            .with("startLine", site.start().line())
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
    return new JsonObject()
        .with(
            "physicalLocation",
            new JsonObject()
                .with("artifactLocation", new JsonObject().with("uri", uri))
                .with("region", region));
  }

  /** In a message, braces mark placeholders and "](" a link. */
  private static JsonObject text(String text) {
    return new JsonObject()
        .with(
            "text",
            Printable.text(text).replace("{", "{{").replace("}", "}}").replace("](", "\\]("));
  }
}
