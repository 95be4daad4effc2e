package dev.edith.report.html;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.edith.report.Wording;
import dev.edith.report.json.Json;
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
    try (JsonGenerator json = Json.embedded(out)) {
      json.writeStartObject();
      json.writeStringField("schemaVersion", "2");
      BigDecimal least = verdict.minScore();
      json.writeObjectFieldStart("thresholds");
      json.writeNumberField("high", least == null ? GOOD_SCORE : least.intValue());
      json.writeNumberField("low", least == null ? POOR_SCORE : least.intValue());
      json.writeEndObject();
      json.writeObjectFieldStart("files");
      Map<String, Integer> versions = new HashMap<>();
      for (Map.Entry<Version, List<Result>> file : files.entrySet()) {
        // The viewer puts names into its links as they are, and then cannot decode a "%".
        String name = Printable.line(file.getKey().file()).replace('%', '％');
        // A lasting edit between two mutants gives one file two texts.
        int version = versions.merge(name, 1, Integer::sum);
        json.writeFieldName(version == 1 ? name : name + " (version " + version + ")");
        file(json, file.getKey(), file.getValue());
      }
      json.writeEndObject();
      json.writeEndObject();
    }
  }

  private static void file(JsonGenerator json, Version file, List<Result> mutants)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("language", language(file.file()));
    json.writeStringField("source", file.source());
    json.writeArrayFieldStart("mutants");
    for (Result mutant : mutants) {
      mutant(json, mutant);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void mutant(JsonGenerator json, Result result) throws IOException {
    MutantDetails.Site site = Wording.sites(result).get(0);
    json.writeStartObject();
    json.writeStringField("id", Integer.toString(result.order()));
    json.writeStringField("mutatorName", Printable.line(Wording.name(result)));
    json.writeStringField("description", Printable.line(Wording.place(result)));
    json.writeStringField("status", status(result));
    if (!result.message().isEmpty() || result.isAccepted()) {
      String note = result.isAccepted() ? "Accepted survivor: " : "";
      json.writeStringField("statusReason", note + Printable.text(Wording.reason(result)));
    }
    json.writeNumberField("duration", result.duration().toMillis());
    json.writeStringField("replacement", site.replacement());
    json.writeObjectFieldStart("location");
    Json.point(json, "start", site.start());
    Json.point(json, "end", site.end());
    json.writeEndObject();
    json.writeEndObject();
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
