package dev.edith.report.json;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.edith.report.Wording;
import dev.edith.result.Commit;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.text.Location;
import dev.edith.text.Warning;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the stored format of docs/json.md, which {@link JsonReader} reads back. */
public final class JsonReport {
  static final int FORMAT = 1;

  private final JsonGenerator json;

  /** Each text's index in "sources". */
  private final Map<String, Integer> sources = new LinkedHashMap<>();

  private JsonReport(JsonGenerator json) {
    this.json = json;
  }

  public static void write(RunSummary verdict, OutputStream out) throws IOException {
    Writer writer = Json.utf8(out);
    try (JsonGenerator json = Json.indented(writer)) {
      new JsonReport(json).document(verdict);
    }
    writer.write('\n');
    writer.flush();
  }

  private void document(RunSummary verdict) throws IOException {
    RunResult run = verdict.run();
    json.writeStartObject();
    json.writeNumberField("format", FORMAT);
    json.writeObjectFieldStart("shard");
    json.writeNumberField("index", run.shard().index());
    json.writeNumberField("count", run.shard().count());
    json.writeEndObject();
    json.writeStringField("fingerprint", run.fingerprint());
    json.writeBooleanField("interrupted", run.interrupted());
    summary(verdict);
    objects("results", run.results(), this::result);
    objects("faults", run.faults(), this::fault);
    objects("warnings", run.warnings(), this::warning);
    objects("commits", run.commits(), this::commit);
    json.writeArrayFieldStart("sources");
    for (String source : sources.keySet()) {
      json.writeString(source);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void summary(RunSummary verdict) throws IOException {
    json.writeObjectFieldStart("summary");
    json.writeNumberField("exitCode", verdict.exitCode());
    json.writeNumberField("passed", verdict.passed());
    json.writeNumberField("failed", verdict.failed());
    json.writeNumberField("skipped", verdict.skipped());
    json.writeNumberField("score", verdict.score().orElse(null));
    json.writeEndObject();
  }

  private void result(Result result) throws IOException {
    json.writeStringField("kind", result.isMutant() ? "mutant" : "test");
    json.writeStringField("name", result.name());
    json.writeStringField("file", result.file());
    json.writeNumberField("line", result.line());
    json.writeNumberField("order", result.order());
    json.writeStringField("status", result.status().word());
    json.writeFieldName("duration");
    json.writeNumber(Wording.seconds(result.duration()));
    json.writeStringField("diff", result.diff());
    json.writeStringField("message", result.message());
    json.writeStringField("output", result.output());
    if (result.isMutant()) {
      List<MutantDetails.Site> sites = Wording.sites(result);
      json.writeBooleanField("accepted", result.isAccepted());
      if (sites.isEmpty()) {
        json.writeNullField("location");
      } else {
        MutantDetails.Site first = sites.get(0);
        json.writeObjectFieldStart("location");
        place(first.file(), first.start().line(), first.start().column());
        json.writeEndObject();
      }
      objects("sites", sites, this::site);
    }
  }

  private void site(MutantDetails.Site site) throws IOException {
    json.writeStringField("file", site.file());
    json.writeNumberField("source", sources.computeIfAbsent(site.source(), s -> sources.size()));
    Json.point(json, "start", site.start());
    Json.point(json, "end", site.end());
    json.writeStringField("replacement", site.replacement());
  }

  private void fault(RunError fault) throws IOException {
    json.writeStringField("file", fault.file());
    json.writeNumberField("line", fault.line());
    json.writeStringField("message", fault.message());
    json.writeNumberField("exitCode", fault.exitCode());
  }

  private void warning(Warning warning) throws IOException {
    Location at = warning.at();
    if (at != null) {
      place(at.file(), at.line(), at.column());
      json.writeStringField("text", at.text());
    }
    json.writeStringField("message", warning.message());
  }

  private void commit(Commit commit) throws IOException {
    json.writeStringField("id", commit.id());
    json.writeStringField("subject", commit.subject());
    json.writeStringField("author", commit.author());
  }

  private void place(String file, int line, int column) throws IOException {
    json.writeStringField("file", file);
    json.writeNumberField("line", line);
    json.writeNumberField("column", column);
  }

  private <T> void objects(String name, Collection<T> items, Fields<T> fields) throws IOException {
    json.writeArrayFieldStart(name);
    for (T item : items) {
      json.writeStartObject();
      fields.write(item);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private interface Fields<T> {
    void write(T item) throws IOException;
  }
}
