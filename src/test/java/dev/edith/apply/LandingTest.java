package dev.edith.apply;

import static dev.edith.apply.Repos.commits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.change.CommitSummary;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Metadata;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.process.Cancellation;
import dev.edith.testing.Folder;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LandingTest {
  private static final Landing.Tested FIRST = tested("a.txt", "one\n", "two\n");

  private Folder folder;
  private String head;

  @BeforeEach
  void start(@TempDir Path temporary) {
    folder = Repos.simple(temporary);
    head = folder.git("rev-parse", "HEAD");
  }

  @Test
  void eachPatchIsOneCommitAndTheUsersModesStay() {
    folder.sh("chmod 600 a.txt");
    Applied applied = land(FIRST, tested("a.txt", "two\n", "three\n"));
    assertThat(applied.commits())
        .extracting(CommitSummary::id)
        .isEqualTo(folder.git("rev-list", "--reverse", head + "..").lines().toList());
    assertThat(folder.read("a.txt") + Repos.mode(folder, "a.txt")).isEqualTo("three\n600");
  }

  @Test
  void aCheckoutMayHaveOtherLineEndsThanTheUsersFile() {
    folder.git("config", "core.autocrlf", "true");
    assertThat(land(tested("a.txt", "one\r\n", "two\r\n")).problem()).isNull();
    assertThat(folder.run("git", "cat-file", "blob", "HEAD:a.txt").out()).isEqualTo("two\n");
  }

  @Test
  void nothingLandsUnlessAllCan() {
    Repos.hook(folder, "pre-commit", "true");
    assertThat(land(FIRST, tested("b.txt", "set up\n", "x\n")).problem())
        .hasMessageContaining("b.txt is not as it was");
    folder.write("b.txt", "mine\n");
    assertThat(land(FIRST, tested("b.txt", "bee\n", "x\n")).problem())
        .hasMessageContaining("b.txt has uncommitted");
    folder.commit("Mine");
    assertThat(land(FIRST).problem()).hasMessageContaining("HEAD moved");
    assertThat(commits(folder)).isEqualTo(2);
  }

  @Test
  void thePreflightRefusesEarlyAndWritesNothing() {
    folder.git("config", "--remove-section", "user");
    var before = folder.snapshot();
    try (Repo repo = Repo.find(folder.path, folder.environment).orElseThrow()) {
      assertThatThrownBy(() -> Landing.preflight(repo, List.of(Metadata.NONE)))
          .hasMessageContaining("identity");
      assertThat(folder.snapshot()).isEqualTo(before);
      folder.write(".git/MERGE_HEAD", head);
      assertThatThrownBy(() -> Landing.preflight(repo, List.of())).hasMessageContaining("merge");
    }
  }

  private Applied land(Landing.Tested... patches) {
    try (Repo repo = Repo.find(folder.path, folder.environment).orElseThrow()) {
      return Landing.land(repo, head, List.of(patches), line -> {}, new Cancellation());
    }
  }

  private static Landing.Tested tested(String path, String before, String after) {
    var change = new FileChange(TreePath.of(path), file(before), file(after));
    return new Landing.Tested(Metadata.NONE, List.of(change), List.of());
  }

  private static Entry file(String text) {
    return new Entry.File(Utf8.encode(text), Entry.File.PLAIN);
  }
}
