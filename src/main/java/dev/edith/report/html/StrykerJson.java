package dev.edith.report.html;

import dev.edith.report.Wording;
import dev.edith.report.json.Json;
import dev.edith.report.json.JsonObject;
import dev.edith.result.MutantDetails.Point;
import dev.edith.result.MutantDetails.Site;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.text.Printable;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * The mutants of a run in the mutation-testing-report-schema. That gives a mutant one place, so one
 * that spans several files stands in the first, names them all, and counts once.
 */
final class StrykerJson {
  private static final int GOOD_SCORE = 80;
  private static final int POOR_SCORE = 60;

  private record Version(String file, String source) {}

  private final Map<Version, List<Result>> files = new LinkedHashMap<>();
  private final Map<String, String> tests = new LinkedHashMap<>();
  private final RunSummary summary;

  StrykerJson(RunSummary summary) {
    this.summary = summary;
    for (Result result : summary.run().results()) {
      if (!result.sites().isEmpty()) {
        Version version = new Version(result.sourceFile(), result.sites().get(0).source());
        files.computeIfAbsent(version, unused -> new ArrayList<>()).add(result);
      }
    }
  }

  boolean isEmpty() {
    return files.isEmpty();
  }

  /** Why the viewer's table does not count as the page's header does. */
  List<String> differences() {
    List<Result> mutants = summary.run().results().stream().filter(Result::isMutant).toList();
    List<Result> placed = files.values().stream().flatMap(List::stream).toList();
    List<String> why = new ArrayList<>();
    if (placed.size() < mutants.size()) {
      why.add(
          "leaves out "
              + Wording.plural(mutants.size() - placed.size(), "mutant")
              + " without a place in a text file (skipped, stale, not judged or binary), which the list below has");
    }
    if (placed.stream().anyMatch(r -> r.isAccepted() && !r.isFailure())) {
      why.add("counts accepted mutants as ignored");
    }
    if (placed.stream().anyMatch(r -> r.isAccepted() && r.isFailure())) {
      why.add("counts as caught those that were expected to survive");
    }
    if (placed.stream().anyMatch(Result::isSurvivorOfUnknownCoverage)) {
      why.add("cannot tell for every survivor whether a test runs it");
    }
    if (placed.stream().anyMatch(Result::isUncoveredSurvivor)) {
      why.add("counts survivors that no test covers under “no coverage”");
    }
    if (placed.stream().anyMatch(r -> r.status() == Status.UNVIABLE)) {
      why.add("counts unviable mutants as compile errors");
    }
    return why;
  }

  void write(Writer out) throws IOException {
    JsonObject byName = new JsonObject();
    Map<String, Integer> versions = new HashMap<>();
    files.forEach(
        (file, mutants) -> {
          String name = linkable(file.file());
          // A lasting edit between two mutants gives one file two texts.
          int version = versions.merge(name, 1, Integer::sum);
          byName.with(
              version == 1 ? name : name + " (version " + version + ")", file(file, mutants));
        });
    JsonObject thresholds = JsonObject.of("high", GOOD_SCORE).with("low", POOR_SCORE);
    JsonObject report = JsonObject.of("schemaVersion", "2").with("thresholds", thresholds);
    report.with("files", byName);
    if (!tests.isEmpty()) {
      report.with("testFiles", testFiles());
    }
    Json.embed(report, out);
  }

  /** Runners put a test's file or class first in its name. */
  private JsonObject testFiles() {
    Map<String, List<JsonObject>> byFile = new TreeMap<>();
    tests.forEach(
        (name, id) -> {
          String[] parts = Printable.line(name).split("::|#| > | › ", 2);
          byFile
              .computeIfAbsent(
                  parts.length > 1 ? linkable(parts[0]) : "tests", file -> new ArrayList<>())
              .add(JsonObject.of("id", id).with("name", parts[parts.length - 1]));
        });
    JsonObject all = new JsonObject();
    byFile.forEach((file, own) -> all.with(file, JsonObject.of("tests", own)));
    return all;
  }

  private List<String> ids(List<String> names) {
    return names.stream()
        .map(name -> tests.computeIfAbsent(name, unused -> Integer.toString(tests.size())))
        .toList();
  }

