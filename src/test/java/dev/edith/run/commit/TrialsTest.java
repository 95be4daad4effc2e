package dev.edith.run.commit;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.edit;
import static dev.edith.run.Projects.trial;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Patches on trial, and {@code run --commit}. */
class TrialsTest {
  private static final String GOOD = trial("a", 1, 2) + "pass: good\n";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
  }

  @Test
  void patchesThatPassLandInOrderAndSetUpDoesNot() {
    String setUp = "file (notes):: EOF\nx\nEOF\n" + edit("b", 0) + "failure: caught *\n";
    repo.write("untracked", "mine\n");
    repo.scenario(HEAD + setUp + GOOD + trial("a", 2, 3) + "pass:", "--commit").expect(0);
    assertThat(log())
        .containsExactly("Build Bot: Set a to 3", "Build Bot: Set a to 2", "Local User: Start");
    assertThat(repo.git("diff", "--name-only", "HEAD~2")).isEqualTo("a");
    assertThat(repo.git("status", "--porcelain")).isEqualTo("?? untracked");
  }

  @Test
  void withoutTheFlagItSaysWhatItWouldCommitAndWritesNothing() {
    var before = repo.snapshot();
    assertThat(repo.scenario(HEAD + GOOD).expect(0).out()).contains("--commit would", "Set a to 2");
    assertThat(repo.snapshot()).isEqualTo(before);
  }

  @Test
  void withoutACheckoutItPromisesNoCommit() {
    String text = "copy: .\ncommand: ./check\n" + GOOD;
    assertThat(repo.scenario(text).expect(0).out()).doesNotContain("--commit would");
    assertThat(repo.scenario(text, "--commit").expect(2).err()).contains("checkout:");
  }

  @Test
  void aFailedTrialDropsOnlyItsOwnPatch() {
    Outcome run = repo.scenario(HEAD + trial("b", 1, 0) + "pass: bad\n" + GOOD, "--commit");
    assertThat(run.expect(1).statuses()).isEqualTo("failed passed");
    assertThat(repo.read("a") + repo.read("b")).isEqualTo("2\n1\n");
    assertThat(log()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          failure: another test fails *                        | 1
          edit (b):⏎ DIFF 1⏎ ~ 5⏎edit (a):⏎ REMOVE 9⏎pass:     | 3
          edit* (b):⏎ REMOVE 9                                 | 3
          edit (b):⏎ DIFF 1⏎ ~ 0⏎mutant:⏎edit (b):⏎ DIFF 1⏎ ~ 7⏎mutant: | 1
          """)
  void nothingLandsIfAnythingElseGoesWrong(String rest, int code) {
    repo.scenario(HEAD + GOOD + rest.replace('⏎', '\n'), "--commit").expect(code);
    assertThat(log()).hasSize(1);
    assertThat(repo.git("status", "--porcelain")).isEmpty();
  }

  @Test
  void uncommittedWorkCannotMakeATrialPass() {
    repo.write("b", "0\n").commit("Break b").write("b", "1\n");
    repo.scenario(HEAD + GOOD).expect(0);
    assertThat(repo.scenario(HEAD + GOOD, "--commit").expect(1).statuses()).isEqualTo("failed");
    assertThat(log()).hasSize(2);
  }

  @Test
  void aPatchOnUncommittedWorkIsRefused() {
    repo.write("a", "7\n");
    assertThat(repo.scenario(HEAD + GOOD, "--commit").expect(1).err())
        .contains("a has uncommitted");
    assertThat(repo.read("a")).isEqualTo("7\n");
  }

  @Test
  void nothingLandsIfHeadMoved() {
    String move = "command: git -C '" + repo.path + "' commit -q --allow-empty -m Meanwhile\nRUN\n";
    assertThat(repo.scenario(HEAD + GOOD + move, "--commit").expect(3).err())
        .contains("HEAD moved");
    assertThat(repo.read("a")).isEqualTo("1\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "edit* (a):\n  REPLACE \\Z BY \\n\nTRIAL",
        "command: echo >>a\nRUN\ncommand: ./check\nTRIAL",
        "build: echo >>a\nTRIAL",
        "TRIALedit* (a):\n  REPLACE \\Z BY \\n\n"
      })
  void nothingLandsIfTheScenarioChangedThePatchsFileToo(String steps) {
    String text = HEAD + steps.replace("TRIAL", trial("a", 1, 2)) + "pass:";
    assertThat(repo.scenario(text, "--commit").expect(1).statuses()).isEqualTo("passed");
    assertThat(log()).hasSize(1);
    assertThat(repo.read("a")).isEqualTo("1\n");
  }

  @Test
  void aCommandThatRewritesThePatchsFileHasItsChangeLeftOutOrFailsVerification() {
    assertThat(repo.scenario("checkout:\ncommand: echo 9 >a\n" + GOOD, "--commit").expect(0).err())
        .contains("rewrote a");
    assertThat(repo.git("show", "HEAD:a")).isEqualTo("2");
    assertThat(
            repo.edithWithInput("LP1\nF a\nT\n3\n.\nEND", "apply", "-", "--verify", "echo 9 >a")
                .expect(1)
                .err())
        .contains("rewrote a");
  }

  private Outcome tryLibrary(String commands) {
    repo.write("lib.sh", "n=1\n").commit("Add code");
    repo.write("../p", "LP1\nF lib.sh\nB\nn=2\n.\nF notes.md\nB\nTwo\n.\nEND\n");
    repo.environment.put("USERS", repo.path.toString());
    return repo.scenario(
            "checkout:\n" + commands + "\npatch* (p):\npass:\ncommand: grep n=2 lib.sh\npass:")
        .expect(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void sourceThatNothingReadIsAWarning(boolean atimes) {
    if (!atimes) {
      Tools.need("chattr");
      assumeTrue(repo.run("chattr", "+A", repo.environment.get("TMPDIR")).code() == 0);
    }
    assertThat(tryLibrary("command: . $USERS/lib.sh").err())
        .contains("never read the patched lib.sh, so");
    assertThat(tryLibrary("command: . ./lib.sh").err()).doesNotContain("never read");
    assertThat(tryLibrary("build: cp lib.sh ./built\ncommand: . ./built").err())
        .doesNotContain("never read");
  }

  @Test
  void noFilterSkipsATrial() {
    String text = HEAD + trial("a", 1, 0) + "pass: bad\npass: other";
    assertThat(repo.scenario(text, "--commit", "--filter", "other").statuses())
        .isEqualTo("failed passed");
    assertThat(log()).hasSize(1);
  }

  @Test
  void theWorkingCopyHasASetUpCommitBeforeEachPatchThatNeedsOne() {
    repo.sh("rm b; echo 1 >b2");
    String show = "command: git log --format=%s --name-status -5 | grep .; git status --short\n";
    repo.scenario(
            "checkout:\ncommand: true\n"
                + GOOD
                + (trial("a", 2, 3) + "pass:\n")
                + ("file (notes):: EOF\nx\nEOF\n" + trial("a", 3, 4) + "pass:\n")
                + show
                + """
                success:: EOF
                  Set a to 4
                  M\ta
                  Set up the scenario
                  A\tnotes
                  Set a to 3
                  M\ta
                  Set a to 2
                  M\ta
                  Set up the scenario
                  R100\tb\tb2
                EOF
                """)
        .expect(0);
  }

  @Test
  void aLaterScenarioStartsFromTheCommitsOfAnEarlierOne() {
    repo.write("../s/1.scenario", HEAD + GOOD)
        .write("../s/2.scenario", HEAD + trial("a", 2, 3) + "pass:");
    repo.edith("run", "../s", "--commit", "-j", "2").expect(0);
    assertThat(repo.git("show", "HEAD:a")).isEqualTo("3");
  }

  private List<String> log() {
    return repo.git("log", "--format=%an: %s").lines().toList();
  }
}
