package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.commits;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyTest {
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.withOtherWork(Repos.simple(temporary));
    repo.environment.put("USERS", repo.path.toString());
  }

  @Test
  void theCommandSeesHeadAndThePatchAndNothingItWritesIsCommitted() {
    String command = "(ls; cat a.txt b.txt $USERS/a.txt) >$USERS/../seen; echo spoilt >b.txt";
    apply(repo, PATCH, "--verify", command).expect(0);
    assertThat(repo.read("../seen")).isEqualTo("a.txt\nb.txt\nsub\ntwo\nbee\none\n");
    assertThat(repo.git("show", "HEAD:a.txt", "HEAD:b.txt")).isEqualTo("two\nbee");
    assertThat(repo.folder("../tmp").snapshot()).containsOnlyKeys("");
  }

  @Test
  void aFailureShowsTheOutputAndWritesNothing() {
    var before = state(repo);
    String objects = repo.git("count-objects");
    var outcome =
        apply(repo, PATCH, "--verify", "echo $((6*7)); echo $((7*8)) >&2; exit 9").expect(1);
    assertThat(outcome.err()).contains("exited with 9", "42", "56");
    assertThat(state(repo)).isEqualTo(before);
    assertThat(repo.git("count-objects")).isEqualTo(objects);
  }

  @Test
  void withBringsIgnoredFilesButNoUncommittedEditOfATrackedOne() {
    repo.write("sub/tool.log", "tool\n");
    String command = "cat debug.log sub/* >$USERS/../seen; rm debug.log";
    apply(repo, PATCH, "--verify", command, "--with", "sub/", "--with", "debug.log").expect(0);
    assertThat(repo.read("../seen") + repo.has("debug.log")).isEqualTo("ignored\nsea\ntool\ntrue");
    apply(repo, PATCH, "--verify", "true", "--with", "absent").expect(3);
    apply(repo, PATCH, "--verify", "true", "--with", "../seen").expect(2);
  }

  @Test
  void eachPatchOfASeriesIsVerifiedAlsoUnderCheck() {
    repo.write("../1", PATCH).write("../2", Repos.replace("a.txt", "two", "three"));
    repo.edith("apply", "--check", "--verify", "grep two a.txt", "../1", "../2").expect(1);
    assertThat(commits(repo)).isEqualTo(1);
    repo.edith("apply", "--verify", "grep two a.txt", "../1", "../2").expect(1);
    assertThat(commits(repo)).isEqualTo(2);
  }

  @Test
  void nothingLandsIfHeadMovedMeanwhile() {
    String command = "git -C $USERS commit -qm Mine";
    assertThat(apply(repo, PATCH, "--writable", ".", "--verify", command).expect(3).err())
        .contains("HEAD moved");
    assertThat(Repos.last(repo, "%s") + repo.read("a.txt")).isEqualTo("Mineone\n");
  }

  @Test
  void workThatIsDoneMeanwhileIsKept() {
    apply(repo, PATCH, "--writable", ".", "--verify", "echo two >$USERS/a.txt").expect(1);
    assertThat(repo.read("a.txt")).isEqualTo("two\n");
    repo.git("checkout", "a.txt");

    apply(repo, PATCH, "--writable", ".", "--verify", "git -C $USERS add untracked.txt").expect(0);
    assertThat(repo.git("status", "--porcelain")).contains("A  untracked.txt");
  }

  @Test
  void aHookMayNotChangeWhatWasVerified() {
    Repos.hook(repo, "pre-commit", "echo untested >>a.txt; git add a.txt");
    var before = state(repo);
    assertThat(apply(repo, PATCH, "--verify", "true").expect(1).err())
        .contains("after it was tested");
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void theFirstCommitCanBeVerified() {
    Folder fresh = repo.folder("../fresh").init();
    apply(fresh, Repos.create("n", "x"), "--verify", "grep x n").expect(0);
    assertThat(commits(fresh)).isEqualTo(1);
  }

  @Test
  void aCommandThatCannotBeRunIsNoVerdictUnlessThePatchIsTheCause() {
    apply(repo, PATCH, "--verify", "no-such-runner").expect(3);
    apply(repo, PATCH, "--verify", "./a.txt").expect(3);
    apply(repo, PATCH, "--verify", "grep one a.txt || no-such-runner").expect(1);
    assertThat(commits(repo)).isEqualTo(1);
  }

  @Test
  void aCommandThatTimesOutFailsAndTheJsonNamesThePatch() {
    repo.write("../slow", PATCH);
    var outcome =
        repo.edith("apply", "--verify=sleep 600", "--timeout=50ms", "--format=json", "../slow");
    assertThat(outcome.expect(1).out()).contains("timed out after 0.05s", "\"patch\": \"../slow\"");
  }

  @Test
  void withoutACommitItTestsTheWorkTreeAsItStands() {
    var before = state(repo);
    apply(repo, PATCH, "--no-commit", "--verify", "grep one a.txt").expect(1);
    assertThat(state(repo)).isEqualTo(before);
    String command = "cat a.txt b.txt untracked.txt >$USERS/../seen; rm b.txt";
    apply(repo, PATCH, "--no-commit", "--verify", command).expect(0);
    assertThat(repo.read("../seen")).isEqualTo("two\nstaged, then edited\nuntracked\n");
    assertThat(commits(repo) + repo.read("a.txt") + repo.has("b.txt")).isEqualTo("1two\ntrue");
  }

  @Test
  void withoutACommitAnEditThatIsMadeMeanwhileIsKept() {
    apply(repo, PATCH, "--no-commit", "--writable", ".", "--verify", "echo mine >$USERS/a.txt")
        .expect(1);
    assertThat(repo.read("a.txt")).isEqualTo("mine\n");
  }

  @Test
  void aFolderThatIsNoRepositoryCanBeVerified() {
    Folder plain = repo.folder("../plain").write("a.txt", "one\n").write("d/b.txt", "bee\n");
    apply(plain, PATCH, "--no-commit", "--verify", "grep one a.txt").expect(1);
    apply(plain, PATCH, "--no-commit", "--verify", "grep two a.txt && grep bee d/b.txt").expect(0);
    assertThat(plain.read("a.txt")).isEqualTo("two\n");
  }

  @Test
  void sourceThatTheCommandNeverReadIsNamedAndDocumentsAreNot() {
    repo.git("stash", "-uq");
    repo.write("lib.sh", "n=1\n").write("used.sh", "m=1\n").commit("Add code");
    String patch =
        "LP1\nF lib.sh\nB\nexit 1\n.\nF used.sh\nB\n:\n.\nF notes.md\nB\nHello\n.\nEND\n";
    assertThat(apply(repo, patch, "--check", "--verify", ". $USERS/lib.sh").expect(0).err())
        .contains("warning", "never read the patched lib.sh, used.sh, so");
    assertThat(
            apply(repo, patch, "--check", "--verify", "cat lib.sh; sh used.sh && ! sh lib.sh")
                .expect(0)
                .err())
        .doesNotContain("warning");
  }

  @Test
  void itTakesASecondRunOnlyToTellGitsReadsFromThoseOfTheTests() {
    repo.write("lib.sh", "n=1\n").commit("Add code");
    String patch = Repos.replace("lib.sh", "n=1", "n=2");
    String count = "echo run >>$USERS/../runs; ";
    apply(repo, patch, "--check", "--verify", count + "true").expect(0);
    apply(repo, patch, "--check", "--verify", count + ". ./lib.sh").expect(0);
    assertThat(repo.read("../runs")).hasLineCount(2);
    assertThat(apply(repo, patch, "--check", "--verify", "git status").expect(0).err())
        .contains("never read");
    assertThat(apply(repo, patch, "--verify", "git status; . ./lib.sh").expect(0).err())
        .doesNotContain("warning");
    assertThat(repo.git("show", "HEAD:lib.sh")).isEqualTo("n=2");
  }

  @Test
  void usageErrorsAreJsonToo() {
    for (String wrong : new String[] {"--verfy", "--timeout=soon", "--prove=tests"}) {
      var outcome = apply(repo, PATCH, wrong, "--format", "json").expect(2);
      assertThat(outcome.out()).contains("\"ok\": false", "\"kind\": \"usage\"", "\"errors\": [");
      assertThat(outcome.err()).isEmpty();
    }
  }
}