  /** The viewer puts names into its links as they are, and then cannot decode a "%". */
  private static String linkable(String name) {
    return Printable.line(name).replace('%', '％');
  }

  /**
   * The viewer ends a line at the first three, and edith does not. The others turn the direction of
   * writing. Each stand-in keeps the columns.
   */
  private static String withPlainLines(String text) {
    return text.replace('\r', '␍')
        .replace('\u2028', '␤')
        .replace('\u2029', '¶')
        .replaceAll("[\\u202a-\\u202e\\u2066-\\u2069]", "⇄");
  }

  private JsonObject file(Version file, List<Result> mutants) {
    List<String> lines = List.of(file.source().split("\n", -1));
    return JsonObject.of("language", language(file.file()))
        .with("source", withPlainLines(file.source()))
        .with("mutants", mutants.stream().map(each -> mutant(each, lines)).toList());
  }

  private JsonObject mutant(Result result, List<String> lines) {
    Site site = drawable(result.sites().get(0), lines);
    TestEvidence evidence = result.evidence();
    // An early report names only some of the covering tests, and the viewer would count those.
    boolean named = evidence.coveredBy().size() == evidence.coveredByCount();
    String place = result.isGenerated() ? Wording.place(site) : Wording.place(result);
    String covering = named ? "" : ", covered by " + evidence.coveredByCount() + " tests";
    JsonObject json =
        JsonObject.of("id", Integer.toString(result.order()))
            .with("mutatorName", Printable.line(Wording.name(result)))
            .with("description", Printable.line(place + others(result) + covering))
            .with("status", status(result));
    if (!result.message().isEmpty() || result.isAccepted()) {
      String note =
          result.isAccepted() ? "This mutant is " + Wording.acceptance(result) + ". " : "";
      json.with(
          "statusReason",
          note + Printable.text((Wording.reason(result) + "\n" + result.output()).strip()));
    }
    json.with("killedBy", ids(evidence.killedBy()));
    if (named && (evidence.isUncovered() || evidence.coveredByCount() > 0)) {
      json.with("coveredBy", ids(evidence.coveredBy()));
    }
    return json.with("duration", result.duration().toMillis())
        .with("replacement", withPlainLines(site.replacement()))
        .with("location", JsonObject.of("start", site.start()).with("end", site.end()));
  }

  /** The viewer marks the character after an insertion, and the line after whole lines. */
  private static Site drawable(Site site, List<String> lines) {
    Point start = site.start();
    Point end = site.end();
    String text = site.replacement();
    String line = start.line() <= lines.size() ? lines.get(start.line() - 1) : "";
    if (start.equals(end) && !line.isEmpty() && end.column() == line.length() + 1) {
      int last = line.offsetByCodePoints(line.length(), -1);
      start = new Point(start.line(), last + 1);
      text = line.substring(last) + text;
    } else if (end.column() == 1
        && end.line() > start.line()
        && end.line() <= lines.size()
        && (text.endsWith("\n") || (text.isEmpty() && start.column() == 1))) {
      end = new Point(end.line() - 1, lines.get(end.line() - 2).length() + 1);
      text = text.stripTrailing();
    }
    return new Site(site.file(), site.source(), start, end, text);
  }

  private static String others(Result result) {
    List<String> places = result.sites().stream().map(Wording::place).toList();
    return places.size() < 2 ? "" : ", changing " + String.join(" and ", places);
  }

  /** Chosen so that the viewer's score is edith's, unless a catch was not expected. */
  private static String status(Result result) {
    if (result.isAccepted() && !result.isFailure()) {
      return "Ignored";
    }
    return switch (result.status()) {
      case KILLED -> "Killed";
      case TIMEOUT -> "Timeout";
      case SURVIVED -> result.evidence().isUncovered() ? "NoCoverage" : "Survived";
      case UNVIABLE -> "CompileError";
      case ERROR, STALE, FAILED -> "RuntimeError";
      case PASSED, SKIPPED -> "Ignored";
    };
  }

  /** Prism, which the schema names, knows most languages by their extension too. */
  private static String language(String file) {
    int dot = file.lastIndexOf('.');
    return dot > file.lastIndexOf('/') ? file.substring(dot + 1).toLowerCase(Locale.ROOT) : "text";
  }
}
