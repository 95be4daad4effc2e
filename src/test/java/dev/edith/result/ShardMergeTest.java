package dev.edith.result;

import static dev.edith.report.Samples.json;
import static dev.edith.report.Samples.mutant;
import static dev.edith.report.Samples.shard;
import static dev.edith.result.Status.KILLED;
import static dev.edith.result.Status.SURVIVED;
import static dev.edith.result.Status.UNVIABLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardMergeTest {
  private static final Shard FIRST = new Shard(1, 2);
  private static final Shard SECOND = new Shard(2, 2);

  private Folder folder;

  @BeforeEach
  void writeTwoShards(@TempDir Path temporary) {
    folder = Folder.in(temporary);
    folder.write("1", json(shard(FIRST, "f", mutant(0, "A", KILLED), mutant(2, "C", KILLED))));
    folder.write("2", json(shard(SECOND, "f", mutant(1, "B", SURVIVED), mutant(3, "D", KILLED))));
  }

  @Test
  void resultsAreInTheOrderOfTheWholeRun() {
    assertThat(folder.edith("report", "2", "1").expect(1).out())
        .containsSubsequence(" A\n", " B\n", " C\n", " D\n", "Score: 75.0% (3 of 4)")
        .endsWith("\n3 passed, 1 failed\n");
  }

  @Test
  void theScoreIsThatOfTheWhole() {
    folder.edith("report", "1", "2", "--min-score", "75").expect(0);
    assertThat(folder.edith("report", "1", "2", "--min-score", "75.1%").expect(1).out())
        .contains("below the --min-score of 75.1%");
  }

  @Test
  void aMissingShardStaysAFaultInTheMergedFile() {
    assertThat(folder.edith("report", "1", "--json", "new/all").expect(3).err())
        .contains("shard 2/2 is missing");
    folder.edith("report", "new/all", "--min-score", "0").expect(3);
  }

  @Test
  void aRepeatedShardIsRefused() {
    folder.write("copy", folder.read("1"));
    assertThat(folder.edith("report", "1", "2", "copy").expect(3).err())
        .contains("shard 1/2 is repeated, in 1 and copy");
  }

  @Test
  void shardsOfDifferentRunsAreRefused() {
    folder
        .write("other", json(shard(SECOND, "g")))
        .write("third", json(shard(new Shard(2, 3), "f")));
    assertThat(folder.edith("report", "1", "other").expect(3).err()).contains("different runs");
    assertThat(folder.edith("report", "1", "third").expect(3).err()).contains("different runs");
  }

  @Test
  void aResultInTwoShardsIsRefused() {
    folder.write("2", json(shard(SECOND, "f", mutant(0, "A", KILLED))));
    assertThat(folder.edith("report", "1", "2").expect(3).err()).contains("2 repeats results");
  }

  @Test
  void anInterruptedShardIsNoVerdict() {
    folder.write("2", json(shard(SECOND, "f")).replace("rupted\": false", "rupted\": true"));
    assertThat(folder.edith("report", "1", "2").expect(3).err()).contains("Run shard 2/2 again");
  }

  @Test
  void theWholeMustHaveJudgedSomething() {
    folder.write("1", json(shard(FIRST, "f"))).write("2", json(shard(SECOND, "f")));
    assertThat(folder.edith("report", "1", "2").expect(3).err()).contains("Nothing was tested");
    folder.edith("report", "1", "2", "--allow-empty").expect(0);
    folder.write("1", json(shard(FIRST, "f", mutant(0, "A", UNVIABLE))));
    folder.edith("report", "1", "2").expect(3);
  }

  @Test
  void ofVeryManyMissingShardsAFewAreNamed() {
    folder.write("1", json(shard(new Shard(1, Integer.MAX_VALUE), "f")));
    assertThat(folder.edith("report", "1").expect(3).err()).contains("11/2147483647, …");
  }

  @Test
  void filesThatCannotBeRead() {
    assertThat(folder.edith("report", "1", "2", "3").expect(3).err()).contains("3 does not exist");
    folder.edith("report", ".").expect(3);
    folder.write("2", "{\"format\": 1, ").edith("report", "1", "2").expect(2);
  }

  @Test
  void aReportThatCannotBeWrittenDoesNotStopTheOthers() {
    var outcome = folder.edith("report", "1", "2", "--json", "1/x", "--junit", "ok.xml").expect(3);
    assertThat(outcome.err()).contains("cannot write the --json report");
    assertThat(outcome.out()).endsWith("3 passed, 1 failed\n");
    assertThat(folder.read("ok.xml")).contains("</testsuites>");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--min-score=101",
        "--min-score=-1",
        "--min-score=1e1",
        "--format=xml",
        "--color=yes",
        "--json=-",
        "--json=x --html=x"
      })
  void wrongOptionsAreUsageErrors(String options) {
    assertThat(folder.edith(("report 1 2 " + options).split(" ")).expect(2).out()).isEmpty();
  }
}
