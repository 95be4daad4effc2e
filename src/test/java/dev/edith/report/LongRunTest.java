package dev.edith.report;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.mutant;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.run.Projects;
import dev.edith.testing.ActionsStep;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The console stays readable when there are many mutants. */
class LongRunTest {
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
  }

  @Test
  void aSurvivorTakesAFewLinesAndTheRunEndsWithATable() {
    String text =
        "checkout:\ncommand: echo chatter; ./check\n"
            + mutant("a", 0)
            + mutant("b", 0)
            + mutant("a", 2)
            + mutant("a", 3);
    assertThat(repo.scenario(text, "--filter=[02]$").expect(1).out())
        .isEqualTo(
            """
        ../t.scenario
          killed    a is 0
          killed    b is 0
          survived  a is 2
              at ../t.scenario:14, in a:1:1
              -1
              +2
              the command exited with code 0, so it does not notice this change
              To rerun it alone: edith run ../t.scenario --filter '^a is 2$'

          Score  Caught  Survived  Uncovered  Other  File
         100.0%       1         0          0      0  b
          50.0%       1         1          ?      0  a

        Next: write a test that catches a survivor, and run again with --survivors. --accept records the rest.
        4 mutants: 1 skipped, 2 killed, 1 survived. Score: 66.6% (2 of 3).
        2 passed, 1 failed, 1 skipped
        """);
    assertThat(repo.scenario(text, "--filter=2$", "--verbose").out())
        .contains("chatter", "skipped   a is 3");
  }

  @Test
  void aFailingBaselineIsToldOnceAtTheEnd() {
    String out =
        repo.scenario(
                "checkout:\ncommand: echo cause-$((6 * 7)); exit 1\n" + mutant("a", 0).repeat(100))
            .expect(3)
            .out();
    assertThat(out.lines()).hasSizeLessThan(20);
    assertThat(out)
        .containsOnlyOnce("cause-42")
        .containsSubsequence(
            "error     a is 0", "cause-42", "100 mutants not judged: the baseline fails");
  }

  @Test
  void equalWarningsAreToldOnce() {
    Outcome run =
        repo.scenario(HEAD + "build: ! grep -q 3 a\n" + mutant("a", 3).repeat(5) + mutant("a", 0));
    assertThat(run.expect(0).err()).hasLineCount(1).contains("unviable", "and at 4 more places");
  }

  @Test
  void testCasesGetDistinctNames() {
    repo.scenario(HEAD + "pass: same\npass: same (2)\npass: same", "--junit=../r.xml").expect(0);
    assertThat(repo.read("../r.xml"))
        .containsSubsequence("\"same\"", "\"same (2)\"", "\"same (3)\"");
  }

  @Test
  void survivorsOfOneLineShareAnAnnotation() {
    new ActionsStep(repo);
    Outcome run = repo.scenario(HEAD + mutant("a", 2) + mutant("a", 3) + mutant("b", 2)).expect(1);
    assertThat(ActionsStep.commands(run.out()))
        .hasSize(2)
        .first()
        .asString()
        .contains("file=a,", "line 1 of a (2 mutants)");
  }

  @Test
  void aLongBaselineShowsThatItIsAlive() {
    var err = new ByteArrayOutputStream();
    var clock = new AtomicLong();
    var progress = new Console(summary -> {}, new PrintStream(err, true, UTF_8), false, clock::get);
    progress.planned(5);
    progress.busy("running the baseline");
    for (int second = 1; second <= 25; second++) {
      clock.set(Duration.ofSeconds(second).toNanos());
      progress.tick();
    }
    assertThat(err.toString(UTF_8).lines())
        .containsExactly(
            "0 of 5 done, running the baseline for 10s",
            "0 of 5 done, running the baseline for 20s");
  }

  @Test
  void aPatternIsSoughtInOutputLargerThanTheHeap() {
    repo.write(
        "../t.scenario",
        "command: yes 'line ā' | head -c 40000000; echo end\nEXITCODE 0\nstdout/: en+d$\nRUNTEST: large");
    repo.startEdith(List.of("-Xmx32m"), "run", "../t.scenario").finish().expect(0);
  }
}
