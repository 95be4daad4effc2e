package dev.edith.apply;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options that change how a patch is read, and what a patch learns from its repository. */
class ReadingOptionsTest {
  private static final String TWELVE = "1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n12\n";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo =
        Folder.in(temporary)
            .init()
            .write("f", TWELVE)
            .write("pkg/conf.ini", "v=1\n")
            .commit("Start");
  }

  @Test
  void reverseUndoesASeriesOfEveryKindOfChange() {
    String start = repo.git("rev-parse", "HEAD^{tree}");
    repo.sh(
            "git mv pkg/conf.ini conf; printf '1\\r\\n2' >f; chmod +x f; printf '\\0a' >bin; ln -s f link")
        .commit("One");
    repo.sh("printf '\\0b' >bin; git rm -q conf").commit("Two");
    repo.sh("git format-patch -2 --stdout >../p").edith("apply", "--reverse", "../p").expect(0);
    assertThat(repo.git("rev-parse", "HEAD^{tree}")).isEqualTo(start);
    assertThat(repo.git("log", "-2", "--format=%s").lines())
        .containsExactly("Revert \"One\"", "Revert \"Two\"");
    assertThat(repo.edithWithInput(Repos.create("n", "x"), "apply", "-R", "-").expect(2).err())
        .contains("cannot undo");
  }

  @Test
  void threeWayMergesASeriesAndRefusesAConflict() {
    repo.write("f", TWELVE.replace("6", "six")).commit("Six");
    repo.write("f", TWELVE.replace("6", "SIX")).commit("Louder");
    repo.sh("git format-patch -2 --stdout >../p; git reset -q --hard HEAD~2");
    // The blob between the two patches is not in the repository of whoever receives them.
    repo.sh("git reflog expire --expire=now --all; rm .git/ORIG_HEAD; git prune");
    repo.write("f", TWELVE.replace("6", "sechs")).commit("Conflict");
    assertThat(repo.edith("apply", "--3way", "../p").expect(1).err()).contains("conflicts");
    repo.write("f", TWELVE.replace("4", "four")).commit("Drift");
    repo.edith("apply", "../p").expect(1);
    repo.edith("apply", "--3way", "../p").expect(0);
    assertThat(repo.read("f")).isEqualTo(TWELVE.replace("4", "four").replace("6", "SIX"));
  }

  @ParameterizedTest
  @CsvSource({
    "'--- x/y/pkg/conf.ini\n+++ x/y/pkg/conf.ini', -p2",
    "'diff --git a/y/conf.ini b/y/conf.ini\n--- a/y/conf.ini\n+++ b/y/conf.ini', -p2 --directory=pkg",
    "'diff --git pkg/conf.ini pkg/conf.ini\n--- pkg/conf.ini\n+++ pkg/conf.ini', -p0",
    "'--- a/conf.ini\n+++ b/conf.ini', --directory=pkg/"
  })
  void pathsAreThoseOfGitApply(String header, String options) {
    repo.write("../p", header + "\n@@ -1 +1 @@\n-v=1\n+v=2\n");
    repo.git(("apply --check ../p " + options).split(" "));
    repo.edith(("apply ../p " + options).split(" ")).expect(0);
    assertThat(repo.read("pkg/conf.ini")).isEqualTo("v=2\n");
  }

  @Test
  void anAbsolutePathMustBeInsideTheRepository() {
    repo.link("../alias", repo.path.toString()).write("../conf.ini", "v=1\n");
    repo.edithWithInput(block(repo.path.resolveSibling("alias") + "/pkg/conf.ini"), "apply", "-")
        .expect(0);
    repo.edithWithInput(block(repo.path + "/../conf.ini"), "apply", "-").expect(1);
    repo.edithWithInput(block(repo.path.resolveSibling("conf.ini").toString()), "apply", "-")
        .expect(1);
    assertThat(repo.read("pkg/conf.ini") + repo.read("../conf.ini")).isEqualTo("v=2\nv=1\n");
  }

  @ParameterizedTest
  @CsvSource({"conf.ini", "src/pkg/conf.ini", "pkg/confg.ini", "pkg/Conf.ini"})
  void aMissingFileGetsTheNearestPath(String path) {
    assertThat(repo.edithWithInput(block(path), "apply", "-").expect(1).err())
        .contains("Did you mean pkg/conf.ini?");
  }

  @Test
  void aPathThatAlsoFitsFromTheCurrentFolderIsRefused() {
    repo.write("conf.ini", "v=1\n").commit("Twin");
    assertThat(
            repo.folder("pkg")
                .edithWithInput(block("conf.ini"), "apply", "--check", "-")
                .expect(1)
                .err())
        .contains("both conf.ini and pkg/conf.ini");
    repo.write("pkg/conf.ini", "other\n").commit("No twin");
    assertThat(repo.folder("pkg").edithWithInput(block("conf.ini"), "apply", "-").expect(0).err())
        .isEmpty();
  }

  @Test
  void anIndexLineShowsThatARemovalIsIn() {
    repo.write("f", "x\n".repeat(20)).commit("Alike");
    repo.write("f", "x\n".repeat(19)).commit("One fewer");
    repo.sh("git format-patch -1 --stdout >../p");
    assertThat(repo.edith("apply", "--format=json", "../p").expect(1).out())
        .contains("\"alreadyApplied\": true");
  }

  @Test
  void aSeriesThatGitAmBeganIsResumed() {
    for (String word : List.of("six", "SIX", "6!")) {
      repo.write("f", TWELVE.replace("6", word)).commit("Say " + word);
    }
    repo.sh("git format-patch -3 --stdout >../p; git reset -q --hard HEAD~");
    repo.edith("apply", "--skip-applied", "../p").expect(0);
    assertThat(repo.git("log", "--format=%s").lines())
        .containsExactly("Say 6!", "Say SIX", "Say six", "Start");
  }

  @ParameterizedTest
  @CsvSource({"'author: nobody'", "'From: nobody\nDate: soon\nSubject: s'"})
  void authorAndDateMatterOnlyToACommit(String header) {
    repo.write(
        "../p", header + "\n\n--- a/pkg/conf.ini\n+++ b/pkg/conf.ini\n@@ -1 +1 @@\n-v=1\n+v=2\n");
    repo.edith("apply", "../p").expect(2);
    repo.edith("apply", "--no-commit", "../p").expect(0);
    assertThat(repo.read("pkg/conf.ini")).isEqualTo("v=2\n");
  }

  @Test
  void aDiffThatAMessageQuotesIsNotApplied() {
    String quoted = "--- a/pkg/conf.ini\n+++ b/pkg/conf.ini\n@@ -1 +1 @@\n-v=1\n+v=2";
    for (String style : List.of("", "diff --git a/pkg/conf.ini b/pkg/conf.ini\n")) {
      repo.write("f", "new\n").commit("Fix\n\nTo see it, try:\n\n" + style + quoted);
      repo.sh("git format-patch -1 --no-stat --stdout >../p; git reset -q --hard HEAD~");
      repo.edith("apply", "--check", "../p").expect(style.isEmpty() ? 0 : 2);
      assertThat(repo.edith("apply", "--check", "../p").out()).doesNotContain("v=2");
    }
  }

  @Test
  void anMboxrdAndAPastedMailGiveTheirOwnMessages() {
    String inner =
        "From: A <a@example.org>\nSubject: [PATCH] Inner\n\n>From here\n>>From there\n---\n--- /dev/null\n+++ b/%s\n@@ -0,0 +1 @@\n+x\n";
    repo.edithWithInput(
            "From mboxrd@z Thu Jan  1 00:00:00 1970\n" + inner.formatted("m"), "apply", "-")
        .expect(0);
    assertThat(repo.git("log", "-1", "--format=%b").strip()).isEqualTo("From here\n>From there");
    String outer = "From: B <b@example.org>\nSubject: Look\n\nFrom 0123 Mon Sep 17 00:00:00 2001\n";
    repo.edithWithInput(outer + inner.formatted("n"), "apply", "-").expect(0);
    assertThat(repo.git("log", "-1", "--format=%an: %s").strip()).isEqualTo("A: Inner");
  }

  @Test
  void xgitTakesARefAsItsBody() {
    repo.write("f", "new\n").commit("Second");
    String blocks =
        "=== git.revert: \"\" ===\nno_commit=true\n\nHEAD\n=== end ===\n"
            + "=== git.tag: \"\" ===\nname=v1\nannotate=true\n=== end ===\n=== PATCH EOF ===\n";
    repo.edithWithInput(blocks, "apply", "-").expect(0);
    assertThat(repo.read("f") + repo.git("cat-file", "-t", "v1").strip()).isEqualTo(TWELVE + "tag");
  }

  private static String block(String path) {
    return path + "\n<<<<<<< SEARCH\nv=1\n=======\nv=2\n>>>>>>> REPLACE\n";
  }
}
