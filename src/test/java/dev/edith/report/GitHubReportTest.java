package dev.edith.report;

import static dev.edith.report.Samples.mutant;
import static dev.edith.report.Samples.report;
import static dev.edith.testing.ActionsStep.commands;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.edith.result.Result;
import dev.edith.result.RunResult;
import dev.edith.result.Status;
import dev.edith.testing.ActionsStep;
import dev.edith.testing.Folder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GitHubReportTest {
  private static final RunResult SURVIVOR = Samples.run(mutant(0, "A, b: 5%", Status.SURVIVED));

  private Folder folder;
  private ActionsStep step;

  @BeforeEach
  void startAStep(@TempDir Path temporary) {
    folder = Folder.in(temporary);
    step = new ActionsStep(folder);
  }

  @Test
  void aSurvivorIsOnItsSourceAndAFailureOnItsScenario() {
    assertThat(commands(report(folder, Samples.everything()).out()))
        .map(line -> line.replaceFirst(",?title=.*", ""))
        .containsExactly(
            "::error file=other.scenario,line=4",
            "::error file=pool.scenario,line=4",
            "::error file=pool.scenario,line=5",
            "::error file=pool.scenario,line=11",
            "::error file=src/pool.c,line=2",
            "::warning file=pool.scenario,line=10",
            "::warning file=pool.scenario,line=2",
            "::warning ");
  }

  @Test
  void pathsAreFromTheWorkspaceAndPropertiesAreEscaped() {
    folder.link("../link", "work");
    folder.environment.put("GITHUB_WORKSPACE", folder.path.resolveSibling("link").toString());
    assertThat(commands(report(folder.folder("a,b"), SURVIVOR).out()).get(0))
        .startsWith("::error file=a%2Cb/src/pool.c,line=2,title=The tests miss a change")
        .contains("::Survived: A, b: 5%25%0A")
        .contains("%0A+  return used > 8;");
    assertThat(commands(report(folder.folder("../outside"), SURVIVOR).out()).get(0))
        .startsWith("::error title=");
  }

  @Test
  void aSurvivorThatTheScoreAllowsIsAWarning() {
    assertThat(commands(report(folder, SURVIVOR, "--min-score=0").expect(0).out()))
        .singleElement()
        .asString()
        .startsWith("::warning file=src/pool.c");
  }

  @Test
  void outputsHoldCountsScoreAndCommits() {
    report(folder, Samples.everything());
    assertThat(step.outputs())
        .containsAllEntriesOf(
            Map.of(
                "passed", "4",
                "failed", "4",
                "skipped", "2",
                "killed", "1",
                "survived", "2",
                "score", "66.6",
                "exit-code", "3",
                "commits", "0123456789abcdef0123456789abcdef01234567"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"pretty", "tap", "json"})
  void noTextActsAsACommand(String format) {
    // No path holds a NUL.
    RunResult run = Samples.filledWith(Samples.AWKWARD.replace("\0", ""));
    var outcome = report(folder, run, "--format", format);
    boolean pretty = format.equals("pretty");
    assertThat(commands(pretty ? outcome.err() : outcome.out())).isEmpty();
    assertThat(commands(pretty ? outcome.out() : outcome.err()))
        .hasSize(4)
        .allMatch(line -> line.matches("::(error|warning) file=[^:,]*,line=\\d,title=[^:,]*::.*"))
        .noneMatch(line -> line.contains("##["));
  }

  @Test
  void jsonAndTapKeepStandardOutputClean() throws IOException {
    RunResult run = Samples.filledWith(Samples.AWKWARD);
    String json = report(folder, run, "--format=json").out();
    assertThat(json).startsWith("{").endsWith("}\n");
    assertThat(new ObjectMapper().readTree(json).at("/results/0/name").asText())
        .isEqualTo(Samples.AWKWARD);
    assertThat(report(folder, run, "--format=tap").out()).startsWith("TAP").doesNotContain("\n::");
  }

  @Test
  void theTokenAndTheDelimiterDifferEachTime() {
    String first = report(folder, SURVIVOR).out().lines().findFirst().orElseThrow();
    assertThat(first).matches("::stop-commands::[0-9a-f]{32}");
    assertThat(report(folder, SURVIVOR).out()).doesNotContain(first);
    assertThat(folder.read("../output").lines().filter(line -> line.startsWith("score<<")))
        .hasSize(2)
        .doesNotHaveDuplicates();
  }

  @Test
  void aCommandThatArrivesInPiecesIsDefused() {
    var bytes = new ByteArrayOutputStream();
    try (var log = new WorkflowLog(new PrintStream(bytes, true, UTF_8), false)) {
      for (byte b : "a::b\r\u00a0::error::x\n###[group]\n::debug::end".getBytes(UTF_8)) {
        log.write(b);
        log.flush();
      }
    }
    assertThat(bytes.toString(UTF_8))
        .isEqualTo("a::b\r|\u00a0::error::x\n###\\u005bgroup]\n|::debug::end\n");
  }

  @Test
  void noTextIsMarkupInTheSummary() {
    report(folder, Samples.filledWith("\n```\n</details>\n\n" + Samples.AWKWARD));
    assertThat(step.summary()).contains("<img");
    assertThat(step.summary().replaceAll("(?ms)^(`{3,})\\w+\n.*?^\\1$", ""))
        .contains("&lt;img")
        .doesNotContain("<img", "[link]", "`", "<!--");
  }

  @Test
  void tenAnnotationsAndOneMebibyteAreNotExceeded() {
    folder.write("../summary", "earlier\n".repeat(100_000));
    Result[] many =
        IntStream.range(0, 1000)
            .mapToObj(i -> mutant(i, "é".repeat(200), Status.STALE))
            .toArray(Result[]::new);
    assertThat(commands(report(folder, Samples.run(many)).out()))
        .hasSize(11)
        .endsWith("::notice title=edith::990 more are in the log and the job summary.");
    assertThat(step.summary().getBytes(UTF_8).length).isBetween(1_040_000, 1 << 20);
    assertThat(step.summary()).startsWith("earlier").endsWith("see the log.\n\n");
  }

  @Test
  void outputsThatCannotBeWrittenFailTheStep() {
    folder.environment.put("GITHUB_OUTPUT", folder.path.resolve("no/such").toString());
    assertThat(report(folder, SURVIVOR).expect(3).err()).contains("cannot write to GITHUB_OUTPUT");
    assertThat(step.summary()).contains("0 passed, 1 failed");
  }

  @Test
  void elsewhereNothingIsAdded() {
    folder.environment.put("GITHUB_ACTIONS", "false");
    assertThat(report(folder, SURVIVOR).all()).doesNotContain("::");
    assertThat(folder.has("../summary")).isFalse();
  }
}
