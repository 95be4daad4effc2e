package dev.edith.run.mutant;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.mutant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadCheckTest {
  private static final String KILLED = mutant("a", 0);

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
    repo.environment.put("OUT", repo.folder("../out").path.toString());
  }

  @Test
  void aFileThatNoTestLoadsHasSurvivorsThatAreNotCovered() {
    repo.write("unused", "1\n");
    Outcome run =
        repo.scenario(HEAD + mutant("unused", 0) + mutant("b", 2) + KILLED, "--json=../r.json");
    assertThat(run.expect(1).statuses()).isEqualTo("survived survived killed");
    assertThat(run.err())
        .contains("warning: the build and the command never read this copy of unused");
    assertThat(repo.read("../r.json")).containsOnlyOnce("\"covered\": false");
  }

  @Test
  void aShardConcludesAsTheWholeRunWouldInAFewCommands() {
    repo.write("unused", "1\n");
    String text =
        "checkout:\ncommand: echo >>\"$OUT/runs\"; ./check\n" + mutant("unused", 0).repeat(50);
    repo.scenario(text + KILLED, "--shard=1/51").expect(1);
    assertThat(repo.read("../out/runs").lines()).hasSizeLessThan(10);
    assertThat(repo.scenario(text, "--shard=1/50").expect(3).err()).contains("never read");
  }
}
