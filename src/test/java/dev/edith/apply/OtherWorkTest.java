package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.assertContent;
import static dev.edith.apply.Repos.block;
import static dev.edith.apply.Repos.create;
import static dev.edith.apply.Repos.state;
import static dev.edith.apply.Repos.xgit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OtherWorkTest {
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--index-version 3", "--index-version 4", "--split-index"})
  void staysOutOfTheCommitWithItsPlaceInTheIndex(String form) {
    repo.sh("git update-index " + form);
    Repos.withOtherWork(repo).write("later.txt", "later\n").git("add", "-N", "later.txt");
    repo.git("update-index", "--assume-unchanged", ".gitignore");
    repo.git("update-index", "--skip-worktree", "sub/c.txt");
    repo.git("write-tree");
    String look =
        "git --no-optional-locks status --porcelain --ignored; git ls-files -sv ':!a.txt'";
    String before = repo.run("sh", "-c", look).out();

    apply(repo, PATCH).expect(0);

    assertThat(repo.run("sh", "-c", look).out()).isEqualTo(before);
    assertThat(repo.git("show", "--name-only", "--format=")).isEqualTo("a.txt");
    assertContent(repo, "a.txt");
    repo.git("commit", "-qm", "Mine");
    assertThat(repo.git("show", "HEAD:a.txt", "HEAD:b.txt")).isEqualTo("two\nstaged");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo mine >>a.txt",
        "echo two >a.txt",
        "echo mine >>a.txt; git add a.txt; echo one >a.txt",
        "chmod +x a.txt",
        "rm a.txt",
        "git rm -q --cached a.txt",
        "git update-index --assume-unchanged a.txt; echo mine >>a.txt",
        "git update-index --skip-worktree a.txt; echo mine >>a.txt",
        "git update-index --skip-worktree a.txt; rm a.txt",
        "git rm -q a.txt; git commit -qm Gone; echo one >a.txt",
        "git rm -q a.txt; git commit -qm Gone; echo one >a.txt; git add -N a.txt",
        "git rm -q a.txt; echo a.txt >>.gitignore; git commit -qam Gone; echo one >a.txt"
      })
  void aPatchThatTouchesItIsRefusedByName(String work) {
    repo.sh(work);
    var before = state(repo);
    assertThat(apply(repo, PATCH, "--check").expect(1).err()).contains(": a.txt ", "stash");
    assertThat(apply(repo, xgit(block("file.write", "a.txt", "two\n"))).expect(1).err())
        .contains(": a.txt ", "stash");
    assertThat(state(repo)).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({"rm a.txt, a.txt/new, a.txt", "rm -r sub, sub, sub/c.txt"})
  void anUncommittedDeletionInTheWayIsRefused(String work, String created, String named) {
    repo.sh(work);
    assertThat(apply(repo, create(created, "x")).expect(1).err()).contains(named + " has uncomm");
  }

  @Test
  void aFolderWithAnIgnoredFileIsNotDeleted() {
    repo.write("sub/debug.log", "mine\n");
    String patch = xgit(block("file.delete", "sub", ""));
    assertThat(apply(repo, patch).expect(1).err()).contains("sub/debug.log");
    assertThat(apply(repo, patch, "--no-commit").expect(1).err()).contains("sub/debug.log");
    assertThat(repo.has("sub/c.txt")).isTrue();
  }

  @Test
  void aNewFileThatGitIgnoresIsRefusedUnlessThePatchLiftsTheRule() {
    repo.write(".git/info/exclude", "keys/\n");
    for (String name : new String[] {"new.log", "keys/deep/id", ":odd.log"}) {
      assertThat(apply(repo, create(name, "x")).expect(1).err())
          .contains(name + " is new and ignored");
    }
    String lifted = block("file.write", ".gitignore", "*.log\n!/new.log\n");
    apply(repo, xgit(block("file.write", "new.log", "x\n"), lifted)).expect(0);
    assertThat(repo.git("show", "HEAD:new.log")).isEqualTo("x");
  }

  @ParameterizedTest
  @ValueSource(strings = {":", "rm -rf .git"})
  void whatGitDoesNotHoldIsSavedBeforeItGoes(String setUp) {
    Repos.withOtherWork(repo).sh(setUp);
    String patch =
        xgit(
            block("file.write", "b.txt", "x\n"),
            block("file.write", "debug.log", "x\n"),
            block("file.delete", "untracked.txt", ""),
            block("file.move", "sub/c.txt", "to=moved\n"));
    var saved = apply(repo, patch, "--no-commit").expect(0).err().lines();
    assertThat(saved.map(line -> repo.read(line.replaceFirst(".* as ", ""))))
        .containsExactly("staged, then edited\n", "ignored\n", "untracked\n");
  }

  @Test
  void whatGitHoldsIsNotSaved() {
    assertThat(apply(repo, PATCH, "--no-commit").expect(0).err()).isEmpty();
    assertThat(repo.has(".git/edith/saved")).isFalse();
  }

  @Test
  void aPatchedFileKeepsItsMarks() {
    repo.sh("git update-index --assume-unchanged a.txt; git update-index --skip-worktree a.txt");
    apply(repo, PATCH).expect(0);
    assertThat(repo.git("ls-files", "-v", "a.txt")).isEqualTo("s a.txt");
  }

  @Test
  void anEditThatOnlyTheIndexDateBetraysIsStillSeenAfterwards() {
    String date = "touch -t 202001010000 ";
    repo.sh("git config core.trustCtime false; " + date + "b.txt; git add b.txt");
    repo.sh("echo wax >b.txt; " + date + "b.txt .git/index");
    apply(repo, PATCH).expect(0);
    assertThat(repo.git("status", "--porcelain")).isEqualTo("M b.txt");
  }

  @Test
  void theMemoryOfAResolvedConflictSurvives() {
    repo.sh("git checkout -qb x; echo x >b.txt; git commit -qam X; git checkout -q main");
    repo.sh("echo y >b.txt; git commit -qam Y; ! git merge x; echo z >b.txt; git add b.txt");
    repo.sh("git commit -qm Z");
    String undo = repo.git("ls-files", "--resolve-undo");
    apply(repo, PATCH).expect(0);
    assertThat(repo.git("ls-files", "--resolve-undo")).isEqualTo(undo).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "git merge x, merge",
    "git rebase x, rebase",
    "git rebase --apply x, rebase",
    "git cherry-pick x, cherry-pick",
    "git revert --no-commit HEAD && false, revert",
    "git merge --squash x, conflict"
  })
  void anOperationInProgressIsRefused(String start, String named) {
    repo.sh("git checkout -qb x; echo x >b.txt; git commit -qam X; git checkout -q main");
    repo.sh("echo y >b.txt; git commit -qam Y; ! (" + start + ")");
    var before = state(repo);
    assertThat(apply(repo, PATCH).expect(3).err()).contains(named);
    apply(repo, PATCH, "--check").expect(3);
    assertThat(state(repo)).isEqualTo(before);
    apply(repo, PATCH, "--no-commit").expect(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {".git/index.lock", ".git/refs/heads/main.lock"})
  void anotherProgramsLockIsReportedAndKept(String lock) {
    var before = state(repo.write(lock, ""));
    assertThat(apply(repo, PATCH).expect(3).err()).contains(lock);
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void aLockThatAnotherProgramTakesMeanwhileOutlivesTheRollback() {
    Repos.hook(repo, "pre-commit", "echo theirs >.git/refs/heads/main.lock");
    assertThat(Repos.apply(repo, Repos.PATCH).expect(3).err()).contains("main.lock");
    assertThat(repo.read(".git/refs/heads/main.lock") + repo.read("a.txt"))
        .isEqualTo("theirs\none\n");
  }

  @Test
  void anotherRepositoryInsideIsClosed() {
    repo.folder("inner").init().write("f", "one\n").commit("Start");
    apply(repo, Repos.replace("inner/f", "one", "two"), "--no-commit").expect(1);
    apply(repo, create("inner/g", "x")).expect(1);
    assertThat(repo.folder("inner").git("status", "--porcelain")).isEmpty();
  }
}
