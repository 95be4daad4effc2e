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
    repo.sh("git push -qu origin main:trunk; git config push.default upstream");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git config push.default simple",
        "git config push.default simple; git push -qu origin main",
        "git config push.default current",
        "git config push.default nothing",
        "git config push.default matching",
        "git config push.default matching; git push -q origin main",
        "git config remote.pushDefault fork",
        "git config remote.pushDefault fork; git config push.default simple",
        "git config remote.pushDefault origin; git config branch.main.pushRemote fork; git config push.default current",
        "git checkout -qb new; git config push.autoSetupRemote true",
        "git config remote.origin.push HEAD:refs/for/review",
        "git config remote.origin.push 'refs/heads/m*:refs/heads/mine/m*'",
        "git branch other; git config remote.origin.push other; git push -q",
        "git config --add branch.main.merge refs/heads/second"
      })
  void itGoesWhereGitPushDoes(String setUp) {
    repo.sh("git init -q --bare ../fork; git remote add fork ../fork; " + setUp);
    repo.sh("mkdir ../saved; cp -R ../fork ../remote.git .git/config ../saved");
    String observe = "git ls-remote origin; echo; git ls-remote fork; git config -l --local";
    String before = repo.run("sh", "-ec", observe).expect(0).out();

    Outcome outcome = push();

    String ours = repo.run("sh", "-ec", observe).expect(0).out();
    outcome.expect(ours.equals(before) ? 1 : 0);
    repo.sh(
        "rm -rf ../fork ../remote.git; mv ../saved/config .git; mv ../saved/* ..; git push || :");
    assertThat(ours).isEqualTo(repo.run("sh", "-ec", observe).expect(0).out());
  }

  @Test
  void aPatchThatChangesNothingPushesNothing() {
    repo.write("b.txt", "private\n").commit("Not yet for others");
    Repos.apply(repo, Repos.xgit(Repos.block("file.write", "a.txt", "one\n")), "--push").expect(0);
    assertThat(Repos.last(remote, "%s")).isEqualTo("Start");
  }

  @Test
  void theBranchGoesAlone() {
    repo.sh("git branch other; git config remote.origin.push +main:refs/heads/trunk");
    repo.git("config", "--add", "remote.origin.push", "other");
    assertThat(push().expect(0).err()).contains("pushed to origin/trunk");
    assertThat(remote.git("show-ref")).isEqualTo(Repos.last(repo, "%H") + " refs/heads/trunk");
  }

  @Test
  void itNeverForcesAndTheCommitStays() {
    repo.git("config", "remote.origin.push", "+main:refs/heads/trunk");
    repo.sh("git push -q origin $(git commit-tree -p HEAD -m Theirs HEAD:):trunk");
    assertThat(push().expect(1).err()).contains("push to origin/trunk failed", "stays");
    assertThat(Repos.last(remote, "%s")).isEqualTo("Theirs");
    assertThat(commits(repo)).isEqualTo(2);
  }

  @Test
  void aBranchWithoutAnUpstreamSaysSo() {
    repo.git("checkout", "-qb", "new");
    assertThat(push().expect(1).err()).contains("new has no upstream");
    assertThat(commits(repo)).isEqualTo(2);
  }

  private Outcome push() {
    return Repos.apply(repo, PATCH, "--push");
  }
}
