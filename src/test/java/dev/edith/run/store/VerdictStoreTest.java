package dev.edith.run.store;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.mutant;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Running;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictStoreTest {
  /** It logs each run of a mutant. */
  private static final String LOGGED =
      "checkout:\ncommand: cmp -s a b || cat a b | tr -d '\\n' >>\"$OUT/runs\"; ./check\n";

  private static final String MUTANTS = mutant("a", 0) + mutant("a", 2) + mutant("b", 0);

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
    repo.environment.put("OUT", repo.folder("../out").path.toString());
  }

  @Test
  void onlyResumeTakesAStoredVerdict() {
    var before = repo.snapshot();
    assertThat(runs(LOGGED + MUTANTS)).isEqualTo("012110");
    assertThat(runs(LOGGED + MUTANTS)).isEqualTo("012110");
    assertThat(repo.snapshot()).isEqualTo(before);
    assertThat(runs(LOGGED + MUTANTS + mutant("b", 3), "--resume", "--json=r.json"))
        .startsWith("13")
        .doesNotContain("0");
    assertThat(repo.read("r.json").split("\"reused\": true")).hasSize(4);
    Outcome again = repo.scenario(LOGGED + MUTANTS, "--resume").expect(1);
    assertThat(again.statuses()).isEqualTo("killed survived killed");
    assertThat(again.out()).contains("3 reused");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "echo >>check | |",
        "touch new-test | |",
        "chmod +x b | |",
        "| env: X=1 |",
        "| timeout: 1m |",
        "| build: true |",
        "| | --confirm"
      })
  void anyChangeIsJudgedAnew(String script, String setting, String option) {
    runs(LOGGED + MUTANTS);
    repo.sh(Objects.toString(script, ":"));
    String text = LOGGED + Objects.toString(setting, "") + "\n" + MUTANTS;
    assertThat(runs(text, "--resume", Objects.toString(option, "-j1"))).contains("01", "21", "10");
  }

  @Test
  void survivorsLeavesOutWhatWasCaught() {
    runs(LOGGED + MUTANTS);
    repo.sh("echo '[ $? = 0 ] && grep -qx 1 a' >>check");
    Outcome run = repo.scenario(LOGGED + MUTANTS, "--survivors", "--verbose").expect(0);
    assertThat(run.statuses()).isEqualTo("skipped killed skipped");
    assertThat(run.out()).contains("left out by --survivors");
  }

  @Test
  void aRunThatWasKilledIsResumed() {
    String hang = "build: ! grep -q 0 b || ! mkdir \"$OUT/hung\" || sleep 600\n";
    repo.write("../t.scenario", LOGGED + hang + MUTANTS);
    Running first = repo.startEdith(List.of(), "run", "../t.scenario");
    Running.await("the third mutant", () -> repo.has("../out/hung"));
    first.signal("KILL").finish();
    assertThat(runs(LOGGED + hang + MUTANTS, "--resume")).isEqualTo("10");
  }

  @Test
  void killsThatAControlRunPutInDoubtAreNotKept() {
    String text =
        "checkout:\ncommand: mkdir \"$OUT/lock\" && ./check && rmdir \"$OUT/lock\"\n"
            + mutant("a", 0)
            + mutant("a", 2);
    repo.scenario(text).expect(3);
    repo.sh("rmdir \"$OUT/lock\"");
    assertThat(repo.scenario(text, "--resume").expect(3).out()).doesNotContain("reused");
  }

  @Test
  void aDamagedLineIsIgnoredAndANamedFolderStaysOutOfGit() {
    runs(LOGGED + MUTANTS, "--cache=cache");
    assertThat(repo.git("status", "--porcelain")).isEmpty();
    String file = "cache/verdicts-1/project";
    repo.write(file, repo.read(file).replace("survived", "killed") + "\0\u00ff cut sho");
    assertThat(runs(LOGGED + MUTANTS, "--cache=cache", "--resume"))
        .startsWith("21")
        .doesNotContain("0");
  }

  @Test
  void aStoreThatCannotBeWrittenOnlyWarns() {
    assertThat(repo.scenario(HEAD + mutant("a", 0), "--cache=a").expect(0).err())
        .contains("cannot use the store of verdicts");
  }

  @Test
  void repeatedRunsDoNotGrowTheStore() {
    IntStream.range(0, 7).forEach(n -> repo.scenario(HEAD + mutant("a", 0), "--cache=../cache"));
    assertThat(repo.read("../cache/verdicts-1/project").lines().filter(line -> !line.isEmpty()))
        .hasSizeLessThan(4);
  }

  @Test
  void format1IsStillWrittenAndRead() throws IOException {
    var evidence =
        new TestEvidence(
            "junit",
            List.of("PoolTest.isFull"),
            List.of("PoolTest.isFull", "PoolTest.has room"),
            12,
            true);
    var killed =
        new Judgement(
            Status.KILLED,
            "a test failed",
            "expected: <8>\n",
            Duration.ofMillis(40),
            evidence,
            true);
    var lines =
        List.of(
            new StoreLine("m.scenario#0a1b", new StoredVerdict("f00d", killed)),
            new StoreLine("m.scenario#2c3d", null));
    List<String> sample =
        IOUtils.toString(getClass().getResource("verdicts-1.txt"), UTF_8).lines().toList();
    assertThat(lines.stream().map(StoreLine::format)).isEqualTo(sample);
    assertThat(sample.stream().map(line -> StoreLine.parse(line).orElseThrow())).isEqualTo(lines);
  }

  /** What a and b held in each run of a mutant. */
  private String runs(String text, String... options) {
    repo.write("../out/runs", "").scenario(text, options).expect(1);
    return repo.read("../out/runs");
  }
}
