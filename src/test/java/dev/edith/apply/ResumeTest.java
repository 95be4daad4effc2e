package dev.edith.apply;

import static dev.edith.apply.Repos.commits;
import static dev.edith.apply.Repos.replace;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The record of landed patches, and --skip-applied. */
class ResumeTest {
  private static final String CUT = "LP1\nF list\nE 1\nx\n.\nEND\n";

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

  @Test
  void aPatchThatStillFitsDoesNotLandTwiceWhileItStands() {
    repo.write("list", "a\nx\nb\nx\nc\nx\n").commit("List");
    repo.write("../cut", CUT);
    repo.edith("apply", "../cut", "../cut").expect(1);
    repo.write("list", "top\n" + repo.read("list")).commit("Edit beside it");
    repo.write("../again", "Once more:\r\n" + CUT.replace("\n", "\r\n"));
    assertThat(repo.edith("apply", "--format=json", "../again").expect(1).out())
        .contains("\"alreadyApplied\": true");
    assertThat(repo.read("list")).isEqualTo("top\na\nb\nx\nc\nx\n");

    // The same lines, lost elsewhere, are not this patch's change.
    repo.write("list", "a\nx\nb\nx\nc\n").commit("Put it back, and cut the last");
    repo.edith("apply", "--no-commit", "../cut").expect(0);
    repo.edith("apply", "--no-commit", "../cut").expect(1);
    assertThat(repo.read("list")).isEqualTo("a\nb\nx\nc\n");
  }

  @Test
  void aPatchThatFailedOrWasForAnotherFileIsNotTakenAsApplied() {
    repo.write("one", "red\n").write("two", "red\n").commit("Twins");
    String block = "\n<<<<<<< SEARCH\nred\n=======\nblue\n>>>>>>> REPLACE\n";
    repo.write("../one", "one" + block).write("../two", "two" + block);
    repo.edith("apply", "--verify", "false", "../one").expect(1);
    repo.edith("apply", "--skip-applied", "../one", "../two").expect(0);
    assertThat(repo.read("one") + repo.read("two")).isEqualTo("blue\nblue\n");
  }

  @Test
  void aRecordOfFormat1IsRead() {
    repo.write("list", "x\n").commit("List").write("../cut", CUT);
    repo.write(
        ".git/edith/landed/398",
        "edith landed 1\n398bd76c5587fbf4ba70661220e2301ca34eda4f"
            + " list,100644:560e017033beac775889ae5ff81a070fe16c6e8e,"
            + "3c.3c,100644:587be6b4c3f93f93c489c0111bba5596147a26cb,3c end\n");
    repo.edith("apply", "--skip-applied", "../cut").expect(0);
    assertThat(repo.read("list")).isEqualTo("x\n");
  }
}
