package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.assertContent;
import static dev.edith.apply.Repos.commits;
import static dev.edith.apply.Repos.create;
import static dev.edith.apply.Repos.last;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** In each set-up, edith's commit has the very id that git gives to a commit of the same files. */
class LikeGitTest {
  private static final String OTHER =
      "printf '[user]\\nname=Other\\nemail=o@example.org\\n' >~/id; ";
  private static final String NO_USER = "git config --remove-section user; " + OTHER;
  private static final String AGAIN = "; git add -A; git commit -qm Set";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
    Repos.fixDates(repo);
  }

  static Stream<Arguments> setUps() {
    String crlf = "; printf 'one\\r\\n' >a.txt";
    String hook = "mkdir h; git config core.hooksPath h; echo h >>.git/info/exclude; ";
    return Stream.of(
        arguments("detached", "git checkout -q --detach"),
        arguments("packed", "git gc -q; git checkout -qb deep/er; git pack-refs --all"),
        arguments("sparse checkout", "git sparse-checkout set none"),
        arguments("sparse index", "git sparse-checkout set --sparse-index none"),
        arguments("split index", "git config core.splitIndex true; echo x >b.txt" + AGAIN),
        arguments("many files", "git config feature.manyFiles true; rm .git/index; git reset -q"),
        arguments("submodule", "git clone -q . m; git submodule -q add ./m m" + AGAIN),
        arguments(
            "no file modes", "git config core.fileMode false; git add --chmod=+x a.txt" + AGAIN),
        arguments("spurious modes", "git config core.fileMode false; chmod +x a.txt"),
        arguments("autocrlf", "git config core.autocrlf true; rm a.txt; git checkout -q ."),
        arguments("autocrlf input", "git config core.autocrlf input" + crlf + AGAIN + " || :"),
        arguments("eol", "echo '*.txt eol=crlf' >.gitattributes" + crlf + AGAIN),
        arguments("text=auto", "echo '* text=auto' >.git/info/attributes" + crlf + AGAIN + " || :"),
        arguments(
            "stored CRLF", ":" + crlf + AGAIN + "; echo '* text=auto' >.gitattributes" + AGAIN),
        arguments(
            "macro",
            "printf '[attr]raw -text\\n* text\\n\"a.txt\" raw\\n' >.gitattributes" + crlf + AGAIN),
        arguments(
            "global attributes",
            "mkdir -p ~/.config/git; echo 'a.* text' >~/.config/git/attributes"
                + crlf
                + AGAIN
                + "||:"),
        arguments(
            "attributes in any case",
            "git config core.ignoreCase true; echo 'A.TXT text' >.gitattributes" + crlf + AGAIN),
        arguments("ident", "echo '* ident' >.gitattributes; echo '$Id: x $' >>a.txt" + AGAIN),
        arguments(
            "clean filter",
            "git config filter.up.clean 'tr a-z A-Z; echo %f'; echo 'a.txt filter=up' >.gitattributes;"
                + " git add --renormalize ."
                + AGAIN),
        arguments(
            "encoding",
            "echo 'a.txt working-tree-encoding=ISO-8859-1' >.gitattributes; printf '\\351\\n' >>a.txt"
                + AGAIN),
        arguments("home", NO_USER + "cp ~/id ~/.gitconfig"),
        arguments("XDG", NO_USER + "mkdir -p ~/.config/git; cp ~/id ~/.config/git/config"),
        arguments("includeIf gitdir", OTHER + "git config 'includeIf.gitdir/i:WORK/.path' '~/id'"),
        arguments(
            "includeIf onbranch", OTHER + "git config 'includeIf.onbranch:ma*.path' ../../home/id"),
        arguments("includeIf not", OTHER + "git config \"includeIf.gitdir:$PWD/sub/.path\" '~/id'"),
        arguments(
            "includeIf url",
            OTHER
                + "git config 'includeIf.hasconfig:remote.*.url:https://example.org/**.path' '~/id';"
                + " git remote add origin https://example.org/a/b"),
        arguments(
            "author.name", "git config author.name Writer; git config committer.email c@x.org"),
        arguments(
            "config.worktree",
            OTHER + "git config extensions.worktreeConfig true; cp ~/id .git/config.worktree"),
        arguments(
            "message hooks",
            hook
                + "echo 'echo \"$2 $GIT_AUTHOR_NAME \" >>$1' >h/prepare-commit-msg;"
                + " echo 'echo \"# id\" >>$1' >h/commit-msg; chmod +x h/*"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("setUps")
  void inEachSetUp(String name, String setUp) {
    repo.sh(setUp);
    assertSameAsGit(() -> apply(repo, PATCH, "-m", "Two"));
  }

  @Test
  void identityFromTheEnvironment() {
    repo.sh(NO_USER);
    repo.environment.put("GIT_CONFIG_GLOBAL", repo.environment.get("HOME") + "/id");
    repo.environment.put("GIT_CONFIG_COUNT", "1");
    repo.environment.put("GIT_CONFIG_KEY_0", "User.Email");
    repo.environment.put("GIT_CONFIG_VALUE_0", "counted@example.org");
    repo.environment.put("GIT_CONFIG_PARAMETERS", "'author.email'='it'\\''s@example.org'");
    repo.environment.put("GIT_AUTHOR_NAME", "An <Author>\nparent");
    repo.environment.put("GIT_AUTHOR_DATE", "Thu, 07 Apr 2005 22:13:13 +0200");
    assertSameAsGit(() -> apply(repo, PATCH, "-m", "Two"));
    assertThat(last(repo, "%ae %cn %ce")).isEqualTo("it's@example.org Other counted@example.org");
  }

  @Test
  void withoutAnIdentityOrAHomeTheAuthorCommitsOrNobodyDoes() {
    repo.git("config", "--remove-section", "user");
    repo.git("config", "user.useConfigOnly", "true");
    repo.environment.remove("HOME");
    var before = state(repo);
    assertThat(apply(repo, PATCH).expect(3).err()).contains("identity");
    apply(repo, PATCH, "--check").expect(3);
    assertThat(state(repo)).isEqualTo(before);

    apply(repo, "author: Bot <bot@example.org>\n" + PATCH).expect(0);
    assertThat(last(repo, "%an %cn %ce")).isEqualTo("Bot Bot bot@example.org");
  }

  @Test
  void linkedWorktreesAndShallowClones() {
    Folder main = repo.commit("Second");
    main.sh("git worktree add -q ../linked; git clone -q --depth 1 file://$PWD ../shallow");
    for (String name : new String[] {"../linked", "../shallow"}) {
      repo = main.folder(name);
      repo.sh("git config user.name A; git config user.email a@example.org");
      assertSameAsGit(() -> apply(repo, PATCH, "-m", "Two"));
    }
    assertThat(commits(main)).isEqualTo(2);
    assertThat(main.git("status", "--porcelain")).isEmpty();
  }

  @Test
  void anUnbornBranch() {
    repo = repo.folder("../fresh").init().write("mine", "x\n");
    repo.git("add", "mine");
    apply(repo, create("a/b", "x")).expect(0);
    assertThat(repo.git("log", "--format=%P", "--name-only")).isEqualTo("a/b");
    assertThat(repo.git("status", "--porcelain")).isEqualTo("A  mine");
    assertContent(repo, "a/b");
  }

  @Test
  void attributesThatThePatchBringsApplyToIt() {
    String patch =
        Repos.xgit(
            Repos.block("file.write", "sub/.gitattributes", "c.txt eol=crlf\n"),
            Repos.block("file.eol", "sub/c.txt", "style=crlf\n"));
    apply(repo, patch).expect(0);
    assertThat(repo.git("ls-files", "--eol", "sub/c.txt")).containsPattern("i/lf +w/crlf");
  }

  @Test
  void anEncodingIsHonouredOrRefused() {
    repo.write(".gitattributes", "*.u working-tree-encoding=UTF-16\n").commit("Attributes");
    assertThat(apply(repo, create("x.u", "odd")).expect(1).err()).contains("BOM is required");
    apply(repo, Repos.xgit(Repos.block("file.binary", "x.u", "//7pAAoA\n"))).expect(0);
    assertThat(repo.git("cat-file", "blob", "HEAD:x.u")).isEqualTo("é");
    assertThat(repo.git("status", "--porcelain")).isEmpty();
  }

  @Test
  void aFailingFilterOrSafeCrlfRefuses() {
    repo.sh("echo 'n filter=f' >.git/info/attributes; git config filter.f.clean 'exit 1'");
    repo.sh("git config core.autocrlf true; git config core.safecrlf true");
    var before = state(repo);
    assertThat(apply(repo, create("n", "x")).expect(3).err()).contains("filter 'f' failed");
    assertThat(apply(repo, PATCH).expect(1).err()).contains("LF would be replaced");
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void largeFileStorage() {
    Tools.need("git-lfs");
    repo.write("a.txt", "one\n" + "filler\n".repeat(20_000));
    repo.sh("git lfs install --local; git lfs track a.txt" + AGAIN);
    var before = repo.snapshot();
    apply(repo, PATCH, "--check").expect(0);
    assertThat(repo.snapshot()).isEqualTo(before);

    assertSameAsGit(() -> apply(repo, PATCH, "-m", "Two"));

    assertThat(repo.git("cat-file", "blob", "HEAD:a.txt")).contains("oid sha256:");
    apply(repo, Repos.xgit(Repos.block("git.revert", "", "ref=HEAD\n"))).expect(0);
    assertThat(repo.read("a.txt")).startsWith("one\nfiller\n");
  }

  @Test
  void signingWithSsh() {
    Tools.need("ssh-keygen");
    repo.sh("git config commit.gpgSign true; git config gpg.format ssh");
    repo.sh("git config user.signingKey '~/key'");
    var before = state(repo);
    assertThat(apply(repo, PATCH).expect(3).err()).contains("signing failed");
    assertThat(state(repo)).isEqualTo(before);

    // Ed25519 signatures are deterministic.
    repo.sh("ssh-keygen -q -t ed25519 -N '' -f ~/key; git config user.signingKey ~/key");
    assertSameAsGit(() -> apply(repo, PATCH, "-m", "Two"));
    assertThat(repo.git("cat-file", "commit", "HEAD")).contains("gpgsig -----BEGIN SSH");
  }

  @Test
  void signingWithGpg() {
    Tools.need("gpg");
    try {
      repo.sh(
          "gpg -q --batch --passphrase '' --quick-gen-key 'Local User <local@example.org>' ed25519");
      repo.sh("git config commit.gpgSign true; git config tag.gpgSign true");
      String patch =
          Repos.xgit(
              Repos.block("file.write", "n", "x\n"), Repos.block("git.tag", "", "name=v1\n"));
      apply(repo, patch).expect(0);
      repo.git("verify-commit", "HEAD");
      repo.git("verify-tag", "v1");
    } finally {
      repo.run("gpgconf", "--kill", "gpg-agent");
    }
  }

  @Test
  void sha256() {
    repo = repo.folder("../wide");
    repo.git("init", "-q", "--object-format=sha256");
    repo.init().write("a.txt", "one\n").write("d/e", "e\n").commit("Start");
    assertSameAsGit(() -> apply(repo, PATCH, "-m", "Two"));
  }

  @Test
  void aPartialCloneFetchesOnlyWhatARevertNeeds() {
    repo.write("b.txt", "newer\n").commit("Newer").git("config", "uploadpack.allowFilter", "true");
    repo.sh("git clone -q --filter=blob:none file://$PWD ../partial");
    repo = repo.folder("../partial");
    repo.sh("git config user.name A; git config user.email a@example.org");
    repo.environment.remove("GIT_NO_LAZY_FETCH");
    String revert = Repos.xgit(Repos.block("git.revert", "", "ref=HEAD~\n"));
    assertSameAsGit(() -> apply(repo, PATCH, "-m", "Two"));
    apply(repo, revert).expect(0);
    assertThat(repo.read("b.txt")).isEqualTo("bee\n");
  }

  @Test
  void variablesLeadWhereTheyLeadGit() {
    Folder outside = repo.folder("../outside").write("a.txt", "one\n");
    repo.environment.put("GIT_DIR", repo.path + "/.git");
    apply(repo.folder("sub"), create("n", "x")).expect(0);
    repo.sh("cp .git/index ../other-index; mkdir ../objects");
    repo.environment.put("GIT_WORK_TREE", repo.path.toString());
    repo.environment.put("GIT_INDEX_FILE", repo.path + "/../other-index");
    repo.environment.put("GIT_OBJECT_DIRECTORY", repo.path + "/../objects");
    repo.environment.put("GIT_ALTERNATE_OBJECT_DIRECTORIES", repo.path + "/.git/objects");
    var before = repo.folder(".git/objects").snapshot();
    assertSameAsGit(() -> apply(outside, PATCH, "-m", "Two"));
    assertThat(repo.folder(".git/objects").snapshot()).isEqualTo(before);
    repo.environment.remove("GIT_INDEX_FILE");
    assertThat(repo.git("show", ":a.txt", "HEAD:a.txt", "HEAD:n")).isEqualTo("one\ntwo\nx");
    assertThat(outside.read("a.txt")).isEqualTo("one\n");
  }

  @Test
  void theConfigurationMayPutTheWorkTreeElsewhere() {
    Folder elsewhere = repo.folder("../elsewhere").write("a.txt", "one\n");
    repo.git("config", "core.worktree", elsewhere.path.toString());
    apply(repo, PATCH).expect(0);
    assertThat(repo.read("a.txt") + elsewhere.read("a.txt") + repo.git("show", "HEAD:a.txt"))
        .isEqualTo("one\ntwo\ntwo");
  }

  /** Takes edith's commit back, and has git commit the file that edith wrote. */
  private void assertSameAsGit(Supplier<Outcome> edith) {
    String parent = repo.git("rev-parse", "HEAD");
    edith.get().expect(0);
    assertContent(repo, "a.txt");
    String ours = repo.git("rev-parse", "HEAD");
    assertThat(repo.git("status", "--porcelain")).isEmpty();

    repo.sh("git reset -q " + parent + "; git add a.txt; git commit -qm Two");

    assertThat(repo.git("cat-file", "commit", ours))
        .isEqualTo(repo.git("cat-file", "commit", "HEAD"));
  }
}
