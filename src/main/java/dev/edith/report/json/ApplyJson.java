package dev.edith.report.json;

import dev.edith.apply.Applied;
import dev.edith.change.CommitSummary;
import dev.edith.change.Diffs;
import dev.edith.run.proof.RedGreenProof;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one object that {@code edith apply --format json} prints, whatever the outcome. */
public final class ApplyJson {
  private ApplyJson() {}

  /** With {@code check}, the object also holds the diff. */
  public static void write(
      Applied applied, boolean check, List<RedGreenProof.Red> reds, OutputStream stream)
      throws IOException {
    List<Applied.Done> done = applied.done();
    JsonObject json =
        JsonObject.of("ok", applied.ok())
            .with("applied", done.stream().filter(d -> !d.skipped()).count())
            .with(
                "skipped",
                done.stream().filter(Applied.Done::skipped).map(Applied.Done::name).toList())
            .with("commits", applied.commits().stream().map(ApplyJson::commit).toList())
            .with("files", done.stream().flatMap(d -> d.files().stream()).distinct().toList())
            .with("log", done.stream().flatMap(d -> d.log().stream()).toList());
    if (check) {
      json.with("diff", Diffs.unified(done.stream().flatMap(d -> d.preview().stream()).toList()));
    }
    if (!reds.isEmpty()) {
      json.with(
          "red",
          reds.stream()
              .map(
                  red ->
                      JsonObject.of("patch", red.patch())
                          .with("tests", red.tests())
                          .with("output", red.output()))
              .toList());
    }
    json.with("warnings", applied.warnings().stream().map(ApplyJson::text).toList());
    Applied.Stop stop = applied.stop();
    addErrors(json, applied.problem(), stop == null ? null : stop.at());
    if (!applied.attempts().isEmpty()) {
      json.with("candidates", applied.attempts().stream().map(ApplyJson::attempt).toList());
    }
    Json.write(json, stream);
  }

  private static JsonObject commit(CommitSummary commit) {
    return JsonObject.of("id", commit.id())
        .with("subject", commit.subject())
        .with("author", commit.author())
        .with("files", commit.files());
  }

  private static JsonObject attempt(Applied.Attempt attempt) {
    JsonObject json =
        JsonObject.of("patch", attempt.name())
            .with("outcome", attempt.fate().name().toLowerCase(Locale.ROOT));
    return addErrors(json, attempt.problem(), attempt.at());
  }

  /** A problem without a place of its own, such as failed verification, is at the patch's start. */
  private static JsonObject addErrors(
      JsonObject json, @Nullable Problem problem, @Nullable Location start) {
    List<JsonObject> errors =
        problem == null
            ? List.of()
            : Stream.concat(Stream.of(problem), problem.others().stream())
                .map(each -> error(each, start))
                .toList();
    return json.with("errors", errors).with("error", errors.isEmpty() ? null : errors.get(0));
  }

  private static JsonObject error(Problem problem, @Nullable Location start) {
    Location at = problem.location() != null ? problem.location() : start;
    return JsonObject.of("kind", problem.kind().name().toLowerCase(Locale.ROOT))
        .with("message", problem.getMessage())
        .with("patch", at == null ? null : at.file())
        .with("line", at == null ? null : at.line())
        .with("column", at == null ? null : at.column())
        .with("file", problem.file())
        .with("alreadyApplied", problem.isAlreadyApplied())
        .with("candidates", problem.candidates())
        .with("details", problem.details())
        .with("hint", problem.hint());
  }

  private static String text(Warning warning) {
    return (warning.at() == null ? "" : warning.at() + ": ") + warning.message();
  }
}
