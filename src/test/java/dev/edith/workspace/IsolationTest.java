package dev.edith.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Running;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing that a scenario does reaches the user's files. */
class IsolationTest {
  private static final String EDIT = "edit (%s):\n  REPLACE mine BY theirs\n";

  private Folder repo;
  private Map<String, String> before;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Folder.in(temporary).init().write("d/f", "mine\n");
    Folder outside = repo.folder("../outside").write("f", "mine\n");
    repo.link("absolute", outside.path + "/f")
        .link("folder", outside.path.toString())
        .link("inside", "d/f");
    repo.commit("Start").git("remote", "add", "origin", repo.path.toString());
    repo.environment.put("USERS", repo.path.toString());
    before = repo.snapshot();
  }

  @AfterEach
  void nothingHasChanged() {
    assertThat(repo.snapshot()).isEqualTo(before);
    assertThat(repo.read("../outside/f")).isEqualTo("mine\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "absolute",
        "folder/f",
        "../../../../work/d/f",
        "USERS/d/f",
        ".git/config",
        "d/../.GIT/x"
      })
  void noPathLeadsOut(String written) {
    String path = written.replace("USERS", repo.path.toString());
    for (String change : List.of(EDIT, "file (%s):: EOF\nx\nEOF\n")) {
      Outcome run = repo.scenario("checkout:\ncommand: true\n" + change.formatted(path) + "pass:");
      assertThat(run.expect(3).all()).contains("the path '");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"d/f -> folder/new", "d/f -> ../../../../work/new", ".git -> x"})
  void noCopyLeadsOut(String line) {
    repo.scenario("checkout:\ncommand: true\ncopy: " + line + "\npass:").expect(3);
  }

  @Test
  void aCopyReplacesALinkInItsWay() {
    String text = "checkout:\ncopy: d -> folder\n  ../t.scenario -> absolute\n";
    repo.scenario(text + "command: test ! -L folder && test ! -L absolute\npass:").expect(0);
  }

  @Test
  void aLinkInsideOrOneThatCopyNamesIsEditedInTheCopy() {
    String one = "checkout:\ncommand: test -L inside && cat d/f\n" + EDIT.formatted("inside");
    String two = "copy: absolute\ncommand: cat absolute\n" + EDIT.formatted("absolute");
    repo.scenario(one + "success: theirs\n" + two + "success: theirs").expect(0);
  }

  @Test
  void aHardLinkIsNotWrittenThrough() {
    String link = "command: ln \"$USERS/d/f\" f\nRUN\ncommand: cat f \"$USERS/d/f\"\n";
    repo.scenario(link + EDIT.formatted("f") + "success: theirs mine").expect(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rm d/f; ln -s \"$USERS/d/f\" d/f", "rm -r d; ln -s \"$USERS/d\" d"})
  void aRevertDoesNotFollowALinkThatTheCommandMade(String swap) {
    String kept = "file (d/f):: EOF\nmine, in the copy\nEOF\n" + EDIT.formatted("d/f");
    repo.scenario(kept + "command: " + swap + "\npass:\ncommand: cat d/f\nsuccess: in the copy")
        .expect(0);
  }

  @Test
  void gitInTheCopyCannotReachTheRepositoryEvenFromAHook() {
    repo.environment.put("GIT_DIR", repo.path + "/.git");
    repo.environment.put("GIT_INDEX_FILE", repo.path + "/.git/index");
    repo.environment.put("GIT_WORK_TREE", repo.path.toString());
    String vandal = "git rm -rq d && git commit -qm Gone && git tag t && git gc -q --prune=now";
    repo.scenario("checkout:\ncommand: " + vandal + " && git remote\nsuccess:: *").expect(0);
  }

  @Test
  void aSandboxInsideTheRepositoryIsNeitherCopiedNorUnderItsGit() {
    String text = "copy: .\ncommand: ! ls -d edith-* && ! git rev-parse\npass:\n";
    repo.scenario(text + "checkout:\ncommand: ! ls -d edith-*\npass:", "-s", ".").expect(0);
  }

  @Test
  void norDoesARunThatIsKilled() {
    String command = "command: grep mine d/f || { touch \"$USERS/../started\"; sleep 600; }\n";
    repo.write("../s", "checkout:\n" + command + EDIT.formatted("d/f") + "mutant:");
    Running edith = repo.startEdith(List.of(), "run", "../s");
    Running.await("the mutant", () -> repo.has("../started"));
    edith.signal("KILL").finish().expect(137);
  }
}
