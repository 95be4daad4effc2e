package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.assertContent;
import static dev.edith.apply.Repos.block;
import static dev.edith.apply.Repos.commits;
import static dev.edith.apply.Repos.create;
import static dev.edith.apply.Repos.last;
import static dev.edith.apply.Repos.mode;
import static dev.edith.apply.Repos.replace;
import static dev.edith.apply.Repos.state;
import static dev.edith.apply.Repos.xgit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApplyTest {
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.simple(temporary);
  }

  @Test
  void commitsFromASubfolderWithPathsFromTheTopAndLogsIt() {
    var outcome = apply(repo.folder("sub"), PATCH).expect(0);

    assertThat(repo.read("a.txt")).isEqualTo("two\n");
    assertThat(last(repo, "%s|%an <%ae>")).isEqualTo("Update a.txt|Local User <local@example.org>");
    assertThat(outcome.out()).contains("a.txt:1 (+1/-1)", "committed " + last(repo, "%h"));
    assertThat(repo.read(".git/edith/patch.log")).contains("a.txt:1 (+1/-1)", last(repo, "%H"));
    assertThat(repo.git("reflog", "-1", "main")).endsWith("edith apply: Update a.txt");
    assertThat(repo.git("reflog", "-1", "HEAD")).endsWith("edith apply: Update a.txt");
    assertContent(repo, "a.txt");
    repo.write("../next.diff", "--- a/a.txt\n+++ b/a.txt\n@@ -1 +1 @@\n-two\n+three\n");
    repo.git("apply", "--index", "../next.diff");
  }

  @Test
  void optionsOverrideTheHeaderAndTheMessageKeepsItsHashLines() {
    String patch = "commitmsg: Own\nauthor: Own <own@example.org>\n" + PATCH;
    String[] options = {
      "-m",
      "Subject  ",
      "-m",
      "#12 is mended\n\n\n",
      "--author",
      "Bot <bot@example.org>",
      "--signoff"
    };
    apply(repo, patch, options).expect(0);

    // As under git, the sign-off goes above closing lines that look like comments.
    assertThat(last(repo, "%an|%cn|%B"))
        .isEqualTo(
            "Bot|Local User|Subject\n\nSigned-off-by: Local User <local@example.org>\n\n#12 is mended");
  }

  @Test
  void aSignOffJoinsTrailersAndIsNotRepeated() {
    String own = "Signed-off-by: Local User <local@example.org>";
    apply(repo, PATCH, "--signoff", "-m", "fix: a\n\nFixes: 12").expect(0);
    assertThat(last(repo, "%B")).isEqualTo("fix: a\n\nFixes: 12\n" + own);
    apply(repo, create("n", "n"), "--signoff", "-m", "B\n\n" + own).expect(0);
    assertThat(last(repo, "%B")).isEqualTo("B\n\n" + own);
    apply(repo, create("m", "m"), "--signoff", "-m", "fix: c").expect(0);
    assertThat(last(repo, "%B")).isEqualTo("fix: c\n\n" + own);
  }

  @Test
  void aPatchThatChangesNothingSaysSo() {
    assertThat(apply(repo, replace("a.txt", "one", "one")).expect(0).out()).contains("no change");
    assertThat(commits(repo)).isEqualTo(1);
  }

  @Test
  void aCheckTriesASeriesInMemoryAndWritesNothingAtAll() {
    repo.write("../1", PATCH).write("../2", replace("a.txt", "two", "three"));
    var before = repo.folder("..").snapshot();

    var outcome = repo.edith("apply", "--check", "../1", "../2").expect(0);

    assertThat(repo.folder("..").snapshot()).isEqualTo(before);
    assertThat(outcome.out()).startsWith("diff --git").contains("+two\n").endsWith("+three\n");
    repo.write("../shown", outcome.out()).git("apply", "../shown");
    assertThat(repo.read("a.txt")).isEqualTo("three\n");
    assertThat(apply(repo, replace("a.txt", "three", "x"), "--check").expect(1).err())
        .contains("a.txt has uncommitted changes");
  }

  @Test
  void aSeriesKeepsTheCommitsBeforeTheOneThatFails() {
    repo.write("../1", PATCH).write("../2", replace("a.txt", "two", "three"));
    repo.write("../3", replace("a.txt", "absent", "x")).write("../4", create("n", "n"));

    var outcome = repo.edith("apply", "../1", "../2", "../3", "../4").expect(1);

    assertThat(outcome.err()).contains("stopped at patch 3 of 4 (../3)");
    assertThat(repo.git("show", "HEAD~:a.txt", "HEAD:a.txt")).isEqualTo("two\nthree");
    assertThat(repo.git("reflog", "--format=%H")).isEqualTo(repo.git("log", "--format=%H"));
    assertThat(repo.git("status", "--porcelain")).isEmpty();
  }

  @Test
  void everyPatchIsParsedBeforeTheFirstIsApplied() {
    repo.write("../1", PATCH).write("../cut", "LP1\nF a.txt\nR\none\n");
    var before = repo.snapshot();
    repo.edith("apply", "../1", "../absent", "../cut").expect(2);
    repo.edith("apply", "../1", "../absent").expect(3);
    assertThat(repo.snapshot()).isEqualTo(before);
  }

  @Test
  void withoutACommitItEditsDirtyFilesAndLeavesTheIndex() {
    repo.write("a.txt", "one\nmine\n");
    String index = repo.read(".git/index");
    apply(repo, PATCH, "--no-commit").expect(0);
    assertThat(repo.read("a.txt")).isEqualTo("two\nmine\n");
    assertThat(repo.read(".git/index")).isEqualTo(index);
    assertThat(commits(repo)).isEqualTo(1);
  }

  @Test
  void outsideARepositoryItOnlyEdits() {
    Folder plain = repo.folder("../plain").write("a.txt", "one\n");
    assertThat(apply(plain, PATCH).expect(3).err()).contains("--no-commit");
    apply(plain, PATCH, "--no-commit").expect(0);
    assertThat(plain.snapshot()).containsOnlyKeys("", "a.txt");
    assertThat(plain.read("a.txt")).isEqualTo("two\n");
  }

  @Test
  void modesAreKeptAndHardLinksAreNotWrittenThrough() {
    repo.sh("chmod 640 a.txt b.txt; ln a.txt ../other");
    apply(repo, PATCH).expect(0);
    apply(repo, xgit(block("file.move", "b.txt", "to=d/b.txt\n"))).expect(0);
    assertThat(mode(repo, "a.txt") + " " + mode(repo, "d/b.txt")).isEqualTo("640 640");
    assertThat(repo.read("../other")).isEqualTo("one\n");
  }

  @Test
  void aModeThatGitDoesNotRecordMakesNoCommit() {
    apply(repo, xgit(block("file.chmod", "a.txt", "mode=600\n"))).expect(0);
    assertThat(mode(repo, "a.txt")).isEqualTo("600");
    assertThat(commits(repo)).isEqualTo(1);
    assertContent(repo, "a.txt");
  }

  @Test
  void aFileAndAFolderCanTakeEachOthersPlace() {
    repo.folder("sub/empty");
    String patch =
        xgit(
            block("file.delete", "a.txt", ""),
            block("file.write", "a.txt/inner", "in\n"),
            block("file.delete", "sub", ""),
            block("file.write", "sub", "flat\n"));
    apply(repo, patch).expect(0);
    assertThat(repo.git("ls-files")).isEqualTo(".gitignore\na.txt/inner\nb.txt\nsub");
    assertThat(repo.git("status", "--porcelain")).isEmpty();
    assertContent(repo, "sub", "a.txt/inner");

    apply(repo, xgit(block("file.delete", "a.txt/inner", ""))).expect(0);
    assertThat(repo.has("a.txt")).isFalse();
  }

  @Test
  void aLinkKeepsTheSpellingOfItsTarget() {
    String patch =
        "diff --git a/l b/l\nnew file mode 120000\n--- /dev/null\n+++ b/l\n@@ -0,0 +1 @@\n"
            + "+sub/\n\\ No newline at end of file\n";
    apply(repo, patch).expect(0);
    assertThat(repo.run("readlink", "l").out()).isEqualTo("sub/\n");
    apply(repo, xgit(block("file.move", "l", "to=m\n"))).expect(0);
    assertThat(repo.git("status", "--porcelain")).isEmpty();
  }

  @Test
  void aMailboxGivesTheCommitsThatGitAmMakes() {
    Repos.fixDates(repo);
    repo.environment.put("GIT_AUTHOR_NAME", "Zoë Mailer");
    repo.sh("git checkout -qb topic; echo 2 >a.txt; git commit -qam Two -m '# kept'");
    repo.sh("git mv b.txt sub; git commit -qm Move --date='2001-02-03 04:05:06 +0530'");
    repo.sh("git format-patch --stdout main >../box; git checkout -q main");
    repo.environment.remove("GIT_AUTHOR_NAME");

    repo.edith("apply", "../box").expect(0);

    assertThat(repo.git("rev-parse", "main")).isEqualTo(repo.git("rev-parse", "topic"));
  }

  @Test
  void aFileOfRepositoriesSelectsOneForEachPatch() {
    Folder other = repo.folder("../other one").init().write("a.txt", "one\n").commit("Start");
    Folder outside = repo.folder("../home");
    outside.write(
        "repos", "# known\nfirst ../work\nsecond = ../other one # too\ndefault = first\n");
    outside.write("1", "repo: second\n" + PATCH).write("2", create("n", "n"));
    outside.write("3", "repo: secnod\n" + PATCH);

    assertThat(outside.edith("apply", "--repos", "repos", "2", "3").expect(2).err())
        .contains("Did you mean second?");
    assertThat(commits(repo)).isEqualTo(1);
    outside.edith("apply", "--repos", "repos", "1", "2").expect(0);

    assertThat(other.git("show", "HEAD:a.txt") + repo.git("show", "HEAD:n")).isEqualTo("twon");
  }

  @Test
  void aNameUnlikeTheFolderAndTheRemotesIsRefused() {
    repo.git("remote", "add", "origin", "git@example.org:team/garden.git");
    for (String name : new String[] {"work", "garden", "team/garden"}) {
      assertThat(apply(repo, "repo: " + name + "\n" + PATCH, "--check").expect(0).err())
          .doesNotContain("warning");
    }
    assertThat(apply(repo, "repo: den\n" + PATCH).expect(1).err()).contains("'den'");
  }

  @Test
  void jsonDescribesEveryOutcome() {
    repo.write("b.txt", "x\nx\n").commit("Twice");
    String ambiguous = apply(repo, replace("b.txt", "x", "y"), "--format", "json").expect(1).out();
    assertThat(ambiguous.replaceAll("\\s", ""))
        .startsWith("{\"ok\":false,")
        .contains("\"kind\":\"ambiguous\"", "\"file\":\"b.txt\"", "\"candidates\":[1,2]")
        .containsPattern("\"patch\":\"<stdin>\",\"line\":\\d");
    assertThat(apply(repo, "prose", "--format", "json").expect(2).out()).contains("\"syntax\"");
    assertThat(repo.edith("apply", "--format=json", "nil").expect(3).out())
        .contains("\"missing_input\"");

    String done = apply(repo, PATCH, "--format", "json", "-m", "\"Q\"\033").expect(0).out();
    assertThat(done.replaceAll("\\s", ""))
        .contains("\"id\":\"" + last(repo, "%H") + "\",\"subject\":\"\\\"Q\\\"\\u001B\"")
        .endsWith("\"warnings\":[],\"errors\":[],\"error\":null}");
  }

  @Test
  void wrongUsageChangesNothing() {
    var before = state(repo);
    apply(repo, PATCH, "--author", "Bot <a@example.org>\nparent 0").expect(2);
    apply(repo, PATCH, "-m", " ").expect(2);
    apply(repo, PATCH, "--with", "x").expect(2);
    apply(repo, PATCH, "--no-commit", "--push").expect(2);
    apply(repo, PATCH, "--format", "xml").expect(2);
    apply(repo, PATCH, "-").expect(2);
    apply(repo, PATCH, "-C", "absent").expect(3);
    assertThat(state(repo)).isEqualTo(before);
  }
}
