package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static dev.edith.apply.Repos.commits;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PushTest {
  private Folder repo;
  private Folder remote;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
    remote = repo.folder("../remote.git");
    remote.git("init", "-q", "--bare", "-b", "trunk");
    repo.git("remote", "add", "origin", remote.path.toString());
    repo.sh("git push -qu origin main:trunk; git config remote.origin.push '+refs/*:refs/*'");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theBranchAloneGoesToItsUpstream(boolean withGit) {
    assertThat(push(withGit).expect(0).err()).contains("pushed to origin/trunk");
    assertThat(remote.git("show-ref")).isEqualTo(Repos.last(repo, "%H") + " refs/heads/trunk");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itNeverForcesAndTheCommitStays(boolean withGit) {
    repo.sh("git push -q origin $(git commit-tree -p HEAD -m Theirs HEAD:):trunk");
    assertThat(push(withGit).expect(1).err()).contains("push to origin/trunk failed", "stays");
    assertThat(Repos.last(remote, "%s")).isEqualTo("Theirs");
    assertThat(commits(repo)).isEqualTo(2);
  }

  @Test
  void aBranchWithoutAnUpstreamSaysSo() {
    repo.git("checkout", "-qb", "new");
    assertThat(push(true).expect(1).err()).contains("new has no upstream");
    assertThat(commits(repo)).isEqualTo(2);
  }

  private Outcome push(boolean withGit) {
    return withGit
        ? Repos.apply(repo, PATCH, "--push")
        : Repos.applyWithoutGit(repo, PATCH, "--push");
  }
}
