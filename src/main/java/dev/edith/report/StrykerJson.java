package dev.edith.report;

import dev.edith.result.Result;
import dev.edith.result.Result.Point;
import dev.edith.result.Result.Site;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.text.Printable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The mutants of a run in the mutation-testing-report-schema. That gives a mutant one place, so one
 * that spans several files stands in the first, names them all, and counts once.
 */
final class StrykerJson {
  private static final int GOOD_SCORE = 80;
  private static final int POOR_SCORE = 60;

  final List<Result> placed;
  private final Map<String, String> tests = new LinkedHashMap<>();
  private final int unplaced;

  StrykerJson(RunSummary summary) {
    placed = summary.results(result -> !result.sites().isEmpty());
    unplaced = summary.count(Result::isMutant) - placed.size();
  }

  /** A sentence on why the viewer's table does not count as the page's header does; or nothing. */
  String differences() {
    Map<String, Predicate<Result>> kinds = new LinkedHashMap<>();
    kinds.put("counts accepted mutants as ignored", r -> r.isAccepted() && !r.isFailure());
    kinds.put(
        "counts as caught those that were expected to survive",
        r -> r.isAccepted() && r.isFailure());
    kinds.put(
        "cannot tell for every survivor whether a test runs it",
        Result::isSurvivorOfUnknownCoverage);
    kinds.put(
        "counts survivors that no test covers under “no coverage”", Result::isUncoveredSurvivor);
    kinds.put("counts unviable mutants as compile errors", r -> r.status() == Status.UNVIABLE);
    kinds.values().removeIf(kind -> placed.stream().noneMatch(kind));
    List<String> why = new ArrayList<>(kinds.keySet());
    if (unplaced > 0) {
      String lacking =
          " without a place in a text file (skipped, stale, not judged or binary), which the list below has";
      why.add(0, "leaves out " + Wording.plural(unplaced, "mutant") + lacking);
    }
    return why.isEmpty() ? "" : "The table " + String.join("; ", why) + ".";
  }

  String json() {
    JsonObject files = new JsonObject();
    Map<String, Integer> versions = new HashMap<>();
    // A lasting edit between two mutants gives one file two texts.
    var byText = Wording.grouped(placed, r -> List.of(r.sourceFile(), r.sites().get(0).source()));
    for (List<Result> mutants : byText.values()) {
      String name = linkable(mutants.get(0).sourceFile());
      int version = versions.merge(name, 1, Integer::sum);
      files.with(version == 1 ? name : name + " (version " + version + ")", file(mutants));
    }
    return JsonObject.of("schemaVersion", "2")
        .with("thresholds", JsonObject.of("high", GOOD_SCORE).with("low", POOR_SCORE))
        .with("files", files)
        .with(!tests.isEmpty(), "testFiles", testFiles())
        .embedded();
  }

  /** Runners put a test's file or class first in its name. */
  private JsonObject testFiles() {
    Map<String, List<JsonObject>> byFile = new TreeMap<>();
    for (Map.Entry<String, String> test : tests.entrySet()) {
      String[] parts = Printable.line(test.getKey()).split("::|#| > | › ", 2);
      String file = parts.length > 1 ? linkable(parts[0]) : "tests";
      JsonObject json = JsonObject.of("id", test.getValue()).with("name", parts[parts.length - 1]);
      byFile.computeIfAbsent(file, unused -> new ArrayList<>()).add(json);
    }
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

  private JsonObject file(List<Result> mutants) {
    Site file = mutants.get(0).sites().get(0);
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
    List<String> places = result.sites().stream().map(Wording::place).toList();
    String others = places.size() < 2 ? "" : ", changing " + String.join(" and ", places);
    String covering = named ? "" : ", covered by " + evidence.coveredByCount() + " tests";
    String note = result.isAccepted() ? "This mutant is " + Wording.acceptance(result) + ". " : "";
    String reason =
        note + Printable.text((Wording.reason(result) + "\n" + result.output()).strip());
    boolean known = named && (evidence.isUncovered() || evidence.coveredByCount() > 0);
    return JsonObject.of("id", Integer.toString(result.order()))
        .with("mutatorName", Printable.line(Wording.name(result)))
        .with("description", Printable.line(place + others + covering))
        .with("status", status(result))
        .with(!result.message().isEmpty() || result.isAccepted(), "statusReason", reason)
        .with("killedBy", ids(evidence.killedBy()))
        .with(known, "coveredBy", ids(known ? evidence.coveredBy() : List.of()))
        .with("duration", result.judgement().duration().toMillis())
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
