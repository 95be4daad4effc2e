package dev.edith.report;

import dev.edith.change.CommitSummary;
import dev.edith.result.Finding;
import dev.edith.result.Result;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.result.TestEvidence;
import dev.edith.text.Location;
import dev.edith.text.Warning;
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

  /** An instance writes one report. */
  public String of(RunSummary summary) {
    RunResult run = summary.run();
    return JsonObject.of("format", FORMAT)
        .with("shard", run.shard())
        .with("fingerprint", run.fingerprint())
        .with("interrupted", run.interrupted())
        .with("summary", summary(summary))
        .with("results", run.results().stream().map(this::result).toList())
        .with("findings", run.findings().stream().map(JsonReport::finding).toList())
        .with("faults", run.faults())
        .with("warnings", run.warnings().stream().map(JsonReport::warning).toList())
        .with("commits", run.commits().stream().map(JsonReport::commit).toList())
        .with("sources", sources.keySet())
        .with("tests", tests.keySet())
        .with(run.matrix(), "testsThatKillNothing", run.testsThatKillNothing())
        .with(run.nothingToMutate(), "nothingToMutate", true)
        .document();
  }

  private static JsonObject summary(RunSummary summary) {
    return JsonObject.of("exitCode", summary.exitCode())
        .with("passed", summary.passed())
        .with("failed", summary.failed())
        .with("skipped", summary.skipped())
        .with("score", summary.score().orElse(null));
  }

  private JsonObject result(Result result) {
    boolean mutant = result.isMutant();
    List<Result.Site> sites = result.sites();
    TestEvidence evidence = result.evidence();
    boolean judged = !evidence.runner().isEmpty();
    List<String> covering = evidence.coveredBy();
    int named = Math.min(covering.size(), TESTS_NAMED);
    List<String> rest = covering.subList(named, covering.size());
    return JsonObject.of("kind", mutant ? "mutant" : "test")
        .with("name", result.name())
        .with("file", result.file())
        .with("line", result.line())
        .with("order", result.order())
        .with("status", result.status().word())
        .with("duration", new BigDecimal(Wording.seconds(List.of(result))))
        .with("diff", result.diff())
        .with("message", result.message())
        .with("output", result.output())
        .with(!result.id().isEmpty(), "id", result.id())
        .with(mutant, "accepted", result.isAccepted())
        .with(
            mutant,
            "location",
            sites.isEmpty() ? null : place(sites.get(0).file(), sites.get(0).start()))
        .with(mutant, "sites", sites.stream().map(this::site).toList())
        .with(result.isGenerated(), "context", result.context())
        .with(!result.rerun().isEmpty(), "rerun", result.rerun())
        .with(judged, "runner", evidence.runner())
        .with(judged, "killedBy", evidence.killedBy())
        .with(judged, "coveredBy", covering.subList(0, named))
        .with(judged, "coveredByCount", evidence.coveredByCount())
        .with(judged, "covered", evidence.covered())
        .with(judged, "reused", result.isReused())
        .with(!rest.isEmpty(), "alsoCoveredBy", testBits(rest));
  }

  private JsonObject site(Result.Site site) {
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
            : place(at.file(), new Result.Point(at.line(), at.column())).with("text", at.text());
    return json.with("message", warning.message());
  }

  private static JsonObject commit(CommitSummary commit) {
    return JsonObject.of("id", commit.id())
        .with("subject", commit.subject())
        .with("author", commit.author());
  }

  private static JsonObject place(String file, Result.Point at) {
    return JsonObject.of("file", file).with("line", at.line()).with("column", at.column());
  }
}
