package dev.edith.report.json;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.edith.apply.Applied;
import dev.edith.change.Diffs;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.List;
import java.util.Locale;

/** The one object that {@code edith apply --format json} prints, whatever the outcome. */
public final class ApplyJson {
  private ApplyJson() {}

  /** With {@code check}, the object also holds the diff. */
  public static void write(Applied applied, boolean check, OutputStream stream) throws IOException {
    Writer out = Json.utf8(stream);
    List<Applied.Done> done = applied.done();
    try (JsonGenerator json = Json.indented(out)) {
      json.writeStartObject();
      json.writeBooleanField("ok", applied.ok());
      json.writeNumberField("applied", done.size());
      json.writeArrayFieldStart("commits");
      for (Applied.Commit commit : applied.commits()) {
        commit(json, commit);
      }
      json.writeEndArray();
      strings(json, "files", done.stream().flatMap(d -> d.files().stream()).distinct().toList());
      strings(json, "log", done.stream().flatMap(d -> d.log().stream()).toList());
      if (check) {
        json.writeStringField(
            "diff", Diffs.unified(done.stream().flatMap(d -> d.preview().stream()).toList()));
      }
      strings(json, "warnings", applied.warnings().stream().map(ApplyJson::text).toList());
      json.writeFieldName("error");
      if (applied.problem() == null) {
        json.writeNull();
      } else {
        error(json, applied.problem());
      }
      json.writeEndObject();
    }
    out.write('\n');
    out.flush();
  }

  private static void commit(JsonGenerator json, Applied.Commit commit) throws IOException {
    json.writeStartObject();
    json.writeStringField("id", commit.id());
    json.writeStringField("subject", commit.subject());
    json.writeStringField("author", commit.author());
    strings(json, "files", commit.files());
    json.writeEndObject();
  }

  private static void error(JsonGenerator json, Problem problem) throws IOException {
    Location at = problem.location();
    json.writeStartObject();
    json.writeStringField("kind", problem.kind().name().toLowerCase(Locale.ROOT));
    json.writeStringField("message", problem.getMessage());
    json.writeStringField("patch", at == null ? null : at.file());
    json.writeObjectField("line", at == null ? null : at.line());
    json.writeObjectField("column", at == null ? null : at.column());
    json.writeStringField("file", problem.file());
    json.writeArrayFieldStart("candidates");
    for (int line : problem.candidates()) {
      json.writeNumber(line);
    }
    json.writeEndArray();
    strings(json, "details", problem.details());
    json.writeStringField("hint", problem.hint());
    json.writeEndObject();
  }

  private static String text(Warning warning) {
    return (warning.at() == null ? "" : warning.at() + ": ") + warning.message();
  }

  private static void strings(JsonGenerator json, String name, List<String> values)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (String value : values) {
      json.writeString(value);
    }
    json.writeEndArray();
  }
}
