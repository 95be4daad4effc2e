package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.assertContent;
import static dev.edith.apply.Repos.commits;
import static dev.edith.apply.Repos.hook;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Running;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HooksTest {
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.withOtherWork(Repos.simple(temporary));
  }

  @Test
  void theyRunInOrderAndSeeThePatchAloneAsStaged() {
    String note = "echo $(basename $0) ${2:-$1} $(git diff --cached --name-only) >>../seen";
    hook(repo, "pre-commit", note + "; cat a.txt - >>../seen; echo looks fine");
    hook(repo, "prepare-commit-msg", note);
    hook(repo, "commit-msg", "cat .git/COMMIT_EDITMSG >>../seen");
    repo.write(".git/COMMIT_EDITMSG", "My draft\n");
    hook(
        repo,
        "reference-transaction",
        "[ $1 = preparing ] || echo $1 $(grep -o refs/.*) >>../seen");
    hook(repo, "post-commit", "git log -1 --format='after %s' >>../seen; git add b.txt; exit 1");

    var outcome = apply(repo.folder("sub"), PATCH, "-m", "Two").expect(0);

    assertThat(repo.read("../seen").lines())
        .containsExactly(
            "pre-commit a.txt",
            "two",
            "prepare-commit-msg message a.txt",
            "Two",
            "prepared refs/heads/main",
            "committed refs/heads/main",
            "after Two");
    assertThat(repo.read(".git/COMMIT_EDITMSG")).isEqualTo("My draft\n");
    assertThat(outcome.err()).contains("looks fine", "warning: the post-commit hook exited with 1");
  }

  @Test
  void postIndexChangeSeesTheNewIndex() {
    hook(repo, "post-index-change", "echo $* $(git cat-file blob :a.txt) >>../seen");
    apply(repo, PATCH).expect(0);
    assertThat(repo.read("../seen").lines()).containsOnly("0 1 two");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git config core.hooksPath h; mv h/check h/pre-commit; ln -s pre-commit h/check",
        "git config core.hooksPath h; echo '. ${0%/*}/check' >h/pre-commit",
        "mkdir h/_; git config core.hooksPath h/_; echo 'sh ${0%/_/*}/check' >h/_/pre-commit",
        "mkdir -p .git/hooks; ln -s ../../h/check .git/hooks/pre-commit",
        "mkdir -p .git/hooks; echo 'exec sh ./h/check' >.git/hooks/commit-msg"
      })
  void aPatchCannotReplaceOne(String setUp) {
    repo.executable("h/check", "false\n").sh(setUp + "; chmod -R +x h .git/hooks || :; git add h");
    repo.git("commit", "-qnm", "Hooks", "h");
    var before = state(repo);
    assertThat(apply(repo, Repos.replace("h/check", "false", "true")).expect(1).err())
        .contains("belongs to the hooks");
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void eachCommitOfASeriesIsShownToThem() {
    hook(repo, "pre-commit", "! grep three a.txt");
    repo.write("../1", PATCH).write("../2", Repos.replace("a.txt", "two", "three"));
    repo.write("../3", Repos.replace("a.txt", "three", "four"));
    assertThat(repo.edith("apply", "../1", "../2", "../3").expect(1).err())
        .contains("patch 2 of 3");
    assertThat(repo.read("a.txt") + repo.git("show", "HEAD:a.txt")).isEqualTo("two\ntwo");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"pre-commit", "prepare-commit-msg", "commit-msg", "reference-transaction"})
  void oneThatFailsRollsBack(String name) {
    hook(repo, name, "printf 'not \\033[1mthis\\n'; exit 7");
    var before = state(repo);

    var outcome = apply(repo, PATCH.replace("END", "F d/new\nB\nx\n.\nEND")).expect(1);

    assertThat(outcome.err())
        .contains(
            name + (name.startsWith("ref") ? " hook" : " hook exited with 7"), "not \\x1b[1mthis");
    assertThat(state(repo)).isEqualTo(before);
    assertContent(repo, "a.txt");
  }

  @Test
  void aFormatterIsHeededButOtherWorkStaysOut() {
    hook(repo, "pre-commit", "echo formatted >>a.txt; git add -A");
    String staged = repo.git("diff", "--cached");
    assertThat(apply(repo, PATCH).expect(0).err()).contains("untracked.txt, which is left out");
    assertThat(repo.git("show", "--name-only", "--format=")).isEqualTo("a.txt");
    assertThat(repo.git("show", "HEAD:a.txt")).isEqualTo("two\nformatted");
    assertThat(repo.git("diff", "--cached")).isEqualTo(staged);
    assertContent(repo, "a.txt");
  }

  @Test
  void anEditThatAHookDoesNotStageShowsAsOne() {
    hook(repo, "pre-commit", "echo six >a.txt");
    apply(repo, PATCH).expect(0);
    assertThat(repo.git("diff", "a.txt")).contains("-two\n+six");
  }

  @Test
  void whatAFailingHookWroteIsRolledBackAndSaved() {
    hook(repo, "pre-commit", "echo formatted >>a.txt; exit 1");
    var before = state(repo);
    String said = apply(repo, PATCH).expect(1).err();
    assertThat(state(repo)).isEqualTo(before);
    String saved = said.replaceFirst("(?s).*that version is in (\\S+).*", "$1");
    assertThat(repo.read(saved)).isEqualTo("two\nformatted\n");
  }

  @Test
  void aBranchThatMovesMeanwhileKeepsItsCommit() {
    hook(repo, "commit-msg", "git update-ref HEAD $(git commit-tree -p HEAD -m Theirs HEAD:)");
    assertThat(apply(repo, PATCH).expect(3).err()).contains("HEAD moved");
    assertThat(repo.git("log", "--format=%s") + repo.read("a.txt")).isEqualTo("Theirs\nStartone\n");
  }

  @Test
  void aBackgroundChildDoesNotHoldItUp() {
    hook(repo, "post-commit", "sleep 600 & echo $! >../pid");
    apply(repo, PATCH).expect(0);
    var child = ProcessHandle.of(Long.parseLong(repo.read("../pid").strip()));
    assertThat(child.orElseThrow().destroy()).isTrue();
  }

  @Test
  void aSignalEndsTheHookWithItsChildrenAndRollsBack() {
    String children = "sleep 600 & echo $! >../p; (sleep 600 & echo $! >>../p); mv ../p ../pids";
    hook(repo, "pre-commit", "cat; trap '' TERM; " + children + "; wait");
    var before = state(repo.write("../1", PATCH));
    Running edith = repo.startEdith(List.of(), "apply", "../1");
    Running.await("the hook", () -> repo.has("../pids"));

    edith.signal("TERM").finish().expect(143);

    assertThat(state(repo)).isEqualTo(before);
    assertThat(commits(repo)).isEqualTo(1);
    for (String pid : repo.read("../pids").lines().toList()) {
      var child = ProcessHandle.of(Long.parseLong(pid));
      Running.await("a child to end", () -> child.flatMap(c -> c.info().command()).isEmpty());
    }
  }
}
