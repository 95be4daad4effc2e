package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.applyWithoutGit;
import static dev.edith.apply.Repos.last;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.git.config.GitConfig;
import dev.edith.git.config.KnownSettings;
import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What edith does not know itself is left to the installed git, and is refused without one. */
class AskGitTest {
  private static final String VERSION_1 = "git config core.repositoryFormatVersion 1; ";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
    Repos.fixDates(repo);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      includeIf "phase:full"   | git config includeIf.phase:full.path ../../home/id
      includeIf "worktree:     | git config includeIf.worktree:/.path ../../home/id
      include.path             | git config include.path '%(prefix)/none'
      core.hookspath           | git config core.hooksPath ':(optional)none'
      core.attributesfile      | git config core.attributesFile '~root/none'
      hook.scan.event          | git config hook.scan.event pre-commit; git config hook.scan.command true
      commit.cleanup           | git config commit.cleanup strip
      attr.tree                | git config attr.tree HEAD
      core.preferSymlinkRefs   | ln -sf refs/heads/main .git/HEAD
      point straight           | git symbolic-ref refs/heads/alias refs/heads/main; git symbolic-ref HEAD refs/heads/alias
      reference-transaction    | mkdir -p .git/hooks; echo >.git/hooks/reference-transaction; chmod +x .git/hooks/*ion
      """)
  void aSetUpThatNeedsGit(String named, String setUp) {
    repo.write("../home/id", "[user]\nname = Other\n").sh(setUp);
    var before = state(repo);
    assertThat(applyWithoutGit(repo, PATCH).expect(3).err())
        .containsIgnoringCase(named)
        .contains("needs git");
    assertThat(state(repo)).isEqualTo(before);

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
    assertThat(applyWithoutGit(repo, PATCH).expect(3).err()).containsIgnoringCase(key);
    assertThat(apply(repo, PATCH).expect(3).err()).containsIgnoringCase(key);
    assertThat(state(repo).toString() + repo.folder(".git/objects").snapshot()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "commit.cleanup",
        "commit.gpgSign",
        "core.autocrlf",
        "core.sharedRepository",
        "core.logAllRefUpdates"
      })
  void anUnknownValueIsRefused(String key) {
    repo.git("config", key, "novel");
    assertThat(apply(repo, PATCH).expect(3).err()).contains(key + " is 'novel'");
    assertThat(repo.read("a.txt")).isEqualTo("one\n");
  }

  @Test
  void filesCanBeEditedWithoutGitWhereOnlyACommitNeedsIt() {
    repo.git("config", "includeIf.worktree:/.path", "none");
    applyWithoutGit(repo, PATCH, "--no-commit").expect(0);
    assertThat(repo.read("a.txt")).isEqualTo("two\n");
  }

  @Test
  void aSettingOfALaterGitIsRefusedUntilItIsWaived() {
    repo.sh("git config commit.notarize true; git config user.nickname typo");
    repo.executable(
        "../later/git",
        "#!/bin/sh\n[ \"$1\" != help ] || echo commit.notarize\nexec "
            + Tools.need("git")
            + " \"$@\"\n");
    repo.environment.merge(
        "PATH", repo.path.resolveSibling("later") + ":", (old, first) -> first + old);
    assertThat(apply(repo, PATCH).expect(3).err())
        .contains("commit.notarize", "edith.ignoreSetting");
    repo.git("config", "edith.ignoreSetting", "commit.Notarize");
    apply(repo, PATCH).expect(0);
  }

  @Test
  void everySettingOfTheInstalledGitIsKnown() {
    String listing =
        repo.git("help", "--config")
            .lines()
            .filter(key -> key.matches("\\w+\\.\\w+"))
            .collect(Collectors.joining("\0"));
    assertThat(listing).contains("core.hooksPath");
    assertThat(KnownSettings.unknownIn(GitConfig.ofListing(listing, Map.of()))).isEmpty();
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
  void aReplacedHeadIsRefusedOnlyIfItsFilesDiffer() {
    repo.write("b.txt", "newer\n").commit("Second").git("replace", "HEAD", "HEAD~");
    assertThat(apply(repo, PATCH).expect(3).err()).contains("refs/replace/");
    repo.sh("git replace -d HEAD; git replace --graft HEAD");
    apply(repo, PATCH).expect(0);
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
    assertThat(applyWithoutGit(linked, PATCH).expect(3).err()).contains("reftable", "needs git");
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
