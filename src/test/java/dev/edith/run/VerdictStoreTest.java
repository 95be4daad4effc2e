package dev.edith.run;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.mutant;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.process.Cancellation;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.run.plan.RunOptions;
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
import org.junit.jupiter.params.provider.ValueSource;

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
    assertThat(runs(LOGGED + MUTANTS)).contains("01", "21", "10");
    assertThat(runs(LOGGED + MUTANTS)).contains("01", "21", "10");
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
    String text = LOGGED + hang + mutant("a", 0).repeat(13) + mutant("a", 2) + mutant("b", 0);
    repo.write("../t.scenario", text);
    Running first = repo.startEdith(List.of(), "run", "../t.scenario");
    Running.await("the last mutant", () -> repo.has("../out/hung"));
    first.signal("KILL").finish();
    assertThat(runs(text, "--resume")).contains("21", "10").doesNotStartWith("01");
  }

  @Test
  void aVariableThatOnlyTheTestsNameCountsAndATerminalsDoesNot() {
    runs(LOGGED + MUTANTS);
    repo.environment.put("TMUX_PANE", "%7");
    assertThat(runs(LOGGED + MUTANTS, "--resume")).isEmpty();
    repo.environment.put("RUN_SLOW_TESTS", "1");
    assertThat(runs(LOGGED + MUTANTS, "--resume")).contains("01", "21", "10");
  }

  @Test
  void aReusedKillIsJudgedAgainOnceTheSuiteProvesFlaky() {
    String text =
        "checkout:\ncommand: ./check && { ! grep -q 2 a || ! test -e \"$OUT/bad\"; } && { ! grep -q 3 b || ! mkdir \"$OUT/once\"; }\n";
    repo.write("../out/bad", "");
    String first = text + mutant("a", 2);
    assertThat(repo.scenario(first).statuses()).isEqualTo("killed");
    repo.sh("rm \"$OUT/bad\"");
    assertThat(repo.scenario(first + mutant("b", 3), "--resume").statuses())
        .isEqualTo("survived survived");
  }

  @Test
  void proseCountsOnlyIfItIsRead() {
    repo.write("README.md", "Read me.\n").write("examples.md", "1\n");
    String text = LOGGED + "build: cat examples.md\n" + MUTANTS;
    runs(text);
    repo.write("README.md", "Read me again.\n").write(".pre-commit-config.yaml", "repos: []\n");
    repo.scenario(text, "--resume", "--accept").expect(0);
    assertThat(repo.scenario(text, "--resume").expect(0).out()).contains("3 reused");
    repo.write("examples.md", "2\n");
    assertThat(repo.scenario(text, "--resume").expect(0).out()).doesNotContain("reused");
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
    String file = "cache/verdicts-2/project";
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
    assertThat(repo.read("../cache/verdicts-2/project").lines().filter(line -> !line.isEmpty()))
        .hasSizeLessThan(4);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void eachFormatIsRead(int format) throws IOException {
    var covering = List.of("PoolTest.isFull", "PoolTest.has room");
    var evidence = new TestEvidence("junit", List.of("PoolTest.isFull"), covering, 12, true);
    var killed =
        new Judgement(
            Status.KILLED,
            "a test failed",
            "expected: <8>\n",
            Duration.ofMillis(40),
            evidence,
            true);
    var verdict =
        format == 1
            ? new StoredVerdict("f00d", List.of(), "", List.of(), killed)
            : new StoredVerdict(
                "f00d", List.of("README.md"), "beef", List.of("Pool.java//0"), killed);
    String sample = IOUtils.toString(getClass().getResource("verdicts-" + format + ".txt"), UTF_8);
    repo.write("../cache/verdicts-" + format + "/project", sample);

    var options = new RunOptions(repo.path, repo.environment, new Cancellation());
    options.cache = repo.path.resolve("../cache");
    for (int opening = 0; opening < 2; opening++) {
      VerdictStore store =
          new VerdictStore(
              options,
              why -> {
                throw new AssertionError(why);
              });
      assertThat(store.find("m.scenario#0a1b")).isEqualTo(verdict);
      assertThat(store.find("m.scenario#2c3d")).isNull();
    }
  }

  /** What a and b held in each run of a mutant. */
  private String runs(String text, String... options) {
    repo.write("../out/runs", "").scenario(text, options).expect(1);
    return repo.read("../out/runs");
  }
}
