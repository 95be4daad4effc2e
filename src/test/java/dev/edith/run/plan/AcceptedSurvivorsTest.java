package dev.edith.run.plan;

import static dev.edith.run.plan.ShellProject.BIG;
import static dev.edith.run.plan.ShellProject.HEAD;
import static dev.edith.run.plan.ShellProject.ROOM;
import static dev.edith.run.plan.ShellProject.TESTS;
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
import org.junit.jupiter.params.provider.ValueSource;

class AcceptedSurvivorsTest {
  private static final String FILE = "mutants.accepted";
  private static final String BOUNDARY = "-gt becomes -ge";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = ShellProject.in(temporary);
    mutateAndRun(repo, "--accept").expect(0);
  }

  @Test
  void onlyANewSurvivorFailsAndMovedLinesLeaveTheFileAlone() {
    String accepted = repo.read(FILE);
    assertThat(entries())
        .isSorted()
        .anyMatch(line -> line.matches("src/a.sh .*" + BOUNDARY + ".* \\[\\w{12}]"));
    repo.write("src/a.sh", "# New.\n" + BIG + ROOM);
    repo.scenario(HEAD + "mutate: src").expect(0);
    mutateAndRun(repo, "--accept").expect(0);
    assertThat(repo.read(FILE)).isEqualTo(accepted);
    repo.write("src/a.sh", BIG.replace("big", "huge") + BIG + ROOM);
    assertThat(mutateAndRun(repo).expect(1).out())
        .contains("survived  a.sh:2: " + BOUNDARY + "\n")
        .doesNotContain("survived  a.sh:5: " + BOUNDARY + "\n");
  }

  /** Users have committed files like these samples, which must never change. */
  @ParameterizedTest
  @ValueSource(strings = {"format-1.accepted", "format-2.accepted"})
  void everyEntryOfAReleasedFormatStillFindsItsMutant(String sample) {
    Path samples = Path.of("src/test/resources/dev/edith/run/plan/accepted").toAbsolutePath();
    Folder project = repo.folder("../samples");
    project.sh("cp -R '" + samples + "'/. .");
    assertThat(project.edith("run", "mutants.scenario", "--accepted", sample).expect(0).out())
        .contains("21 survived; 21 accepted");
  }

  @Test
  void reasonsCommentsAndLineEndingsAreKept() {
    String edited =
        repo.read(FILE).replaceFirst("(?m)^(.*" + BOUNDARY + ".*)$", "# Above.\n$1  # Why.");
    repo.write(FILE, "\uFEFF" + edited.replace("\n", "\r\n"));
    repo.write("src/a.sh", ROOM + BIG + BIG.replace("big", "huge"));
    mutateAndRun(repo, "--accept").expect(0);
    assertThat(repo.read(FILE))
        .containsPattern("\r\n# Above.\r\n.*" + BOUNDARY + ".*]  # Why.\r\n");
    assertThat(entries()).hasSizeGreaterThan((int) edited.lines().count() - 2);
  }

  @Test
  void anEntryThatIsKilledOrGoneIsANoteUntilItIsDropped() {
    repo.write("check", TESTS.strip() + " && ! big 99");
    assertThat(mutateAndRun(repo).expect(0).all()).containsPattern("is now killed: .*" + BOUNDARY);
    mutateAndRun(repo, "--accept").expect(0);
    assertThat(entries()).isNotEmpty().noneMatch(line -> line.contains(BOUNDARY));
    repo.sh("git mv src/a.sh src/b.sh").write("check", TESTS.replace("a.sh", "b.sh"));
    assertThat(mutateAndRun(repo, "--accept").expect(0).all()).contains("is gone: src/a.sh");
    assertThat(entries()).allMatch(line -> line.startsWith("src/b.sh"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--filter=-lt",
        "--shard=1/50",
        "--since=HEAD",
        "--max=1",
        "--operators=body",
        "--exclude=a.sh",
        "--command=false"
      })
  void anEntryThatTheRunDidNotLookAtStays(String option) {
    List<String> accepted = entries().stream().filter(line -> line.contains(BOUNDARY)).toList();
    repo.write("src/0.sh", ROOM.repeat(3))
        .write("check", ". ./src/0.sh; room 1 && { " + TESTS.strip() + " && ! big 99; }");
    mutateAndRun(repo, "--accept", option);
    assertThat(entries()).containsAll(accepted);
  }

  @Test
  void writtenMutantsShareTheFileWithGeneratedOnes() {
    List<String> generated = entries();
    String written = HEAD + "edit (src/a.sh):\n  REPLACE 99 BY 98\nmutant: One less\n";
    repo.scenario(written, "--accept").expect(0);
    mutateAndRun(repo, "--accept").expect(0);
    repo.scenario(written).expect(0);
    repo.scenario(written.replace("98", "999"), "--accept").expect(0);
    assertThat(entries()).isEqualTo(generated);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anEntryDoesNotPassToANewEqualLine(int format) {
    String line = "  [ \"$1\" -gt 99 ]\n";
    if (format == 1) {
      repo.write(FILE, repo.read(FILE).replace("format 2", "format 1").replaceAll("@\\w{8} ", ""));
    }
    mutateAndRun(repo).expect(0);
    repo.commit("Accept")
        .write("src/a.sh", ROOM + "big() {\n  [ \"$1\" -gt 99 ]\n  :\n" + line + "}\n");
    Outcome run = mutateAndRun(repo, "--since=HEAD", "--operators=comparison", "--format=json");
    assertThat(run.expect(1).out()).doesNotContain("\"accepted\": true");
  }

  @Test
  void anEntryStaysWithItsLineWhenATwinComesAboveIt() {
    String twin = "  if [ -n \"$2\" ]; then\n    [ \"$1\" -gt 99 ]\n  fi\n";
    String source = ROOM + "big() {\n%s  :\n  [ \"$1\" -gt 99 ]\n}\n";
    repo.write("src/a.sh", source.formatted(""));
    mutateAndRun(repo, "--accept").expect(0);
    repo.write("src/a.sh", source.formatted(twin));
    assertThat(mutateAndRun(repo, "--filter=" + BOUNDARY).expect(1).out())
        .contains("survived  a.sh:6: " + BOUNDARY)
        .doesNotContain("survived  a.sh:9: " + BOUNDARY);
  }

  @Test
  void aWrittenMutantIsAcceptedOnlyInItsOwnScenario() {
    String written = HEAD + "edit (src/a.sh):\n  REPLACE 99 BY 98\nmutant: One less\n";
    repo.scenario(written, "--accept").expect(0);
    repo.write("../other.scenario", written).edith("run", "../other.scenario").expect(1);
    repo.edith("run", "../other.scenario", "--accept").expect(0);
    repo.scenario(written).expect(0);
  }

  @Test
  void idSelectsMutantsAndSinceNamesAWeakenedTest() {
    String id = entries().get(0).replaceAll(".*\\[(\\w{12})]", "$1");
    assertThat(ShellProject.field(mutateAndRun(repo, "--id", id, "--format=json"), "status"))
        .containsOnlyOnce("survived")
        .containsOnly("survived", "skipped");
    assertThat(mutateAndRun(repo, "--id", "0123456789ab").expect(3).all())
        .contains("no mutant has");
    repo.write("tests/a_test.sh", "big 100\n").commit("Test").sh("rm tests/a_test.sh");
    assertThat(mutateAndRun(repo, "--since=HEAD").err()).contains("tests/a_test.sh");
  }

  @Test
  void anotherFileCanBeNamedButMustExistAndBeWellFormed() {
    assertThat(mutateAndRun(repo, "--accepted", "other").expect(3).all())
        .contains("other does not exist");
    repo.sh("mv " + FILE + " other");
    mutateAndRun(repo, "--accepted", "other").expect(0);
    repo.write(FILE, "<<<<<<< HEAD\n");
    assertThat(mutateAndRun(repo, "--accept").expect(2).all())
        .contains(FILE + ":1:1", "Finish the merge");
    assertThat(repo.read(FILE)).isEqualTo("<<<<<<< HEAD\n");
  }

  private List<String> entries() {
    return repo.read(FILE).lines().filter(line -> !line.startsWith("#")).toList();
  }
}
