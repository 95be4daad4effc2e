package dev.edith.report.json;

import dev.edith.change.CommitSummary;
import dev.edith.report.Wording;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.result.Shard;
import dev.edith.text.Location;
import dev.edith.text.Warning;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes the stored format of docs/json.md, which {@link JsonReader} reads back. */
public final class JsonReport {
  static final int FORMAT = 1;

  /** Each text's index in "sources". */
  private final Map<String, Integer> sources = new LinkedHashMap<>();

  private JsonReport() {}

  public static void write(RunSummary summary, OutputStream out) throws IOException {
    Json.write(new JsonReport().document(summary), out);
  }

  private JsonObject document(RunSummary summary) {
    RunResult run = summary.run();
    Shard shard = run.shard();
    JsonObject json =
        new JsonObject()
            .with("format", FORMAT)
            .with(
                "shard", new JsonObject().with("index", shard.index()).with("count", shard.count()))
            .with("fingerprint", run.fingerprint())
            .with("interrupted", run.interrupted())
            .with("summary", summary(summary))
            .with("results", run.results().stream().map(this::result).toList())
            .with("faults", run.faults().stream().map(JsonReport::fault).toList())
            .with("warnings", run.warnings().stream().map(JsonReport::warning).toList())
            .with("commits", run.commits().stream().map(JsonReport::commit).toList())
            .with("sources", sources.keySet());
    return run.nothingToMutate() ? json.with("nothingToMutate", true) : json;
  }

  private static JsonObject summary(RunSummary summary) {
    return new JsonObject()
        .with("exitCode", summary.exitCode())
        .with("passed", summary.passed())
        .with("failed", summary.failed())
        .with("skipped", summary.skipped())
        .with("score", summary.score().orElse(null));
  }

  private JsonObject result(Result result) {
    JsonObject json =
        new JsonObject()
            .with("kind", result.isMutant() ? "mutant" : "test")
            .with("name", result.name())
            .with("file", result.file())
            .with("line", result.line())
            .with("order", result.order())
            .with("status", result.status().word())
            .with("duration", new BigDecimal(Wording.seconds(result.duration())))
            .with("diff", result.diff())
            .with("message", result.message())
            .with("output", result.output());
    if (result.isMutant()) {
      List<MutantDetails.Site> sites = Wording.sites(result);
      String id = Objects.requireNonNull(result.details()).id();
      if (!id.isEmpty()) {
        json.with("id", id);
      }
      json.with("accepted", result.isAccepted())
          .with("location", sites.isEmpty() ? null : start(sites.get(0)))
          .with("sites", sites.stream().map(this::site).toList());
    }
    if (!result.evidence().runner().isEmpty()) {
      json.with("runner", result.evidence().runner())
          .with("killedBy", result.evidence().killedBy())
          .with("coveredBy", result.evidence().firstCoveredBy())
          .with("coveredByCount", result.evidence().coveredByCount())
          .with("covered", result.evidence().covered())
          .with("reused", result.isReused());
    }
    return json;
  }

  private JsonObject site(MutantDetails.Site site) {
    return new JsonObject()
        .with("file", site.file())
        .with("source", sources.computeIfAbsent(site.source(), s -> sources.size()))
        .with("start", Json.point(site.start()))
        .with("end", Json.point(site.end()))
        .with("replacement", site.replacement());
  }

  private static JsonObject fault(RunError fault) {
    return new JsonObject()
        .with("file", fault.file())
        .with("line", fault.line())
        .with("message", fault.message())
        .with("exitCode", fault.exitCode());
  }

  private static JsonObject warning(Warning warning) {
    Location at = warning.at();
    JsonObject json =
        at == null
            ? new JsonObject()
            : place(at.file(), at.line(), at.column()).with("text", at.text());
    return json.with("message", warning.message());
  }

  private static JsonObject commit(CommitSummary commit) {
    return new JsonObject()
        .with("id", commit.id())
        .with("subject", commit.subject())
        .with("author", commit.author());
  }

  private static JsonObject start(MutantDetails.Site site) {
    return place(site.file(), site.start().line(), site.start().column());
  }

  private static JsonObject place(String file, int line, int column) {
    return new JsonObject().with("file", file).with("line", line).with("column", column);
  }
}
