package dev.edith.report;

import static dev.edith.report.Samples.mutant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.result.RunResult;
import dev.edith.result.Status;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TapReportTest {
  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    folder = Folder.in(temporary);
  }

  /** What prove makes of the report, once it is known to agree with edith's exit code. */
  private String prove(RunResult run, String... options) {
    Tools.need("prove");
    String[] all =
        Stream.concat(Stream.of("--format=tap"), Stream.of(options)).toArray(String[]::new);
    Outcome edith = Samples.report(folder, run, all);
    assertThat(edith.out()).startsWith("TAP version 13\n");
    Outcome prove = folder.write("run.tap", edith.out()).run("prove", "--exec", "cat", "run.tap");
    assertThat(prove.expect(Math.min(edith.code(), 1)).all()).doesNotContain("Parse errors");
    return prove.all();
  }

  @Test
  void eachResultAndFaultIsAPoint() {
    assertThat(prove(Samples.everything())).contains("Tests: 11 Failed: 5", "2-3, 7, 9, 11");
    assertThat(folder.read("run.tap")).contains("ok 4 - Is left out # SKIP", "ok 10 - Harmless\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {Samples.AWKWARD, "x # TODO", "x \\# TODO", "x \\\\# SKIP", "\\", "a: \"b\": c"})
  void noTextHidesAFailureOrAddsAPoint(String text) {
    assertThat(prove(Samples.filledWith(text))).contains("Tests: 3 Failed: 3");
  }

  @Test
  void theScoreDecidesWhereThereIsALeastOne() {
    RunResult run = Samples.run(mutant(0, "A", Status.KILLED), mutant(1, "B", Status.SURVIVED));
    assertThat(prove(run, "--min-score=50")).contains("Result: PASS");
    assertThat(prove(run, "--min-score=51")).contains("Result: FAIL");
  }

  @Test
  void anEmptyRunFailsUnlessItIsAllowed() {
    assertThat(prove(Samples.run())).contains("Result: FAIL");
    assertThat(prove(Samples.run(), "--allow-empty")).contains("skipped: no tests");
  }
}
