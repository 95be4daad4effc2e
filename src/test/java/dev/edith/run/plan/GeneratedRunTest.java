package dev.edith.run.plan;

import static dev.edith.run.plan.ShellProject.BIG;
import static dev.edith.run.plan.ShellProject.HEAD;
import static dev.edith.run.plan.ShellProject.ROOM;
import static dev.edith.run.plan.ShellProject.field;
import static dev.edith.run.plan.ShellProject.mutateAndRun;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratedRunTest {
  private static final String SECTION = HEAD + "mutate: src\n";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = ShellProject.in(temporary);
  }

  @Test
  void theSectionTheOptionAndThePrintedScenarioAgree() {
    repo.write("src/a.sh", (ROOM + BIG).replace("}\nbig", "}\n#\r\nbig").strip());
    var before = repo.snapshot();
    Outcome direct = mutateAndRun(repo, "--format", "json").expect(1);
    assertThat(repo.snapshot()).isEqualTo(before);
    Outcome section = repo.scenario(SECTION, "--format", "json").expect(1);
    String printed = repo.edith("mutate", "src", "--command", "sh check").out();
    Outcome written = repo.scenario(printed, "--format", "json").expect(1);
    assertThat(field(direct, "status")).contains("killed", "survived");
    assertThat(field(direct, "id")).isEqualTo(field(section, "id")).doesNotHaveDuplicates();
    for (String name : List.of("name", "status", "diff")) {
      assertThat(field(direct, name))
          .isEqualTo(field(section, name))
          .isEqualTo(field(written, name));
    }
  }

  @Test
  void idsSurviveMovedLinesAndChangesToOtherFunctions() {
    String written = HEAD + "edit (src/a.sh):\n  REPLACE 99 BY 98\nmutant: One\n";
    List<String> ids = field(repo.scenario(written + "mutate: src", "--format", "json"), "id");
    repo.write("src/a.sh", "# New.\n" + BIG + ROOM.replace("room", "twin") + ROOM);
    String moved = "# New.\n" + written.replace("One", "Renamed").replace("  REP", "    REP");
    assertThat(field(repo.scenario(moved + "mutate: src", "--format", "json"), "id"))
        .containsAll(ids)
        .hasSizeGreaterThan(ids.size())
        .doesNotHaveDuplicates();
  }

  @Test
  void theSectionReadsTheWorkingCopyAndTakesGlobs() {
    String scenario =
        """
        copy: src -> lib
        file (lib/deep/b.sh):: EOF
        [ "$1" -lt 3 ]
        EOF
        command: true
        mutate: lib/**/*.sh
            !a.sh
        """;
    assertThat(repo.scenario(scenario, "--list").expect(0).out())
        .contains("t.scenario:6: b.sh:1: -lt becomes -le")
        .doesNotContain("a.sh");
    assertThat(repo.edith("check", "../t.scenario").expect(0).out())
        .matches("[1-9] passed, 0 failed\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mutate: scr          | 3 | 3:1: the working copy has no file at scr",
        "mutate: src/*.py     | 3 | no file at src/*.py",
        "mutate: src !*.sh    | 3 | found nothing to mutate",
        "mutate (logik): src  | 2 | 3:9: there is no operator 'logik'",
        "mutate: !src         | 2 | names no file",
        "mutate: src/{a       | 2 | 3:9: src/{a is no glob",
        "mutate: ../src       | 2 | outside the project",
        "edit (check): REMOVE x⏎mutate: src | 2 | follows this change"
      })
  void aSectionThatCannotBeMeantIsRefused(String section, int code, String message) {
    assertThat(repo.scenario(HEAD + section.replace('⏎', '\n')).expect(code).all())
        .contains(message);
  }

  @Test
  void aFileThatACommandRewritesMakesItsMutantsStale() {
    Outcome run =
        repo.scenario("checkout:\ncommand: echo >>src/a.sh\nRUN\ncommand: sh check\nmutate: src");
    assertThat(run.expect(3).out()).contains("has changed since its mutants were generated");
  }

  @Test
  void sinceKeepsToChangedLinesAndPassesWithoutAny() {
    repo.write("README", "New\n");
    repo.scenario(SECTION, "--since", "HEAD").expect(0);
    mutateAndRun(repo, "--since", "HEAD", "--shard", "1/2", "--json", "../1.json").expect(0);
    mutateAndRun(repo, "--since", "HEAD", "--shard", "2/2", "--json", "../2.json").expect(0);
    repo.edith("report", "../1.json", "../2.json", "--min-score", "80").expect(0);
    repo.write("src/a.sh", ROOM + BIG.replace("99", "98"));
    assertThat(
            field(repo.scenario(SECTION, "--since", "HEAD", "--format", "json").expect(1), "name"))
        .isNotEmpty()
        .allMatch(name -> name.startsWith("a.sh:5: "));
  }

  @Test
  void sinceWarnsOfChangedSourcesThatNoWrittenMutantTouches() {
    repo.write("src/a.sh", ROOM + BIG + "\n").write("src/b.sh", BIG).write("test/c.sh", BIG);
    String written = HEAD + "edit (src/a.sh):\n  REPLACE lt BY le\nmutant: One\n";
    assertThat(repo.scenario(written, "--since", "HEAD").expect(0).all())
        .contains("with no mutant: src/b.sh;");
    assertThat(repo.scenario(written + "mutate: src/a.sh", "--since", "HEAD").all())
        .doesNotContain("with no mutant");
  }

  @Test
  void shardsMergeOnlyIfTheirSourcesAgree() {
    mutateAndRun(repo, "--shard", "1/2", "--json", "../1.json");
    mutateAndRun(repo, "--shard", "2/2", "--json", "../2.json");
    assertThat(
            field(
                repo.edith("report", "../1.json", "../2.json", "--format", "json").expect(1), "id"))
        .isEqualTo(field(mutateAndRun(repo, "--format", "json"), "id"));
    repo.write("src/a.sh", ROOM + BIG.replace("99", "98"));
    mutateAndRun(repo, "--shard", "2/2", "--json", "../2.json");
    assertThat(repo.edith("report", "../1.json", "../2.json").expect(3).all())
        .contains("different runs");
  }

  @Test
  void operatorsChooseAmongTheSameMutants() {
    Outcome chosen = mutateAndRun(repo, "--operators", "comparison, jump", "--format", "json");
    assertThat(field(chosen, "name"))
        .hasSize(4)
        .allMatch(name -> name.matches(".*: -.t becomes -.e"));
    assertThat(field(repo.scenario(HEAD + "mutate (comparison): src", "--format", "json"), "id"))
        .isEqualTo(field(chosen, "id"));
    assertThat(field(mutateAndRun(repo, "--format", "json"), "id"))
        .containsAll(field(chosen, "id"));
  }

  @Test
  void anOptionOfRunNeedsRun() {
    assertThat(repo.edith("mutate", "src", "--command", "true", "-j", "2").expect(2).err())
        .contains("--jobs needs --run");
  }
}
