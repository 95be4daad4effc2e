package dev.edith.apply;

import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.commits;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** --prove, --protect and --first. */
class ProveTest {
  private static final String SUITE = "for t in tests/*/*.sh; do sh $t || exit; done";
  private static final String FIX = "F lib.sh\nR\nlimit=8\n.\nlimit=9\n.\n";
  private static final String BREAK = "F lib.sh\nR\nlimit=8\n.\nlimit=0\n.\n";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Folder.in(temporary).init().write("lib.sh", "limit=8\n");
    repo.write("tests/unit/old.sh", ". ./lib.sh; [ $limit -gt 0 ]\n").commit("Start");
  }

  private static String test(String condition) {
    return "F tests/unit/new.sh\nB\n.. ./lib.sh; " + condition + "\n.\n";
  }

  private static String lp1(String... files) {
    return "LP1\n" + String.join("", files) + "END\n";
  }

  private Outcome prove(String patch) {
    return apply(repo, patch, "--verify", SUITE, "--prove", "tests");
  }

  @Test
  void redThenGreenLandsAsOneCommit() {
    assertThat(prove(lp1(FIX, test("[ $limit = 9 ]"))).expect(0).err()).doesNotContain("warning");
    assertThat(repo.git("show", "--name-only", "--format=")).isEqualTo("lib.sh\ntests/unit/new.sh");
  }

  @Test
  void nothingElseIsAProof() {
    var before = state(repo);
    assertThat(prove(lp1(FIX, test("true"))).expect(1).err())
        .contains("passes with its tests alone");
    assertThat(prove(lp1(FIX, test("false"))).expect(1).err()).contains("exited with 1");
    assertThat(prove(lp1(FIX)).expect(1).err()).contains("no file that matches tests");
    assertThat(prove(lp1(test("false"))).expect(1).err()).contains("all its files match");
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void whatTheRedRunLeavesCannotTurnTheOtherGreen() {
    prove(lp1(FIX, test("[ -e ran ] || { touch ran; false; }"))).expect(1);
    prove(lp1(FIX, test("[ -e $TMPDIR/ran ] || { touch $TMPDIR/ran; false; }"))).expect(1);
  }

  @Test
  void underCheckEachRedRunHasThePatchesBeforeIt() {
    repo.write("../1", lp1(FIX, test("[ $limit = 9 ]")));
    repo.write("../2", lp1("F other.txt\nB\nx\n.\n", test("[ $limit -ge 9 ]")));
    var outcome =
        repo.edith("apply", "--check", "--verify", SUITE, "--prove", "tests", "../1", "../2");
    assertThat(outcome.expect(1).err()).contains("../2 proves nothing");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          tests 1
          tests/ 1
          ./tests 1
          /tests 1
          unit 1
          tests/* 1
          tests/** 1
          **/unit/old.sh 1
          tests/unit/**/*.sh 1
          old.* 1
          *.{py,sh} 1
          unit/old.sh 1
          ../tests/unit 1
          test 0
          /unit 0
          *.py 0
          tests/*.sh 0
          [ 2
          !tests 2
          """)
  void aProtectedTestCannotBeMovedAway(String glob, int code) {
    String move =
        "diff --git a/tests/unit/old.sh b/gone\nrename from tests/unit/old.sh\nrename to gone\n";
    apply(repo.folder("tests"), move, "--protect", glob).expect(code);
    assertThat(repo.has("gone")).isEqualTo(code == 0);
  }

  @Test
  void protectionHoldsThroughALinkAndWithoutACommit() {
    repo.link("alias", "tests/unit/old.sh").commit("Link");
    String patch = lp1("F alias\nB\nexit 0\n.\n");
    var before = state(repo);
    assertThat(apply(repo, patch, "--protect", "tests", "--no-commit").expect(1).err())
        .contains("tests/unit/old.sh is protected");
    apply(repo, patch, "--protect", repo.path + "/tests").expect(1);
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void aRefusedPatchLeavesNothingInTheCommitBeforeIt() {
    repo.write("../1", lp1(FIX)).write("../2", lp1(test("true")));
    repo.edith("apply", "--protect", "tests", "../1", "../2").expect(1);
    assertThat(commits(repo) + repo.git("status", "--porcelain") + repo.has("tests/unit/new.sh"))
        .isEqualTo("2false");
  }

  @Test
  void theFirstCandidateThatFitsAndPassesLands() {
    repo.write("../prose", "I cannot do that.\n").write("../misfit", lp1(FIX.replace("=8", "=7")));
    repo.write("../idle", lp1(FIX.replace("=9", "=8"))).write("../broken", lp1(BREAK));
    repo.write("../good", lp1(FIX)).write("../late", lp1(test("true")));
    String json =
        repo.edith(
                "apply",
                "--first",
                "--verify",
                SUITE,
                "--format",
                "json",
                "../prose",
                "../misfit",
                "../idle",
                "../broken",
                "../good",
                "../late")
            .expect(0)
            .out();
    assertThat(json.replaceAll("\\s+", " "))
        .containsSubsequence(
            "\"ok\": true",
            "\"../prose\", \"outcome\": \"lost\", \"errors\": [ { \"kind\": \"syntax\"",
            "\"../misfit\", \"outcome\": \"lost\", \"errors\": [ { \"kind\": \"no_match\"",
            "\"../idle\", \"outcome\": \"lost\", \"errors\": [ { \"kind\": \"refused\"",
            "\"../broken\", \"outcome\": \"lost\", \"errors\": [ { \"kind\": \"verification\"",
            "\"../good\", \"outcome\": \"won\"",
            "\"../late\", \"outcome\": \"untried\"");
    assertThat(commits(repo) + repo.read("lib.sh")).isEqualTo("2limit=9\n");
  }

  @Test
  void withoutAWinnerNothingChanges() {
    repo.write("../prose", "No.\n").write("../broken", lp1(BREAK)).write("../good", lp1(FIX));
    var before = state(repo);
    assertThat(
            repo.edith("apply", "--first", "--verify", SUITE, "../prose", "../broken")
                .expect(1)
                .err())
        .containsSubsequence(
            "candidate ../prose: lost", "candidate ../broken: lost", "no candidate");
    assertThat(
            repo.edith("apply", "--first", "--verify", "no-such-runner", "../broken", "../good")
                .expect(3)
                .err())
        .contains("candidate ../good: not tried");
    assertThat(state(repo)).isEqualTo(before);
  }
}
