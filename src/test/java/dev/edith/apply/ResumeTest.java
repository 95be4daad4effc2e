package dev.edith.apply;

import static dev.edith.apply.Repos.commits;
import static dev.edith.apply.Repos.replace;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** --skip-applied. */
class ResumeTest {
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
    repo.write("../1", Repos.create("new.txt", "first"));
    repo.write("../2", replace("new.txt", "first", "second"));
    repo.write("../3", replace("b.txt", "mended", "third"));
  }

  @Test
  void aSeriesThatRewritesItsOwnLinesGoesOnWhereItStopped() {
    repo.edith("apply", "../1", "../2", "../3").expect(1);
    repo.write("b.txt", "mended\n").commit("Make room for the third");
    String json =
        repo.edith("apply", "--skip-applied", "--format=json", "../1", "../2", "../3")
            .expect(0)
            .out();
    assertThat(json.replaceAll("\\s+", " "))
        .contains("\"applied\": 1, \"skipped\": [ \"../1\", \"../2\" ]");
    assertThat(commits(repo) + repo.read("new.txt") + repo.read("b.txt"))
        .isEqualTo("5second\nthird\n");
  }

  @Test
  void aPatchThatWasRevertedLandsAgain() {
    repo.edith("apply", "../1").expect(0);
    repo.git("revert", "--no-edit", "HEAD");
    repo.edith("apply", "--skip-applied", "../1", "../2").expect(0);
    assertThat(commits(repo) + repo.read("new.txt")).isEqualTo("5second\n");
  }

  @Test
  void aPatchThatMerelyDoesNotFitIsNotSkipped() {
    assertThat(repo.edith("apply", "--skip-applied", "--format=json", "../3").expect(1).out())
        .contains("\"alreadyApplied\": false");
  }
}
