package dev.edith.run.mutant;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.mutant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad luck does not become a catch. */
class VerdictRulesTest {
  private static final String KILLED = mutant("a", 0);
  private static final String SURVIVES = mutant("b", 2);

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
    repo.environment.put("OUT", repo.folder("../out").path.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kill -KILL $$",
        "exit 126",
        "no-such-program; exit",
        "sleep 600",
        "echo 'make: *** [test] Killed' >&2; exit 2"
      })
  void aMishapInOneRunIsNoCatch(String mishap) {
    String command = "if grep -q 2 b && mkdir \"$OUT/once\"; then " + mishap + "; fi; ./check";
    Outcome run =
        repo.scenario("checkout:\ntimeout: 3s\ncommand: " + command + "\n" + SURVIVES).expect(1);
    assertThat(run.statuses()).isEqualTo("survived");
    assertThat(run.err()).contains("and then it passed");
  }

  @Test
  void aBuildThatTheMachineKilledIsNotUnviable() {
    String build = "build: ! grep -q 0 a || ! mkdir \"$OUT/once\" || kill -KILL $$\n";
    assertThat(repo.scenario(HEAD + build + KILLED).expect(0).statuses()).isEqualTo("killed");
  }

  @Test
  void aCrashThatTheMutantCausesIsAKill() {
    String command = "command: ./check || { kill -ABRT $$; }\n";
    assertThat(repo.scenario(HEAD + command + KILLED).expect(0).statuses()).isEqualTo("killed");
  }

  @Test
  void aTestProgramThatVanishesEndsTheJudging() {
    repo.executable("../out/program", "#!/bin/sh\n./check || { rm \"$0\"; exit 1; }\n");
    Outcome run =
        repo.scenario(
            "checkout:\ncommand: \"$OUT/program\"\n" + KILLED + SURVIVES + mutant("b", 3));
    assertThat(run.expect(3).statuses()).isEqualTo("error error error");
    assertThat(run.err()).contains("cannot be trusted", "code 127");
  }

  @Test
  void theLastControlRunFindsStateOutsideTheWorkingCopy() {
    String command = "command: mkdir \"$OUT/lock\" && ./check && rmdir \"$OUT/lock\"\n";
    assertThat(repo.scenario(HEAD + command + KILLED + SURVIVES).expect(3).err())
        .contains("cannot be trusted", "mkdir");
  }

  @Test
  void aRunThatDamagesTheMutatedFileDoesNotSpareTheRepeat() {
    String command = "command: ./check; code=$?; rm a; exit $code\n";
    Outcome run = repo.scenario(HEAD + command + KILLED).expect(0);
    assertThat(run.statuses()).isEqualTo("killed");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void anAmbiguousMutantIsAnErrorInRunAndCheck() {
    repo.write("a", "1\n1\n");
    Outcome run = repo.scenario("checkout:\ncommand: true\n" + KILLED).expect(3);
    assertThat(run.statuses()).isEqualTo("stale");
    assertThat(List.of(run, repo.edith("check", "../t.scenario").expect(3)))
        .allSatisfy(each -> assertThat(each.all()).contains("a:1", "another at line 2", "AFTER"));
  }

  @Test
  void confirmingDropsAKillThatDoesNotRepeat() {
    String command = "command: ./check && { ! grep -q 2 b || ! mkdir \"$OUT/once\"; }\n";
    Outcome run = repo.scenario(HEAD + command + KILLED + SURVIVES, "--confirm").expect(1);
    assertThat(run.statuses()).isEqualTo("killed survived");
    assertThat(run.err()).contains("the suite is flaky");
  }

  @Test
  void aConfirmingRunHasTheMachineToItself() {
    String command =
        """
        command:: EOF
            [ "$(cat a b)" = "$(printf '1\\n1')" ] && exit
            touch "$OUT/busy$EDITH_WORKER"; trap 'rm "$OUT/busy$EDITH_WORKER"' EXIT
            touch "$OUT/seen$EDITH_WORKER"
            until [ -e "$OUT/seen0" ] && [ -e "$OUT/seen1" ]; do sleep 0.02; done
            busy=$(ls "$OUT" | grep -c busy); sleep 0.3
            ./check && [ "$busy" = 1 ]
        EOF
        """;
    Outcome run = repo.scenario(HEAD + command + mutant("a", 2) + SURVIVES, "-j2", "--confirm");
    assertThat(run.expect(1).statuses()).isEqualTo("survived survived");
    assertThat(run.err()).contains("workers clash");
  }

  @Test
  void aKillKeepsShortEvidenceInEveryReport() {
    String command =
        "command: ./check || { seq 3000; echo FAILED test_$((6 * 7)); seq 300; exit 1; }\n";
    Outcome run =
        repo.scenario(
            HEAD + command + KILLED,
            "--verbose",
            "--json=../r.json",
            "--junit=../r.xml",
            "--html=../r.html");
    assertThat(
            List.of(
                run.expect(0).out(),
                repo.read("../r.json"),
                repo.read("../r.xml"),
                repo.read("../r.html")))
        .allSatisfy(report -> assertThat(report).contains("FAILED test_42"));
    assertThat(repo.read("../r.json")).hasSizeLessThan(4000);
    assertThat(repo.scenario(HEAD + command + KILLED).out()).doesNotContain("test_42");
  }
}
