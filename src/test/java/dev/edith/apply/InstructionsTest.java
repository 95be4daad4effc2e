package dev.edith.apply;

import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.assertContent;
import static dev.edith.apply.Repos.block;
import static dev.edith.apply.Repos.commits;
import static dev.edith.apply.Repos.state;
import static dev.edith.apply.Repos.xgit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** XGit's git.revert, git.tag and git.commit. */
class InstructionsTest {
  private static final String WRITE = block("file.write", "n", "x\n");
  private static final String COMMIT = xgit(block("git.commit", "", ""));

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
  }

  @Test
  void aRevertGivesTheTreeThatGitGives() {
    repo.git("config", "core.autocrlf", "true");
    repo.write("long", "1\r\n2\r\n3\r\n4\r\n5\r\n6").commit("Long");
    repo.write("long", "one\r\n2\r\n3\r\n4\r\n5\r\n6").write("made", "m\n").link("l", "a.txt");
    repo.sh("rm -r sub; chmod +x a.txt");
    repo.commit("Regretted").write("long", "one\r\n2\r\n3\r\n4\r\n5\r\nsix").commit("Later");

    apply(repo, xgit(block("git.revert", "", "ref=HEAD~\n"))).expect(0);

    String ours = repo.git("rev-parse", "HEAD:");
    assertThat(repo.read("long") + repo.read("sub/c.txt"))
        .isEqualTo("1\r\n2\r\n3\r\n4\r\n5\r\nsixsea\r\n");
    repo.sh("git reset -q --hard HEAD~; git revert --no-edit HEAD~");
    assertThat(repo.git("rev-parse", "HEAD:")).isEqualTo(ours);
  }

  @Test
  void aRevertThatCannotBeRightIsRefused() {
    repo.write("a.txt", "two\n").commit("Two").write("a.txt", "three\n").commit("Three");
    repo.sh("git checkout -qb x; git commit -q --allow-empty -m X; git checkout -q main");
    repo.sh("git merge -q --no-ff -m Merge x; echo mine >>b.txt");
    var before = state(repo);
    assertThat(revert("HEAD~2")).contains("conflicts with a later change to a.txt");
    assertThat(revert("HEAD")).contains("is a merge");
    assertThat(revert("nowhere")).contains("is no commit");
    assertThat(revert("HEAD~3")).contains("b.txt has uncommitted changes");
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void inASeriesHeadIsTheCommitBefore() {
    repo.write("../1", xgit(WRITE)).write("../2", xgit(block("git.revert", "", "ref=HEAD\n")));
    assertThat(repo.edith("apply", "--check", "../1", "../2").expect(0).out()).endsWith("-x\n");
    repo.edith("apply", "../1", "../2").expect(0);
    assertThat(commits(repo)).isEqualTo(3);
    assertThat(repo.git("diff", "HEAD~2")).isEmpty();
  }

  @Test
  void tagsGoOnTheNewCommitOrOnTheirRef() {
    String annotated = block("git.tag", "", "name=rel/v2\nmessage=Second\n");
    apply(repo, xgit(annotated, WRITE, block("git.tag", "", "name=v1\nref=main\n"))).expect(0);
    assertThat(repo.git("describe")).isEqualTo("rel/v2");
    assertThat(repo.git("tag", "-n", "--points-at", "HEAD")).endsWith("Second");
    assertThat(repo.git("rev-parse", "v1")).isEqualTo(repo.git("rev-parse", "HEAD~"));

    apply(repo, xgit(block("git.tag", "", "name=v1\nforce=1\n"))).expect(0);
    assertThat(repo.git("rev-parse", "v1")).isEqualTo(repo.git("rev-parse", "HEAD"));
    assertThat(commits(repo)).isEqualTo(2);
    assertContent(repo);
  }

  @ParameterizedTest
  @ValueSource(strings = {"v1", "v1/beta", "../heads/main"})
  void aTagThatCannotBeMadeStopsTheWholePatch(String name) {
    repo.git("tag", "v1");
    var before = state(repo);
    assertThat(apply(repo, xgit(WRITE, block("git.tag", "", "name=" + name + "\n"))).code())
        .isIn(1, 2);
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void commitTakesWhatIsStagedOrTrackedAndListsIt() {
    Repos.withOtherWork(repo).write("../home/.config/git/ignore", "secret\n").write("secret", "s");
    repo.sh("rm a.txt; git clone -q . nested; ln -s b.txt link; chmod +x sub/c.txt; git add link");
    repo.sh(
        "cp .git/index ../index; export GIT_INDEX_FILE=$PWD/../index; git add -u; git write-tree >../tree");
    var before = repo.snapshot();
    assertThat(apply(repo, COMMIT, "--check").expect(0).out()).contains("+unstaged");
    assertThat(repo.snapshot()).isEqualTo(before);

    var outcome = apply(repo, COMMIT);

    assertThat(outcome.expect(0).out())
        .contains("git.commit a.txt (+0/-1) deleted", "git.commit added.txt (+1/-0) created");
    assertThat(outcome.err()).contains("untracked.txt is untracked");
    assertThat(repo.git("rev-parse", "HEAD:")).isEqualTo(repo.read("../tree").strip());
    assertContent(repo, "b.txt", "sub/c.txt");
    assertThat(repo.git("status", "--porcelain")).isEqualTo("?? nested/\n?? untracked.txt");
    assertThat(apply(repo, COMMIT).expect(0).out()).contains("no change");
  }

  @Test
  void commitLeavesTheIndexAloneIfItFails() {
    var before = state(Repos.withOtherWork(repo));
    assertThat(apply(repo, COMMIT, "--verify", "true").expect(1).err()).contains("--verify");
    assertThat(apply(repo, COMMIT, "--no-commit").expect(1).err()).contains("--no-commit");
    Repos.hook(repo, "pre-commit", "false");
    apply(repo, COMMIT).expect(1);
    assertThat(state(repo)).isEqualTo(before);
  }

  private String revert(String ref) {
    return apply(repo, xgit(WRITE, block("git.revert", "", "ref=" + ref + "\n"))).expect(1).err();
  }
}
