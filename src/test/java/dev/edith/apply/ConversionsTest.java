package dev.edith.apply;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Where a blob differs from its file, a diff from Git is about the blob. */
class ConversionsTest {
  private static final String CRLF =
      "echo '*.bat text eol=crlf' >.gitattributes; printf 'a\\r\\nb\\r\\n' >w.bat";
  private static final String STORED =
      "printf 'a\\r\\nb\\r\\n' >c; git add c; git commit -qm c; echo '* text=auto' >.gitattributes";
  private static final String LFS =
      "git lfs install --local; git lfs track '*.bin'; printf 'a\\0' >x.bin";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
  }

  static Stream<Arguments> commits() {
    return Stream.of(
        Arguments.of(CRLF, "printf 'c\\r\\n' >>w.bat; printf 'new\\r\\n' >n.bat; git add -A"),
        Arguments.of(CRLF, "git mv w.bat w.txt"),
        Arguments.of(CRLF, "git rm -q .gitattributes; printf 'a\\nb\\nc\\n' >w.bat; git add -A"),
        Arguments.of(CRLF, "echo '*.bat -text' >.gitattributes; git add --renormalize ."),
        Arguments.of(STORED, "git mv c d"),
        Arguments.of(
            STORED,
            "printf 'x\\r\\n' >n; git update-index --add --cacheinfo 100644,$(git hash-object -w --no-filters n),n"),
        Arguments.of(LFS, "printf 'b\\0' >x.bin; printf 'c\\0' >y.bin; git add -A"),
        Arguments.of(LFS, "git rm -q x.bin"));
  }

  @ParameterizedTest
  @MethodSource("commits")
  void aMailGivesTheTreeAndTheFilesOfAFreshCheckout(String setUp, String change) {
    if (setUp.equals(LFS)) {
      Tools.need("git-lfs");
    }
    repo.sh(setUp).commit("Set up");
    repo.sh(change + "; git commit -qm Change; git format-patch -1 --stdout >../mail");
    String afresh = "git ls-files | xargs rm; git checkout -q .";
    repo.sh(afresh);
    var byGit = state();
    repo.sh("git reset -q --hard HEAD~1; " + afresh).edith("apply", "--check", "../mail").expect(0);
    repo.edith("apply", "../mail").expect(0);
    assertThat(state()).isEqualTo(byGit);
  }

  @Test
  void aMoveKeepsItsBlob() {
    String blob = repo.sh(STORED).commit("Set up").git("rev-parse", "HEAD:c");
    Repos.apply(repo, Repos.xgit(Repos.block("file.move", "c", "to=d\n"))).expect(0);
    assertThat(repo.git("rev-parse", "HEAD:d")).isEqualTo(blob);
  }

  @Test
  void theUsersOwnLineEndsStayWhereGitTakesThemForTheBlobs() {
    repo.sh(
        "git config core.autocrlf input; echo two >>a.txt; git diff >../diff; printf 'one\\r\\n' >a.txt");
    repo.edith("apply", "../diff").expect(0);
    assertThat(repo.read("a.txt")).isEqualTo("one\r\ntwo\r\n");
    assertThat(repo.git("show", "HEAD:a.txt")).isEqualTo("one\ntwo");
  }

  @Test
  void contentThatNeverWentThroughTheFilterDoesSoNow() {
    repo.sh("echo secret >s; git add s; git diff --cached >../diff; git rm -qf s");
    repo.sh("git config filter.up.clean 'tr a-z A-Z'; echo 's filter=up' >.git/info/attributes");
    repo.edith("apply", "../diff").expect(0);
    assertThat(repo.read("s") + repo.git("show", "HEAD:s")).isEqualTo("secret\nSECRET");
  }

  @Test
  void aFilteredFilesClearTextIsNeverStored() {
    repo.executable("rot", "#!/bin/sh\ntr a-z n-za-m\n").write("db.secret", "user\npassword\n");
    repo.sh("git config filter.hide.clean ./rot; git config filter.hide.smudge ./rot");
    repo.write(".gitattributes", "*.secret filter=hide\n").commit("Secret");
    String move = Repos.block("file.move", "db.secret", "to=db.conf\n");
    String copy = "diff --git a/db.secret b/copy\ncopy from db.secret\ncopy to copy\n";
    String unfilter = Repos.block("file.delete", ".gitattributes", "");
    for (String patch :
        List.of(
            Repos.xgit(move, Repos.block("file.append", "db.conf", "more\n")),
            Repos.xgit(unfilter, Repos.block("file.append", "db.secret", "more\n")))) {
      assertThat(Repos.apply(repo, patch).expect(1).err()).contains("without its filter");
    }
    Repos.apply(repo, copy).expect(0);
    Repos.apply(repo, Repos.replace("db.secret", "user", "admin")).expect(0);
    Repos.apply(repo, Repos.xgit(move)).expect(0);
    assertThat(repo.git("show", "HEAD:db.conf")).isEqualTo("nqzva\ncnffjbeq");
    assertThat(repo.git("cat-file", "--batch-all-objects", "--batch")).doesNotContain("password");
  }

  @Test
  void aSeriesStoresNothingOfTheDiffThatItRefuses() {
    repo.sh("echo password >s.log; git add -f s.log; git diff --cached >../2; git rm -qf s.log");
    repo.sh("git prune; git config core.autocrlf input").write("../1", Repos.PATCH);
    assertThat(repo.edith("apply", "../1", "../2").expect(1).err()).contains("ignored");
    assertThat(repo.git("cat-file", "--batch-all-objects", "--batch"))
        .contains("two")
        .doesNotContain("password");
  }

  @Test
  void aCheckoutOfACommitIsGits() {
    repo.sh(STORED + "; echo '*.bat eol=crlf' >>.gitattributes; echo a >w.bat; echo '$Id$' >i");
    repo.sh("echo 'i ident' >>.gitattributes; git config core.autocrlf true").commit("Set up");
    repo.sh("git clone -qc core.autocrlf=true . ../clone");
    String same = "for f in c w.bat i a.txt; do cmp $f " + repo.path + "/../clone/$f || exit; done";
    Repos.apply(repo, Repos.create("n", "x"), "--check", "--verify", same).expect(0);
  }

  private Map<String, String> state() {
    var state = new TreeMap<>(repo.snapshot());
    state.keySet().removeIf(name -> name.matches("\\.git(/.*)?"));
    state.put("<tree>", repo.git("rev-parse", "HEAD^{tree}"));
    return state;
  }
}
