package dev.edith.report.json;

import dev.edith.apply.Applied;
import dev.edith.change.CommitSummary;
import dev.edith.change.Diffs;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;

/** The one object that {@code edith apply --format json} prints, whatever the outcome. */
public final class ApplyJson {
  private ApplyJson() {}

  /** With {@code check}, the object also holds the diff. */
  public static void write(Applied applied, boolean check, OutputStream stream) throws IOException {
    List<Applied.Done> done = applied.done();
    JsonObject json =
        new JsonObject()
            .with("ok", applied.ok())
            .with("applied", done.size())
            .with("commits", applied.commits().stream().map(ApplyJson::commit).toList())
            .with("files", done.stream().flatMap(d -> d.files().stream()).distinct().toList())
            .with("log", done.stream().flatMap(d -> d.log().stream()).toList());
    if (check) {
      json.with("diff", Diffs.unified(done.stream().flatMap(d -> d.preview().stream()).toList()));
    }
    json.with("warnings", applied.warnings().stream().map(ApplyJson::text).toList())
        .with("error", applied.problem() == null ? null : error(applied.problem()));
    Json.write(json, stream);
  }

  private static JsonObject commit(CommitSummary commit) {
    return new JsonObject()
        .with("id", commit.id())
        .with("subject", commit.subject())
        .with("author", commit.author())
        .with("files", commit.files());
  }

  private static JsonObject error(Problem problem) {
    Location at = problem.location();
    return new JsonObject()
        .with("kind", problem.kind().name().toLowerCase(Locale.ROOT))
        .with("message", problem.getMessage())
        .with("patch", at == null ? null : at.file())
        .with("line", at == null ? null : at.line())
        .with("column", at == null ? null : at.column())
        .with("file", problem.file())
        .with("candidates", problem.candidates())
        .with("details", problem.details())
        .with("hint", problem.hint());
  }

  private static String text(Warning warning) {
    return (warning.at() == null ? "" : warning.at() + ": ") + warning.message();
  }
}
