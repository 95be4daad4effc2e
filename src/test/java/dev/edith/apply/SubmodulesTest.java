package dev.edith.apply;

import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.assertContent;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Diffs that add, move and remove the commits that submodules are pinned to. */
class SubmodulesTest {
  private static final String ONE = "1".repeat(40);
  private static final String TWO = "2".repeat(40);

  /** Each step makes one commit. Between them, a path is everything that it can be. */
  private static final List<String> HISTORY =
      List.of(
          "echo one >a.txt; git add a.txt; pin deep/er/lib " + ONE,
          "pin deep/er/lib " + TWO,
          "drop deep/er/lib; pin lib " + TWO,
          "drop lib; mkdir -p lib/src; echo mine >lib/src/f; git add lib",
          "git rm -qr lib; pin lib " + ONE,
          "drop lib; echo file >lib; git add lib",
          "git rm -q lib; pin lib " + TWO + "; pin in/side " + ONE,
          "drop in/side; ln -s a.txt in; git add in",
          "echo '* text eol=crlf' >.gitattributes; git add .gitattributes; pin lib " + ONE,
          "drop lib");

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
  }

  @ParameterizedTest
  @ValueSource(strings = {"as one series", "one by one", "recorded"})
  void aHistoryIsReplayed(String how) {
    Folder source = repo.folder("../source").init();
    HISTORY.forEach(step -> change(source, step));
    Folder target = repo.folder("../target").init();
    if (how.equals("as one series")) {
      String mbox = source.run("git", "format-patch", "--root", "--stdout", "-M", "HEAD").out();
      assertThat(apply(target, mbox, "--check").expect(0).out()).contains("+Subproject commit 2");
      apply(target, mbox).expect(0);
    } else {
      for (String commit : source.git("rev-list", "--reverse", "HEAD").lines().toList()) {
        var patch =
            how.equals("recorded")
                ? source.edith("record", "--as", "xgit", commit)
                : source.run("git", "format-patch", "-1", "--stdout", commit);
        apply(target, patch.expect(0).out()).expect(0);
        assertThat(target.git("status", "--porcelain")).isEmpty();
      }
    }
    assertThat(target.git("log", "--format=%T")).isEqualTo(source.git("log", "--format=%T"));
    assertThat(target.git("status", "--porcelain") + target.git("clean", "-nd")).isEmpty();
    assertContent(target);
  }

  @Test
  void theFilesOfOneThatIsCheckedOutStay() {
    Folder lib = repo.folder("lib").init().write("f", "theirs\n").commit("Start");
    String first = lib.git("rev-parse", "HEAD");
    String move = diff(repo.commit("Add lib"), "pin lib " + TWO);
    String removal = diff(repo, "git update-index --force-remove lib");
    lib.write("f", "mine\n");
    var before = state(repo);

    assertThat(apply(repo, removal).expect(1).err()).contains("git submodule deinit");
    assertThat(state(repo)).isEqualTo(before);

    assertThat(apply(repo, move).expect(0).err()).contains("git submodule update");
    assertThat(repo.git("rev-parse", "HEAD:lib", ":lib")).isEqualTo(TWO + "\n" + TWO);
    assertThat(lib.git("rev-parse", "HEAD") + lib.read("f")).isEqualTo(first + "mine\n");
  }

  @Test
  void whatCannotBeDoneChangesNothing() {
    String addition = diff(repo, "pin new/lib " + ONE);
    String move = diff(change(repo, "pin lib " + ONE), "pin lib " + TWO);

    refused(move, "--no-commit", "--no-commit");
    refused(move, "--verify", "--verify", "true");
    refused(move.replace("commit " + ONE, "commit " + "3".repeat(40)), "commit " + ONE);
    refused(move.replace("commit " + TWO, "commit 2222222"), "whole id");
    refused(move.replace("commit " + TWO, "commit " + "0".repeat(40)), "whole id");
    refused(move.replace("commit " + TWO, "commit " + "2".repeat(64)), "another hash");
    refused(move.replace("commit " + TWO, "commit " + TWO + "-dirty"), "uncommitted");
    refused(move.replace("/lib", "/a.txt"), "is not a submodule");
    refused(addition.replace("new/lib", "sub"), "already exists");
    refused(addition.replace("new/lib", "lib/inner"), "submodule");
    refused(Repos.xgit(Repos.block("file.delete", "lib", "")), "submodule");
    Repos.hook(repo, "pre-commit", "echo Not today; false");
    refused(addition, "pre-commit");
    repo.git("update-index", "--cacheinfo", "160000," + "3".repeat(40) + ",lib");
    refused(move, "staged");
  }

  @Test
  void aFolderDoesNotGoWhileASubmoduleIsInIt() {
    change(repo, "pin sub/lib " + ONE);
    String delete = Repos.block("file.delete", "sub/c.txt", "");
    refused(Repos.xgit(delete, Repos.block("file.write", "sub", "a file\n")), "is a folder");
  }

  @Test
  void aRepositoryInAFolderDoesNotHinderItsNeighbours() {
    repo.folder("sub/lib").init().write("f", "theirs\n").commit("Start");
    String move = diff(repo.commit("Add lib"), "pin sub/lib " + TWO);
    refused(Repos.xgit(Repos.block("file.delete", "sub", "")), "sub/lib is a submodule");

    apply(repo, move).expect(0);
    String delete = Repos.block("file.delete", "sub/c.txt", "");
    apply(repo, Repos.xgit(delete, Repos.block("file.write", "sub/d.txt", "dee\n"))).expect(0);

    assertThat(repo.git("ls-files", "sub")).isEqualTo("sub/d.txt\nsub/lib");
    assertThat(repo.read("sub/lib/f")).isEqualTo("theirs\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"edit", "lp1", "envelope"})
  void otherNotationsRefuseItByName(String notation) {
    change(change(repo, "pin lib " + ONE), "drop lib");
    for (String commit : List.of("HEAD~1", "HEAD")) {
      assertThat(repo.edith("record", "--as", notation, commit).expect(1).err())
          .contains("lib: ", "submodule");
    }
  }

  private void refused(String patch, String says, String... options) {
    var before = state(repo);
    var outcome = apply(repo, patch, options);
    assertThat(outcome.err()).contains(says);
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(state(repo)).isEqualTo(before);
  }

  private static Folder change(Folder repo, String step) {
    return repo.sh(script(step) + "; git commit -qm Step");
  }

  /** What the step would stage. */
  private static String diff(Folder repo, String step) {
    Folder copy = repo.sh("rm -rf ../copy; cp -RPp . ../copy").folder("../copy");
    return copy.sh(script(step)).git("diff", "--cached") + "\n";
  }

  private static String script(String step) {
    return "pin() { mkdir -p $1; git update-index --add --cacheinfo 160000,$2,$1; };"
        + "drop() { git update-index --force-remove $1; rmdir -p $1; };"
        + step;
  }
}
