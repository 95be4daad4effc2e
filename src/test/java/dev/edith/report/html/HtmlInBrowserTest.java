package dev.edith.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.edith.report.Samples;
import dev.edith.result.MutantDetails;
import dev.edith.result.MutantDetails.Point;
import dev.edith.result.Result;
import dev.edith.result.RunResult;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens reports in Chromium, in a frame that is 400 px wide. */
class HtmlInBrowserTest {
  private static final String FRAME =
      """
      <script>
      onmessage = (event) => { document.documentElement.textContent = encodeURIComponent(event.data); };
      </script>
      <iframe src="probed.html" width="400" height="800"></iframe>
      """;

  private static final String FLAGS =
      "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
          + " --disable-component-update --disable-sync --user-data-dir=profile"
          + " --virtual-time-budget=20000 --dump-dom";

  /** What probe.js saw. */
  record Seen(
      List<String> problems,
      int injected,
      boolean dark,
      List<String> faint,
      int overflow,
      String viewer,
      List<String> replaced,
      String list,
      int listed,
      int filtered) {}

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    folder = Folder.in(temporary);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everythingIsShownLegiblyAndFitsAPhone(boolean dark) throws IOException {
    Seen seen = open(Samples.everything(), dark);
    assertThat(seen.viewer()).containsSubsequence("66.67", "int full(int used)", "pool.scenario:");
    assertThat(seen.list()).containsSubsequence("Breaks", "pool is full", "+  return used > 8;");
    assertThat(seen.dark()).isEqualTo(dark);
    assertThat(seen.faint()).isEmpty();
    assertThat(seen.overflow()).isZero();
  }

  @Test
  void everyScoreAndKindOfTokenIsLegibleInTheDark() throws IOException {
    String source = "// Why.\nif (a < b) go('text', 1, /x/, true);\n";
    var uncovered = new TestEvidence("jest", List.of(), List.of(), false);
    RunResult run =
        Samples.run(
            mutant(0, "bad.js", source, Status.SURVIVED, TestEvidence.NONE),
            mutant(1, "bad.js", source, Status.SURVIVED, uncovered),
            mutant(2, "good.js", source, Status.KILLED, TestEvidence.NONE));
    assertThat(open(run, true).faint()).isEmpty();
  }

  @Test
  void markupInAnyTextStaysText() throws IOException {
    String text = "<!--<script></script><img src=x id=injected>" + "w".repeat(200);
    Seen seen = open(Samples.filledWith(text), false);
    assertThat(seen.injected()).isZero();
    assertThat(seen.viewer()).containsSubsequence(text, text);
    assertThat(seen.list()).contains(text);
    assertThat(seen.overflow()).isZero();
  }

  @Test
  void aLongListIsPagedAndFiltered() throws IOException {
    Result[] results =
        IntStream.range(0, 1000)
            .mapToObj(i -> Samples.test(i, "Test number " + i, Status.PASSED))
            .toArray(Result[]::new);
    results[0] = Samples.mutant(0, "Caught", Status.KILLED);
    Seen seen = open(Samples.run(results), false);
    assertThat(seen.listed()).isEqualTo(200);
    assertThat(seen.filtered()).isEqualTo(1);
  }

  @Test
  void oddLineEndingsAboveAMutantDoNotShiftItsReplacement() throws IOException {
    String source = "s = 'a\u2028b';\rt = 1;\nif (a < b) go();\n";
    Result survivor = mutant(0, "odd.js", source, Status.SURVIVED, TestEvidence.NONE);
    Seen seen = open(Samples.run(survivor, Samples.test(1, "Holds", Status.PASSED)), false);
    assertThat(seen.replaced()).map(String::strip).containsExactly("if (a <= b) go();");
  }

  /** It changes the seventh character of the second line. */
  private static Result mutant(
      int order, String file, String source, Status status, TestEvidence evidence) {
    var site = new MutantDetails.Site(file, source, new Point(2, 7), new Point(2, 8), "<=");
    var details = new MutantDetails("", false, List.of(site), evidence, false, null);
    return new Result(order, "Boundary", "s", 1, status, Duration.ZERO, "", "", "", details);
  }

  private Seen open(RunResult run, boolean dark) throws IOException {
    var command = new ArrayList<>(List.of(Tools.need("chromium").toString()));
    Samples.report(folder, run, "--html", "report.html");
    String probe = IOUtils.toString(getClass().getResource("probe.js"), UTF_8);
    String probed = "<body><script>" + probe + "</script><header>";
    folder.write("probed.html", folder.read("report.html").replace("<body>\n<header>", probed));
    folder.write("frame.html", FRAME);
    command.addAll(List.of(FLAGS.split(" ")));
    command.add("--blink-settings=preferredColorScheme=" + (dark ? 0 : 1));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.add(folder.path.resolve("frame.html").toUri().toString());
    String dump = folder.run(command.toArray(String[]::new)).expect(0).out();
    String json = URLDecoder.decode(dump.replaceAll("</?html>", ""), UTF_8);
    Seen seen = new ObjectMapper().readValue(json, Seen.class);
    assertThat(seen.problems()).isEmpty();
    return seen;
  }
}
