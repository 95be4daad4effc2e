package dev.edith.report;

import static dev.edith.report.Samples.generated;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.result.Result.Point;
import dev.edith.result.RunResult;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.testing.Folder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens reports in Chromium, and uses them with the mouse and key by key. */
class HtmlInBrowserTest {
  private static final String ROWS = "main > details > summary";

  /** What probe.js saw. */
  record Seen(
      int injected, boolean dark, List<String> faint, int overflow, String viewer, String list) {}

  private static Browser browser;

  private Folder folder;

  @BeforeAll
  static void start(@TempDir Path profile) throws Exception {
    browser = new Browser(profile, IOUtils.toString(Browser.class.getResource("probe.js"), UTF_8));
  }

  @AfterAll
  static void quit() throws Exception {
    if (browser != null) {
      browser.quit();
    }
  }

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    folder = Folder.in(temporary);
  }

  @AfterEach
  void noScriptFailed() throws Exception {
    assertThat(browser.ask("probe.problems")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everythingIsShownLegiblyAndFitsAPhone(boolean dark) throws Exception {
    Seen seen = tour(Samples.everything(), dark);
    assertThat(seen.viewer()).containsSubsequence("66.67", "int full(int used)", "pool.scenario:");
    assertThat(seen.list()).containsSubsequence("Breaks", "pool is full", "+  return used > 8;");
    assertThat(seen.dark()).isEqualTo(dark);
    assertThat(seen.faint()).isEmpty();
    assertThat(seen.overflow()).isZero();
  }

  @Test
  void everyScoreAndKindOfTokenIsLegibleInTheDark() throws Exception {
    String source = "// Why.\nif (a < b) go('text', 1, /x/, true);\n";
    var uncovered = new TestEvidence("jest", List.of(), List.of(), false);
    RunResult run =
        Samples.run(
            mutant(0, "bad.js", source, Status.SURVIVED, TestEvidence.NONE),
            mutant(1, "bad.js", source, Status.SURVIVED, uncovered),
            mutant(2, "good.js", source, Status.KILLED, TestEvidence.NONE));
    assertThat(tour(run, true).faint()).isEmpty();
  }

  @Test
  void markupInAnyTextStaysText() throws Exception {
    String text = "<!--<script></script><img src=x id=injected>" + "w".repeat(200);
    Seen seen = tour(Samples.filledWith(text), false);
    assertThat(seen.injected()).isZero();
    assertThat(seen.viewer()).containsSubsequence(text, text);
    assertThat(seen.list()).contains(text);
    assertThat(seen.overflow()).isZero();
  }

  @Test
  void theFilterTakesEveryKeyAndOutlastsAReload() throws Exception {
    Result[] results =
        IntStream.range(0, 1000)
            .mapToObj(i -> Samples.test(i, "dir/test " + i, Status.PASSED))
            .toArray(Result[]::new);
    results[0] = Samples.mutant(0, "Caught", Status.KILLED);
    open(Samples.run(results));
    assertThat(texts(ROWS)).hasSize(200);
    browser.click("main > button");
    browser.press("Tab", "", 9);
    assertThat(browser.ask("document.activeElement.textContent").asText()).contains("test 201 ");
    browser.click("main input");
    browser.type("r/test 777");
    assertThat(texts("dialog")).isEmpty();
    assertThat(texts(ROWS)).singleElement().asString().contains("dir/test 777");
    browser.reload();
    assertThat(texts(ROWS)).hasSize(1);
  }

  @Test
  void theFilterTellsKindsOfSurvivorApart() throws Exception {
    open(
        Samples.run(
            generated(0, "f", "call", 7, 7, Status.SURVIVED, List.of()),
            generated(1, "f", "call", 9, 9, Status.SURVIVED, List.of("t")),
            Samples.mutant(2, "Harmless", Status.SURVIVED, true),
            Samples.mutant(3, "Surprise", Status.KILLED, true)));
    assertThat(browser.ask("probe.found('main option').map((each) => each.text)"))
        .map(JsonNode::asText)
        .containsExactly(
            "all results",
            "killed, expected to survive",
            "survived",
            "survived, accepted",
            "survived, no coverage");
    browser.click("main input");
    browser.press("Tab", "", 9);
    browser.press("End", "", 35);
    assertThat(texts(ROWS)).singleElement().asString().contains("no coverage, line 7,");
    browser.click("main > details:not([hidden]) > summary");
    assertThat(texts("main h2")).containsExactly("src/a.js");
  }

  @Test
  void itOpensOnTheFindingsWhichLeadToTheSourceTheTestsAndTheCommand() throws Exception {
    List<String> tests = IntStream.range(0, 17).mapToObj(i -> "a.test.js > t" + i).toList();
    open(
        Samples.run(
            Samples.mutant(0, "Caught", Status.KILLED),
            Samples.withRerun(
                generated(1, "total", "body", 150, 160, Status.SURVIVED, tests),
                "edith run m.scenario")));
    assertThat(browser.ask("probe.isOnScreen('#findings summary')").asBoolean()).isTrue();
    browser.click("#findings details details:last-of-type summary");
    assertThat(texts("#findings li")).isEqualTo(tests);
    browser.click("#findings button");
    assertThat(browser.ask("navigator.clipboard.readText()").asText())
        .isEqualTo("edith run m.scenario --id id1");
    browser.click("#findings a");
    assertThat(browser.ask("probe.isOnScreen('.diff-focus')").asBoolean()).isTrue();
    assertThat(browser.ask("probe.isOnScreen('mte-drawer')").asBoolean()).isTrue();
    assertThat(texts("mte-drawer").get(0).replaceAll("\\s+", " "))
        .contains("Covered by 17 tests", "src/a.js:150:5")
        .doesNotContain("m.scenario");
  }

  @Test
  void nextScrollsToAChangeAtTheEndOfALongLine() throws Exception {
    var site =
        new Result.Site(
            "a.js",
            "\n".repeat(90) + "a + ".repeat(60) + "b;\n",
            new Point(91, 239),
            new Point(91, 240),
            "-");
    open(Samples.run(mutant(0, site, Status.SURVIVED, TestEvidence.NONE)));
    browser.click("tbody a");
    browser.click("button[title=Next]");
    assertThat(browser.ask("probe.isOnScreen('.diff-focus')").asBoolean()).isTrue();
  }

  @Test
  void theTableNeitherInventsCoverageNorPassesAFailingScore() throws Exception {
    Result[] results =
        IntStream.range(0, 57)
            .mapToObj(i -> Samples.mutant(i, "m", i < 2 ? Status.SURVIVED : Status.KILLED))
            .toArray(Result[]::new);
    open(Samples.run(results), "--min-score=96.9");
    assertThat(texts("td[aria-describedby=tooltip-noCoverage]")).containsOnly("unknown");
    assertThat(texts("td.text-red-700")).containsOnly("96.49");
  }

  @Test
  void oddCharactersNeitherShiftAReplacementNorTurnALine() throws Exception {
    String source = "s = 'a\u2028b';\rt = 1;\nif (a < b) go(); // \u202ex\n";
    open(Samples.run(mutant(0, "odd.js", source, Status.SURVIVED, TestEvidence.NONE)));
    browser.click("#findings a");
    assertThat(texts(".diff-new .code")).containsExactly("if (a <= b) go(); // ⇄x");
  }

  @ParameterizedTest
  @CsvSource({"11, 1, 11, ' return;'", "1, 2, 1, ''"})
  void aChangeUpToTheEndOfALineLeavesTheNextUnmarked(
      int column, int endLine, int endColumn, String replacement) throws Exception {
    var site =
        new Result.Site(
            "a.go",
            "func f() {\n\tg()\n}\n",
            new Point(1, column),
            new Point(endLine, endColumn),
            replacement);
    open(Samples.run(mutant(0, site, Status.SURVIVED, TestEvidence.NONE)));
    browser.click("#findings a");
    assertThat(texts(".diff-old .code")).singleElement().asString().startsWith("func f() {");
    assertThat(String.join("", texts("span.mutant"))).endsWith("{");
  }

  /** It changes the seventh character of the second line. */
  private static Result mutant(
      int order, String file, String source, Status status, TestEvidence evidence) {
    var site = new Result.Site(file, source, new Point(2, 7), new Point(2, 8), "<=");
    return mutant(order, site, status, evidence);
  }

  private static Result mutant(int order, Result.Site site, Status status, TestEvidence evidence) {
    var judgement = new Judgement(status, "", "", Duration.ZERO, evidence, false);
    return new Result(
        order, "Boundary", "s", 1, judgement, "", true, "", false, List.of(site), null, "");
  }

  private static List<String> texts(String selector) throws Exception {
    return List.of(
        new ObjectMapper()
            .treeToValue(browser.ask("probe.texts('" + selector + "')"), String[].class));
  }

  private void open(RunResult run, String... options) throws Exception {
    open(run, false, options);
  }

  private void open(RunResult run, boolean dark, String... options) throws Exception {
    Samples.report(
        folder,
        run,
        Stream.concat(Stream.of("--html=report.html"), Stream.of(options)).toArray(String[]::new));
    browser.open(folder.path.resolve("report.html"), dark);
  }

  /** Looks at the overview, and at a mutant in its file. */
  private Seen tour(RunResult run, boolean dark) throws Exception {
    open(run, dark);
    browser.ask("probe.look()");
    browser.click("#findings a");
    return new ObjectMapper().treeToValue(browser.ask("probe.look()"), Seen.class);
  }
}
