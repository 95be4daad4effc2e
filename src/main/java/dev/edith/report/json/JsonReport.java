package dev.edith.report.json;

import dev.edith.change.CommitSummary;
import dev.edith.report.Rerun;
import dev.edith.report.Wording;
import dev.edith.result.Finding;
import dev.edith.result.Findings;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.text.Location;
import dev.edith.text.Warning;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the stored format of docs/json.md, which {@link JsonReader} reads back. */
public final class JsonReport {
  static final int FORMAT = 1;
  private static final int TESTS_NAMED = 10;

  /** Each text's index in "sources". */
  private final Map<String, Integer> sources = new LinkedHashMap<>();

  /** Each name's index in "tests". */
  private final Map<String, Integer> tests = new LinkedHashMap<>();

  private JsonReport() {}

  public static void write(RunSummary summary, OutputStream out) throws IOException {
    Json.write(new JsonReport().document(summary), out);
  }

  private JsonObject document(RunSummary summary) {
    RunResult run = summary.run();
    JsonObject json =
        JsonObject.of("format", FORMAT)
            .with("shard", run.shard())
            .with("fingerprint", run.fingerprint())
            .with("interrupted", run.interrupted())
            .with("summary", summary(summary))
            .with("results", run.results().stream().map(this::result).toList())
            .with("findings", Findings.of(run).stream().map(JsonReport::finding).toList())
            .with("faults", run.faults())
            .with("warnings", run.warnings().stream().map(JsonReport::warning).toList())
            .with("commits", run.commits().stream().map(JsonReport::commit).toList())
            .with("sources", sources.keySet())
            .with("tests", tests.keySet());
    if (run.matrix()) {
      json.with("testsThatKillNothing", Findings.testsThatKillNothing(run));
    }
    return run.nothingToMutate() ? json.with("nothingToMutate", true) : json;
  }

  private static JsonObject summary(RunSummary summary) {
    return JsonObject.of("exitCode", summary.exitCode())
        .with("passed", summary.passed())
        .with("failed", summary.failed())
        .with("skipped", summary.skipped())
        .with("score", summary.score().orElse(null));
  }

  private JsonObject result(Result result) {
    JsonObject json =
        JsonObject.of("kind", result.isMutant() ? "mutant" : "test")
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
      List<MutantDetails.Site> sites = result.sites();
      if (!result.id().isEmpty()) {
        json.with("id", result.id());
      }
      json.with("accepted", result.isAccepted())
          .with("location", sites.isEmpty() ? null : start(sites.get(0)))
          .with("sites", sites.stream().map(this::site).toList());
    }
    if (result.isGenerated()) {
      json.with("context", result.context());
    }
    if (!result.rerun().isEmpty()) {
      json.with("rerun", result.rerun());
    }
    List<String> covering = result.evidence().coveredBy();
    if (!result.evidence().runner().isEmpty()) {
      json.with("runner", result.evidence().runner())
          .with("killedBy", result.evidence().killedBy())
          .with("coveredBy", covering.stream().limit(TESTS_NAMED).toList())
          .with("coveredByCount", result.evidence().coveredByCount())
          .with("covered", result.evidence().covered())
          .with("reused", result.isReused());
    }
    if (covering.size() > TESTS_NAMED) {
      json.with("alsoCoveredBy", testBits(covering.subList(TESTS_NAMED, covering.size())));
    }
    return json;
  }

  private JsonObject site(MutantDetails.Site site) {
    return JsonObject.of("file", site.file())
        .with("source", sources.computeIfAbsent(site.source(), s -> sources.size()))
        .with("start", site.start())
        .with("end", site.end())
        .with("replacement", site.replacement());
  }

  /** Naming them all would make the report grow with mutants times tests. */
  private String testBits(List<String> names) {
    BigInteger bits = BigInteger.ZERO;
    for (String name : names) {
      bits = bits.setBit(tests.computeIfAbsent(name, unused -> tests.size()));
    }
    return bits.toString(16);
  }

  private static JsonObject finding(Finding finding) {
    return JsonObject.of("id", finding.plainest().id())
        .with("kind", finding.kind().word())
        .with("title", finding.title())
        .with("file", finding.file())
        .with("line", finding.firstLine())
        .with("endLine", finding.lastLine())
        .with("function", finding.plainest().function())
        .with("diff", finding.plainest().diff())
        .with("count", finding.survivors().size())
        .with("mutants", finding.survivors().stream().map(Result::id).toList())
        .with("nearestTests", finding.nearestTests())
        .with("rerun", Rerun.of(finding));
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
    return JsonObject.of("id", commit.id())
        .with("subject", commit.subject())
        .with("author", commit.author());
  }

  private static JsonObject start(MutantDetails.Site site) {
    return place(site.file(), site.start().line(), site.start().column());
  }

  private static JsonObject place(String file, int line, int column) {
    return JsonObject.of("file", file).with("line", line).with("column", column);
  }
}
