package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.applyWithoutGit;
import static dev.edith.apply.Repos.last;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Committing is left to the installed git, and is refused without one. */
class AskGitTest {
  private static final String VERSION_1 = "git config core.repositoryFormatVersion 1; ";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
    Repos.fixDates(repo);
  }

  @Test
  void aMissingOrOldGitIsRefusedBeforeAnythingIsWritten() {
    var before = repo.snapshot();
    assertThat(applyWithoutGit(repo, PATCH).expect(3).err()).contains("needs git", "2.37");
    pretend("[ \"$1\" != --version ] || { echo 'git version 2.9.5 (Apple Git-1)'; exit; }");
    assertThat(apply(repo, PATCH).expect(3).err()).contains("newer git than 2.9.5", "2.37");
    assertThat(repo.snapshot()).isEqualTo(before);
  }

  @Test
  void readingWithAnOldGitSaysSo() {
    pretend("case $1 in --version) echo git version 2.34.1; exit ;; cat-file) exit 129 ;; esac");
    assertThat(repo.edith("record", "HEAD").expect(3).err())
        .contains("newer git than 2.34.1", "2.37");
  }

  @Test
  void anAmbiguousIdIsKnownInAnyLanguage() {
    // The ids of these two blobs start alike.
    repo.sh("for n in 195 389; do echo $n | git hash-object -w --stdin; done");
    pretend("[ $1 != rev-parse ] || exec 2>/dev/null");
    assertThat(repo.edith("record", "6bb2f").expect(3).err()).contains("several objects");
    assertThat(repo.edith("record", "6bb2e").expect(3).err()).contains("is no commit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"git init -q --bare ../x", "mkdir ../x; echo 'gitdir: gone' >../x/.git"})
  void aGitDirectoryOrABrokenLinkIsNotTakenForAPlainFolder(String setUp) {
    Folder folder = repo.sh(setUp).folder("../x");
    assertThat(apply(folder, Repos.create("n", "x"), "--no-commit").expect(3).err())
        .contains("no work tree", "git worktree repair");
    assertThat(folder.has("n")).isFalse();
  }

  @Test
  void aLostCommitIsNotTakenForAnUnbornBranch() {
    repo.sh("rm -f .git/objects/$(git rev-parse HEAD | sed 's,..,&/,')");
    assertThat(apply(repo, PATCH).expect(3).err()).contains("lacks the commit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sha1", "sha256"})
  void aCheckoutIsWhatGitWouldWrite(String hash) {
    repo = repo.folder("../" + hash);
    repo.git("init", "-q", "--object-format=" + hash);
    repo.init().write("a.txt", "one\n");
    repo.write(".gitattributes", "* text=auto\n*.bat text eol=crlf\n").write("w.bat", "a\r\n");
    repo.commit("Set up").write("../home/.config/git/ignore", "secret\n").write("secret", "s");
    String holds =
        "test ! -e secret && grep -q '^a.$' w.bat && test \"$(git log --format=%s)\" = 'Set up'";
    String version = repo.git("config", "core.repositoryFormatVersion");
    holds += " && test $(git config core.repositoryFormatVersion) = " + version;
    holds += " && ! git config core.worktree";
    String test = "command: " + holds + " && git diff --quiet HEAD\npass: Ok.\n";
    repo.write("../tree.scenario", "checkout:\n" + test)
        .write("../head.scenario", "checkout (HEAD):\n" + test);
    repo.edith("run", "-i", ".", "../tree.scenario", "../head.scenario", "--since", "HEAD")
        .expect(0);
    apply(repo, PATCH, "--verify", holds + " && grep -q two a.txt").expect(0);
    assertThat(repo.git("show", "HEAD:a.txt")).contains("two");
  }

  @Test
  void aRepositoryOfAnotherOwnerIsReadButNoneOfItsProgramsRuns() {
    repo.write("../t.scenario", "checkout (HEAD):\ncommand: grep -q one a.txt\npass: Ok.\n");
    repo.git("config", "core.fsmonitor", "touch ran");
    repo.environment.put("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1");
    repo.edith("run", "-i", ".", "../t.scenario").expect(0);
    repo.sh("git config -f .git/config filter.x.smudge 'touch ran'");
    repo.write(".git/info/attributes", "* filter=x\n");
    assertThat(repo.edith("run", "-i", ".", "../t.scenario").expect(3).all())
        .contains("safe.directory");
    assertThat(apply(repo, PATCH).expect(3).err()).contains("safe.directory");
    assertThat(repo.path.resolve("ran")).doesNotExist();
  }

  @Test
  void aLongerSeriesTakesNoMoreProcesses() {
    repo.write(".gitattributes", "* text=auto\n").commit("Attributes");
    pretend("echo $1 >>" + repo.path.resolveSibling("calls"));
    var counts = new ArrayList<Long>();
    for (int length : List.of(11, 30)) {
      var arguments = new ArrayList<>(List.of("apply"));
      for (int n = 0; n < length; n++) {
        repo.write("../" + n, Repos.create(length + "/" + n, "x"));
        arguments.add("../" + n);
      }
      repo.write("../calls", "").edith(arguments.toArray(String[]::new)).expect(0);
      counts.add(repo.read("../calls").lines().count());
    }
    assertThat(counts.get(1)).isEqualTo(counts.get(0)).isLessThanOrEqualTo(17);
    assertThat(repo.git("log", "-g", "--format=%H")).isEqualTo(repo.git("rev-list", "HEAD"));
  }

  /** Puts a git on the PATH that runs a script first. */
  private void pretend(String script) {
    repo.executable(
        "../bin/git", "#!/bin/sh\n" + script + "\nexec " + Tools.need("git") + " \"$@\"\n");
    repo.environment.merge(
        "PATH", repo.path.resolveSibling("bin") + ":", (old, first) -> first + old);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git config includeIf.worktree:/.path ../../home/id",
        "git config include.path '%(prefix)/none'; git config core.attributesFile '~root/none'",
        "git config hook.scan.event pre-commit; git config hook.scan.command true",
        "git config commit.cleanup strip; git config core.commentChar auto",
        "git config attr.tree HEAD; git config commit.fromALaterGit true",
        "ln -sf refs/heads/main .git/HEAD",
        "git symbolic-ref refs/heads/alias refs/heads/main; git symbolic-ref HEAD refs/heads/alias",
        "echo x >b.txt; git add b.txt; git replace HEAD $(git commit-tree -m R $(git write-tree))"
      })
  void anUnusualSetUp(String setUp) {
    repo.write("../home/id", "[user]\nname = Other\n").sh(setUp);
    apply(repo, PATCH, "-m", "Two").expect(0);

    String ours = last(repo, "%H");
    assertThat(repo.git("rev-parse", "main", "HEAD@{0}").lines()).containsOnly(ours);
    repo.sh("git reset -q HEAD~; git commit -qam Two");
    assertThat(last(repo, "%H")).isEqualTo(ours);
  }

  @ParameterizedTest
  @CsvSource({
    "extensions.future, true",
    "extensions.refStorage, cloud://x",
    "extensions.objectFormat, sha3",
    "core.repositoryFormatVersion, 2"
  })
  void aFormatThatGitDoesNotKnowEitherIsNotWritten(String key, String value) {
    repo.sh(VERSION_1).git("config", key, value);
    var before = state(repo).toString() + repo.folder(".git/objects").snapshot();
    assertThat(apply(repo, PATCH).expect(3).err()).contains("fatal: ");
    assertThat(state(repo).toString() + repo.folder(".git/objects").snapshot()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"commit.cleanup", "core.autocrlf"})
  void anUnknownValueIsRefused(String key) {
    repo.git("config", key, "novel");
    assertThat(apply(repo, PATCH).expect(3).err()).containsIgnoringCase(key).contains("novel");
    assertThat(repo.read("a.txt")).isEqualTo("one\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Two\n\nA: b\n c\n",
        "Two\n\nA: b\n\n# end\n",
        "Two\n\nText\n(cherry picked from commit 1)",
        "Two\n\n indented",
        "Two\n\nSigned-off-by: Local User <local@example.org>",
        "Two\n\nBug #4",
        "Two\n\nA_b: c",
        "Two\n# ------------------------ >8 ------------------------\nDiff"
      })
  void signingOffIsGits(String message) {
    for (String setUp :
        List.of(":", "git config trailer.separators ':#'; git config commit.verbose true")) {
      repo.sh(setUp);
      apply(repo, PATCH, "--signoff", "-m", message).expect(0);
      String ours = repo.git("cat-file", "commit", "HEAD");
      repo.sh("git reset -q HEAD~").git("commit", "-qsam", message);
      assertThat(ours).isEqualTo(repo.git("cat-file", "commit", "HEAD"));
      repo.git("reset", "-q", "--hard", "HEAD~");
    }
  }

  @Test
  void namesDatesAndTheReflogActionAreGits() {
    repo.environment.put("GIT_AUTHOR_NAME", " \"Ann O'Neil, Jr.\", ");
    repo.environment.put("GIT_AUTHOR_DATE", "2005.04.07 22:13:13 +0200");
    repo.environment.put("GIT_REFLOG_ACTION", "my script");
    apply(repo, PATCH, "-m", "Two").expect(0);
    assertThat(repo.git("log", "-g", "-1", "--format=%gs")).isEqualTo("my script: Two");
    String ours = repo.git("cat-file", "commit", "HEAD");
    repo.sh("git reset -q HEAD~; git commit -qam Two");
    assertThat(ours).isEqualTo(repo.git("cat-file", "commit", "HEAD"));
  }

  @Test
  void theMessageAndTheAuthorAreConvertedToTheCommitEncoding() {
    repo.sh("git config i18n.commitEncoding ISO-8859-1; git config i18n.logOutputEncoding UTF-8");
    assertThat(apply(repo, PATCH, "-m", "日本").expect(1).err()).contains("i18n.commitEncoding");
    assertThat(apply(repo, PATCH, "-m", "Café", "--author", "Zoë <z@example.org>").expect(0).out())
        .contains("Café");
    assertThat(last(repo, "%e %an %s")).isEqualTo("ISO-8859-1 Zoë Café");
  }

  @Test
  void aPathThatGitWouldSpellOtherwiseIsRefused() {
    repo.sh("git config core.ignoreCase true; git config core.precomposeUnicode true");
    assertThat(apply(repo, Repos.create("SUB/n", "x")).expect(1).err()).contains("knows as sub/");
    assertThat(apply(repo, Repos.create("e\u0301", "x")).expect(1).err()).contains("NFC");
    apply(repo, Repos.create("other/n", "x")).expect(0);
  }

  @Test
  void aTagGetsAReflogIfAllRefsDo() {
    repo.git("config", "core.logAllRefUpdates", "always");
    apply(repo, Repos.xgit(Repos.block("git.tag", "", "name=v1\n"))).expect(0);
    assertThat(repo.read(".git/logs/refs/tags/v1")).contains(last(repo, "%H"));
  }

  @Test
  void aLinkedWorktreeOfAReftableHasItsOwnBranchReflogAndCheckout() {
    assumeTrue(Repos.hasReftable(repo), "this git has no reftable");
    repo.sh("git refs migrate --ref-format=reftable; git worktree add -qb topic ../linked");
    Folder linked = repo.folder("../linked").write("b.txt", "linked\n").commit("Linked");
    linked
        .write("../1", PATCH)
        .write(
            "../2",
            Repos.xgit(
                Repos.block("file.write", "n", "x\n"), Repos.block("git.tag", "", "name=v1\n")));

    linked
        .edith(
            "apply",
            "../1",
            "../2",
            "--verify",
            "grep linked b.txt && git symbolic-ref HEAD | grep topic")
        .expect(0);

    assertThat(last(repo, "%s")).isEqualTo("Start");
    assertThat(linked.git("log", "-g", "-2", "--format=%gs; %D", "HEAD").lines())
        .containsExactly(
            "edith apply: Update n; HEAD -> topic, tag: v1", "edith apply: Update a.txt;");
  }
}
