package dev.edith.report;

import dev.edith.apply.Applied;
import dev.edith.change.Diffs;
import dev.edith.run.proof.RedGreenProof;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The one object that {@code edith apply --format json} prints, whatever the outcome. */
public final class ApplyJson {
  /** With {@code check}, the object also holds the diff. */
  public static String of(Applied applied, boolean check, List<RedGreenProof.Red> reds) {
    List<Applied.Done> done = applied.done();
    List<String> skipped =
        done.stream().filter(Applied.Done::skipped).map(Applied.Done::name).toList();
    String diff = Diffs.unified(done.stream().flatMap(d -> d.preview().stream()).toList());
    List<JsonObject> candidates = applied.attempts().stream().map(ApplyJson::attempt).toList();
    JsonObject json =
        JsonObject.of("ok", applied.ok())
            .with("applied", done.size() - skipped.size())
            .with("skipped", skipped)
            .with("commits", applied.commits())
            .with("files", done.stream().flatMap(d -> d.files().stream()).distinct().toList())
            .with("log", done.stream().flatMap(d -> d.log().stream()).toList())
            .with(check, "diff", diff)
            .with(!reds.isEmpty(), "red", reds)
            .with("warnings", applied.warnings().stream().map(ApplyJson::text).toList());
    return addErrors(json, applied.problem(), applied.stopsAt())
        .with(!candidates.isEmpty(), "candidates", candidates)
        .document();
  }

  private static JsonObject attempt(Applied.Attempt attempt) {
    JsonObject json = JsonObject.of("patch", attempt.name()).with("outcome", attempt.fate().word());
    return addErrors(json, attempt.problem(), attempt.at());
  }

  /** A problem without a place of its own, such as failed verification, is at the patch's start. */
  private static JsonObject addErrors(
      JsonObject json, @Nullable Problem problem, @Nullable Location start) {
    List<Problem> all = problem == null ? List.of() : problem.all();
    List<JsonObject> errors = all.stream().map(each -> error(each, start)).toList();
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
