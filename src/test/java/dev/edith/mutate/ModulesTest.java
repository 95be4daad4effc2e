package dev.edith.mutate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModulesTest {
  private static final String ROOM = "room() { [ \"$1\" -lt 8 ]; }\n";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Folder.in(temporary).init();
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "go-work, go, 1",
    "cargo-workspace, cargo, 1",
    "make-beside-cmake, cmake, 1",
    "npm-workspace, npm, 1",
    "two-projects, npm, 2"
  })
  void eachKindOfBuildIsJudgedFromItsTopAndStaysUntouched(String name, String tool, int mutants) {
    Tools.need(tool);
    fixture(name);
    Map<String, String> before = repo.snapshot();
    Outcome run = boundaries(".", "--audit", "2");
    assertThat(run.expect(0).out()).contains(mutants + " killed");
    assertThat(repo.snapshot()).isEqualTo(before);
  }

  @Test
  void aModuleWhoseBaselineFailsIsNamedAndTheOthersAreJudged() {
    Tools.need("npm");
    fixture("two-projects").write("api/test_pool.py", "raise ValueError\n");
    assertThat(boundaries(".").expect(3).all())
        .contains("the baseline of api fails", "cd api && python3 -m", "--setup", "1 killed");
  }

  @Test
  @Tag("slow")
  void aSiblingIsBuiltAgainOnlyWhenItChanges() {
    Tools.need("npm");
    Folder counts = fixture("npm-workspace").folder("../counts");
    String builds = "echo >>" + counts.path.resolve("builds") + " && mkdir";
    repo.write(
            "packages/pool/package.json",
            repo.read("packages/pool/package.json").replace("mkdir", builds))
        .write("packages/shop/till.js", "exports.isOpen = (hour) => hour < 18;\n")
        .sh("echo 'assert(!require(\"./till\").isOpen(18));' >>packages/shop/shop.test.js");
    Outcome run = boundaries(".", "--writable", counts.path.toString(), "-j", "1");
    assertThat(run.expect(0).out()).contains("2 killed");
    long both = counts.read("builds").length();

    counts.write("builds", "");
    String[] own = {"mutate", ".", "--run", "--filter", "till.*<=$", "--writable", "../counts"};
    assertThat(repo.edith(own).expect(0).out()).contains("1 killed");
    assertThat(counts.read("builds")).hasSize(1);
    assertThat(both).isGreaterThan(1);
  }

  @Test
  void eachCallOfAFrameworkIsASuiteWithItsRunner() {
    repo.write("package.json", "{\"scripts\": {\"test\": \"jest --env node && mocha\"}}")
        .write("a.js", "exports.room = (n) => n < 8;\n");
    assertThat(repo.edith("mutate", ".").expect(0).out())
        .containsSubsequence(
            "command: npx jest --env node\nrunner: jest\n",
            "command: npx mocha\nrunner: mocha\n",
            "suites: . .-2\n");
  }

  @Test
  void aPrintedScenarioKeepsTheSuitesOfEachMutant() {
    Tools.need("npm");
    fixture("two-projects");
    String scenario = repo.edith("mutate", ".", "--operators", "comparison").expect(0).out();
    assertThat(scenario).contains("suite: api\n", "suites: web\n");
    assertThat(repo.scenario(scenario, "--filter", "<=$").expect(0).out()).contains("killed");
  }

  @Test
  void aSurvivorGoesOnToTheNextSuite() {
    String scenario =
        """
        copy: a.sh
        command: . ./a.sh; room 7
        suite: own
        command: . ./a.sh; ! room 8
        suite: user
        suites: %s
        edit (a.sh):
            REPLACE -lt BY -le
        mutant: off by one
        """;
    repo.write("a.sh", ROOM);
    assertThat(repo.scenario(scenario.formatted("own user")).statuses()).isEqualTo("killed");
    assertThat(repo.scenario(scenario.formatted("own")).statuses()).isEqualTo("survived");
    assertThat(repo.scenario(scenario.formatted("owl")).expect(2).all()).contains("no such suite");
  }

  @Test
  void setupRunsOnceWithTheIgnoredFilesAndMustPass() {
    repo.write("a.sh", ROOM).write(".gitignore", "limit\n").write("limit", "8\n");
    String[] args = {
      "mutate",
      "a.sh",
      "--run",
      "--filter",
      "-le$",
      "--setup",
      "cat limit >>made",
      "--command",
      ". ./a.sh; [ $(cat made) = 8 ] && ! room 8"
    };
    assertThat(repo.edith(args).expect(3).all()).contains("the setup 'cat limit >>made' failed");
    String[] with =
        Stream.concat(Stream.of(args), Stream.of("--with", "limit")).toArray(String[]::new);
    assertThat(repo.edith(with).expect(0).out()).contains("1 killed");
  }

  @ParameterizedTest
  @CsvSource({
    "true, ! grep -q 9 a.ts, unviable",
    "true, true, survived",
    "true, false, survived",
    "echo a.ts:1:2 - error TS2322: no; false, false, unviable",
    "echo a.ts:1:2 - error TS2322: no; false, '', killed",
    "echo expected TS2322; false, true, killed",
    "echo not 8; false, ! grep -q 9 a.ts, killed"
  })
  void aTypeCheckThatPassesUnchangedHasTheLastWord(String reaction, String check, String status) {
    repo.write("a.ts", "export const limit = 8;\n");
    String scenario =
        """
        copy: a.ts
        command: grep -q 8 a.ts || { grep -q 9 a.ts && %s; }
        typecheck: %s
        edit (a.ts):
            REPLACE 8 BY 9
        mutant: nine
        """;
    assertThat(repo.scenario(scenario.formatted(reaction, check)).statuses()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"echo 'FAILED: full', true", "echo fine, false"})
  void aSuiteThatExitsZeroWhateverFailsIsNamed(String reaction, boolean named) {
    repo.write("a.sh", ROOM);
    String command = "set -e; . ./a.sh; echo '0 failed'; if room 8; then " + reaction + "; fi";
    Outcome run = repo.edith("mutate", "a.sh", "--run", "--filter", "-le$", "--command", command);
    assertThat(run.expect(1).all().contains("seems to exit 0 whatever fails")).isEqualTo(named);
  }

  private Folder fixture(String name) {
    return repo.sh("cp -R '" + Path.of("fixtures/projects", name).toAbsolutePath() + "/.' .");
  }

  private Outcome boundaries(String... args) {
    return repo.edith(
        Stream.concat(Stream.of("mutate", "--run", "--filter", "< becomes <=$"), Stream.of(args))
            .toArray(String[]::new));
  }
}
