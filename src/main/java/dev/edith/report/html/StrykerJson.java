package dev.edith.report.html;

import dev.edith.report.Wording;
import dev.edith.report.json.Json;
import dev.edith.report.json.JsonObject;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The mutants of a run in the mutation-testing-report-schema. That gives a mutant one place, so one
 * that spans several files stands in the first, and counts once.
 */
final class StrykerJson {
  private static final int GOOD_SCORE = 80;
  private static final int POOR_SCORE = 60;

  private record Version(String file, String source) {}

  private final Map<Version, List<Result>> files = new LinkedHashMap<>();
  private final RunSummary verdict;

  StrykerJson(RunSummary verdict) {
    this.verdict = verdict;
    for (Result result : verdict.run().results()) {
      if (!Wording.sites(result).isEmpty()) {
        MutantDetails.Site site = Wording.sites(result).get(0);
        files
            .computeIfAbsent(new Version(site.file(), site.source()), version -> new ArrayList<>())
            .add(result);
      }
    }
  }

  boolean isEmpty() {
    return files.isEmpty();
  }

  void write(Writer out) throws IOException {
    JsonObject byName = new JsonObject();
    Map<String, Integer> versions = new HashMap<>();
    files.forEach(
        (file, mutants) -> {
          // The viewer puts names into its links as they are, and then cannot decode a "%".
          String name = Printable.line(file.file()).replace('%', '％');
          // A lasting edit between two mutants gives one file two texts.
          int version = versions.merge(name, 1, Integer::sum);
          byName.with(
              version == 1 ? name : name + " (version " + version + ")", file(file, mutants));
        });
    BigDecimal least = verdict.minScore();
    JsonObject thresholds =
        new JsonObject()
            .with("high", least == null ? GOOD_SCORE : least.intValue())
            .with("low", least == null ? POOR_SCORE : least.intValue());
    JsonObject report = new JsonObject().with("schemaVersion", "2").with("thresholds", thresholds);
    Json.embed(report.with("files", byName), out);
  }

  private static JsonObject file(Version file, List<Result> mutants) {
    return new JsonObject()
        .with("language", language(file.file()))
        .with("source", file.source())
        .with("mutants", mutants.stream().map(StrykerJson::mutant).toList());
  }

  private static JsonObject mutant(Result result) {
    MutantDetails.Site site = Wording.sites(result).get(0);
    JsonObject json =
        new JsonObject()
            .with("id", Integer.toString(result.order()))
            .with("mutatorName", Printable.line(Wording.name(result)))
            .with("description", Printable.line(Wording.place(result)))
            .with("status", status(result));
    if (!result.message().isEmpty() || result.isAccepted()) {
      String note = result.isAccepted() ? "Accepted survivor: " : "";
      json.with("statusReason", note + Printable.text(Wording.reason(result)));
    }
    JsonObject location =
        new JsonObject()
            .with("start", Json.point(site.start()))
            .with("end", Json.point(site.end()));
    return json.with("duration", result.duration().toMillis())
        .with("replacement", site.replacement())
        .with("location", location);
  }

  /** Chosen so that the viewer's score is edith's. */
  private static String status(Result result) {
    if (result.isAccepted()) {
      return "Ignored";
    }
    return switch (result.status()) {
      case KILLED -> "Killed";
      case TIMEOUT -> "Timeout";
      case SURVIVED -> "Survived";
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
