package dev.edith.run.mutant;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.edit;
import static dev.edith.run.Projects.mutant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Running;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MutantsTest {
  private static final String KILLED = mutant("a", 0);
  private static final String SURVIVES = mutant("a", 2);

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
    repo.environment.put("OUT", repo.folder("../out").path.toString());
  }

  @Test
  void eachVerdictHasItsCause() {
    String head =
        """
        checkout:
        timeout: 1s
        build: ! grep -q 3 a
        command: if grep -q 4 a; then (sleep 600 & echo $! >"$OUT/pids"); sleep 600; fi; ./check
        """;
    String stale = "edit (a):\n  REMOVE 9\nmutant:\n";
    Outcome run =
        repo.scenario(
            head + KILLED + SURVIVES + mutant("a", 3) + mutant("a", 4) + stale + mutant("a", 1));
    assertThat(run.expect(3).statuses()).isEqualTo("killed survived unviable timeout stale stale");
    assertThat(run.out()).contains("Score: 66.6% (2 of 3)", "+2", "--filter '^a is 2$'");
    Running.awaitEnd(repo.read("../out/pids"));
  }

  @Test
  void theScoreDecidesOnlyWhereThereIsALeastOne() {
    String text = HEAD + KILLED + SURVIVES;
    repo.scenario(text).expect(1);
    repo.scenario(text, "--min-score", "50").expect(0);
    assertThat(repo.scenario(text, "--min-score", "50.1").expect(1).out()).contains("below");
    repo.scenario(text + "failure: a test *", "--min-score", "0").expect(1);
  }

  @Test
  void anAcceptedSurvivorIsOutsideTheScoreAndMustSurvive() {
    String accepted = "mutant (survives):\n";
    assertThat(repo.scenario(HEAD + KILLED + edit("a", 2) + accepted).expect(0).out())
        .contains("100.0% (1 of 1)");
    repo.scenario(HEAD + edit("a", 0) + accepted, "--min-score", "0").expect(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"command: false", "build: false", "build: ! grep -q 0 a"})
  void aFailingBaselineOrNoViableMutantJudgesNothing(String setting) {
    assertThat(repo.scenario(HEAD + setting + "\n" + KILLED).expect(3).statuses())
        .isIn("error", "unviable");
  }

  @Test
  void aNewKeptStateOrCommandGetsANewBaseline() {
    String text = HEAD + KILLED + "command: exit 1\n" + KILLED + "command: ./check\n";
    Outcome run = repo.scenario(text + edit("b", 0).replace("edit", "edit*") + KILLED);
    assertThat(run.expect(3).statuses()).isEqualTo("killed error error");
  }

  @Test
  void aCommandThatReadsAnotherCopyIsFoundOut() {
    String text = "checkout:\ncommand: cd '" + repo.path + "' && ./check\n" + KILLED;
    assertThat(repo.scenario(text).expect(3).err()).contains("never read this copy of a");
    assertThat(repo.scenario(HEAD + SURVIVES).expect(1).err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rm b",
        "echo 0 >b",
        "cp -p b old; echo 0 >b; touch -r old b",
        "chmod -x check",
        "rm b; mkdir b",
        "rm b; ln -s a b",
        "rm -rf .git ./*",
        "chmod 0 ."
      })
  void whatAMutantsCommandDoesToTheSourcesDoesNotReachTheNext(String damage) {
    String head = "checkout:\ncommand: ./check || { " + damage + "; exit 1; }\n";
    assertThat(repo.scenario(head + KILLED + SURVIVES + KILLED).expect(1).statuses())
        .isEqualTo("killed survived killed");
  }

  @Test
  void aMutantMaySpanFilesOrBeAPatch() {
    String head = "checkout:\ncommand: ! grep -q 2 a || ./check\n";
    String patch = "patch:: EOF\n*** Begin Patch\n*** Delete File: b\n*** End Patch\nEOF\n";
    assertThat(
            repo.scenario(head + edit("b", 0) + SURVIVES + patch + SURVIVES).expect(0).statuses())
        .isEqualTo("killed killed");
  }

  @Test
  void aLastingChangeAfterAMutantsOwnMustFitBoth() {
    String lasting = "edit* (a):\n  REPLACE %s BY \\g<0>\\n\nmutant:\npass:";
    assertThat(repo.scenario(HEAD + edit("a", 0) + lasting.formatted("\\d")).expect(0).statuses())
        .isEqualTo("killed passed");
    repo.scenario(HEAD + edit("a", 0) + lasting.formatted("1")).expect(3);
    repo.edith("check", "../t.scenario").expect(3);
  }

  @Test
  void mutantsLeaveNoTraceForLaterTests() {
    String text =
        "checkout:\ncommand: touch made; ./check\n"
            + KILLED
            + "command: ./check && test ! -e made\npass:";
    assertThat(repo.scenario(text).expect(0).statuses()).isEqualTo("killed passed");
  }

  @Test
  void theReportIsTheSameForAnyNumberOfWorkers() {
    String slow = "checkout:\ncommand: sleep 0.0$(cat a | tr -dc 0-9); ./check\n";
    repo.write(
            "../s/1.scenario",
            slow + mutant("a", 9) + KILLED + "pass:\n" + mutant("b", 0) + SURVIVES)
        .write("../s/2.scenario", HEAD + "pass:\n" + KILLED);
    Outcome alone = repo.edith("run", "../s").expect(1);
    for (String jobs : List.of("2", "5", "auto")) {
      assertThat(repo.edith("run", "../s", "-j", jobs)).isEqualTo(alone);
    }
  }

  @Test
  void eachWorkerHasItsOwnNumberFolderAndTemporaryFolder() {
    String head =
        "checkout:\ncommand: echo \"$EDITH_WORKER $PWD $TMPDIR\" >>\"$OUT/seen\"; ./check\n";
    repo.scenario(head + KILLED.repeat(4), "-j", "2").expect(0);
    var seen = repo.read("../out/seen").lines().distinct().sorted().map(l -> l.split(" ")).toList();
    assertThat(seen).extracting(words -> words[0]).containsExactly("0", "1");
    assertThat(seen.stream().flatMap(Stream::of)).doesNotHaveDuplicates();
  }

  @Test
  void workersThatClashKillNothing() {
    String command =
        "command: mkdir \"$OUT/port\" || exit 1; sleep 0.2; rmdir \"$OUT/port\"; ./check\n";
    Outcome run =
        repo.scenario(HEAD + command + mutant("a", 2) + mutant("b", 2) + mutant("b", 3), "-j2");
    assertThat(run.expect(1).statuses()).isEqualTo("survived survived survived");
  }
}
