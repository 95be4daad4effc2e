package dev.edith.report;

import static dev.edith.report.Samples.report;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.result.Result;
import dev.edith.result.Status;
import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrettyReportTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    folder = Folder.in(temporary);
  }

  @Test
  void resultsGoToStandardOutputAndTheRestToStandardError() throws IOException {
    var outcome = report(folder, Samples.everything()).expect(3);
    try (var expected = getClass().getResourceAsStream("everything.txt")) {
      assertThat(outcome.out())
          .isEqualTo(new String(expected.readAllBytes(), StandardCharsets.UTF_8));
    }
    assertThat(outcome.err())
        .isEqualTo(
            """
            pool.scenario:2:5: warning: 2 lines match
            warning: a general remark
            other.scenario:4:1: x.txt does not exist
            """);
  }

  @Test
  void colourIsOnlyByRequestAndNeverUnderNoColor() {
    var run = Samples.everything();
    assertThat(report(folder, run).all()).doesNotContain("\033");
    assertThat(report(folder, run, "--color", "always").out())
        .contains("\033[31msurvived\033[0m", "\033[32m+  return used > 8;\033[0m");
    folder.environment.put("NO_COLOR", "1");
    assertThat(report(folder, run, "--color", "always").all()).doesNotContain("\033");
  }

  @Test
  void noTextActsOnATerminal() {
    assertThat(report(folder, Samples.filledWith(Samples.AWKWARD)).all())
        .contains("\\x1b[31m")
        .doesNotContain("\033", "\r", "\0", "\u0085");
  }

  @Test
  void aLongRunListsItsFailuresAgain() {
    Result[] results =
        IntStream.range(0, 30)
            .mapToObj(i -> Samples.test(i, "T" + i, i == 1 ? Status.FAILED : Status.PASSED))
            .toArray(Result[]::new);
    assertThat(report(folder, Samples.run(results)).out())
        .endsWith("failed    pool.scenario:4: T1\n\n29 passed, 1 failed\n");
  }

  @Test
  void aCarriageReturnShowsOnlyWhereItMayBeTheChange() {
    String head = "--- a/f\n+++ b/f\n@@ -1 +1 @@\n";
    assertThat(DiffLine.of(head + " x\r\n-a\r\n+b\r\n-c\n\\ No newline at end of file\n"))
        .noneMatch(line -> line.text().contains("\\r"));
    assertThat(DiffLine.of(head + "-a\r\n+a\n")).map(DiffLine::text).endsWith("-a\\r", "+a");
  }

  @Test
  void aHugeDiffIsCut() {
    List<DiffLine> lines =
        DiffLine.of("@@ -0,0 +1 @@\n" + ("+" + "x".repeat(5000) + "\n").repeat(500));
    assertThat(lines).hasSize(401).allMatch(line -> line.text().length() < 1010);
    assertThat(lines.get(400).text()).isEqualTo("… and 101 more lines");
  }

  @Test
  void theRerunLineSurvivesAShellAndMatchesOnlyItsName() {
    Tools.need("python3");
    String name = Samples.AWKWARD + "\t(a|b)*[c]{2}^$.+?";
    folder.write("name", name);
    folder.write(
        "check.py",
        """
        import re, sys
        name = open('name', encoding='utf-8', newline='').read()
        *arguments, pattern = sys.argv[1:]
        print(arguments, [bool(re.search(pattern, n)) for n in (name, name + 'x', 'x' + name)])
        """);
    String line =
        Rerun.of(
            Samples.withRerun(
                Samples.mutant(0, name, Status.SURVIVED),
                Rerun.command(List.of("run", "it's.scenario"), List.of("-i", "~/a b", ""))));
    folder.write("paste.sh", "edith() { python3 -X utf8 check.py \"$@\"; }\n" + line);
    assertThat(folder.run("sh", "paste.sh").expect(0).out().strip())
        .isEqualTo(
            "['run', \"it's.scenario\", '-i', '~/a b', '', '--filter'] [True, False, False]");
    assertThat(folder.has("made")).isFalse();
  }
}
