package dev.edith.apply;

import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.commits;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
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
  void underAPlainCommandEmptyAndSwitchedOffTestsProveNothing() {
    String grow = "F lib.sh\nB\ngrow() { echo $(($1 + 1)); }\n.\n";
    assertThat(prove(lp1(grow, test("type grow"))).expect(1).err())
        .contains("however its new code is broken");
    assertThat(prove(lp1(FIX.replace("=9", "=8"))).expect(1).err()).contains("changes nothing");
    repo.write("run.txt", SUITE + "\n").commit("Script");
    String off = "F run.txt\nR\n" + SUITE + "\n.\nsh tests/unit/old.sh\n.\n";
    assertThat(
            apply(repo, lp1(off, test("false")), "--verify", "sh run.txt", "--prove", "tests")
                .expect(1)
                .err())
        .contains("runs none of its tests");
  }

  @Test
  void aPatchCannotDeleteTheTestThatItBreaks() {
    String patch =
        "*** Begin Patch\n*** Update File: lib.sh\n-limit=8\n+limit=0\n*** Delete File: tests/unit/old.sh\n"
            + "*** Add File: tests/unit/new.sh\n+. ./lib.sh; [ $limit = 0 ]\n*** End Patch\n";
    assertThat(prove(patch).expect(1).err()).contains("removes tests that fail with it");
    apply(repo, patch, "--verify", SUITE, "--prove", "tests", "--allow-test-removal").expect(0);
  }

  @Test
  @Tag("pytest")
  void withARunnerOneAndTheSameTestGoesFromRedToGreen() {
    Tools.need("pytest");
    repo.write("calc.py", "def cap(x):\n    return min(x, 8)\n")
        .write(
            "tests/test_old.py",
            "from calc import cap\n\n\ndef test_one():\n    assert cap(1) == 1\n")
        .write("conftest.py", "")
        .commit("Python");
    String fix = "F calc.py\nR\n    return min(x, 8)\n.\n    return min(x, 16)\n.\n";
    String big =
        "F tests/test_big.py\nB\nfrom calc import cap\ndef test_big():\n    assert cap(20) == 16\n.\n";
    String without = "F pytest.ini\nB\n[pytest]\naddopts = -k 'not %s'\n.\n";
    String[] options = {"--verify", "pytest -x -q", "--prove", "tests", "--format=json"};
    assertThat(apply(repo, lp1(big, without.formatted("big")), options).expect(1).out())
        .contains("test_big does not run with the patch");
    assertThat(apply(repo, lp1(fix, big, without.formatted("one")), options).expect(1).out())
        .contains("switches off tests", "test_old.py::test_one");
    assertThat(apply(repo, lp1(fix, big), options).expect(0).out())
        .containsSubsequence("\"red\"", "tests/test_big.py::test_big", "assert 8 == 16");
  }

  @Test
  @Tag("slow")
  void soItDoesUnderJest() {
    Path modules = Path.of(".ci/node/node_modules").toAbsolutePath();
    Tools.need("npx");
    assumeTrue(Files.isDirectory(modules) || Boolean.getBoolean("edith.requireTools"));
    repo.write("package.json", "{}")
        .write("cap.js", "module.exports = 8;\n")
        .link("node_modules", modules.toString())
        .commit("Node");
    String fix = "F cap.js\nR\nmodule.exports = 8;\n.\nmodule.exports = 16;\n.\n";
    String big =
        "F tests/cap.test.js\nB\ntest('big', () => expect(require('../cap')).toBe(16));\n.\n";
    Outcome run =
        apply(
            repo,
            lp1(fix, big),
            "--verify",
            "npx jest --bail",
            "--prove",
            "tests",
            "--format=json");
    assertThat(run.expect(0).out())
        .containsPattern("\"tests\": \\[\\s*\"tests/cap.test.js > big\"");
  }

  @Test
  void onlyIsAnAllowListAndForbidGuardsWhatIsNotThereYet() {
    assertThat(apply(repo, lp1(FIX, test("true")), "--only", "tests").expect(1).err())
        .contains("lib.sh lies outside --only tests");
    apply(repo, lp1(test("true")), "--forbid", "new.sh").expect(1);
    apply(repo, lp1(test("true")), "--only", "tests").expect(0);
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
          test 2
          tests,lib.sh 2
          /unit 2
          *.py 2
          tests/*.sh 2
          lib.sh 0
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
