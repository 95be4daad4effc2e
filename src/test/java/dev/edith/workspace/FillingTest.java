package dev.edith.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code checkout} and {@code copy} bring. */
class FillingTest {
  private static final String LIST =
      "find . -name .git -prune -o ! -type d -print | cut -c3- | LC_ALL=C sort";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Folder.in(temporary).init().write("a", "old\n").commit("First");
    repo.git("tag", "-a", "-m", "One", "v1");
    repo.write("a", "new\n")
        .executable("bin/é x", "true\n")
        .write(".gitignore", "*.log\n")
        .commit("Second");
  }

  @Test
  void theWorkTreeComesAsItStandsWithoutWhatIsIgnored() {
    repo.sh("echo dirty >a; touch untracked x.log forced.log; git add -f forced.log; ln -s a link");
    expect(repo, "checkout:", LIST, ".gitignore a bin/é x forced.log link untracked");
    expect(repo, "checkout:", "test -x bin/* && test -L link && cat a", "dirty");
    expect(repo, "checkout:", "git status --short", "M a A forced.log ?? link ?? untracked");
  }

  @Test
  void ignoreRulesWorkAsInGit() {
    repo.sh(
        "mkdir -p out/deep new/logs new/empty some; git init -q new/inner; touch out/kept out/deep/o"
            + " new/logs/x.log new/n new/inner/i.log some/a.log some/b.log; git add -f out/kept;"
            + " echo /out/ >>.gitignore; echo '!b.log' >some/.gitignore");
    expect(
        repo,
        "checkout:",
        LIST,
        ".gitignore a bin/é x new/inner/i.log new/n out/kept some/.gitignore some/b.log");
  }

  @Test
  void aRevisionAndPathsLimitIt() {
    expect(
        repo,
        "checkout (v1):",
        LIST + "; cat a; git log --format=%s; git status -s",
        "a old First");
    expect(repo, "checkout: bin", LIST, "bin/é x");
    expect(repo.folder("bin"), "checkout:", "cat a", "new");
  }

  @Test
  void historyAndTagsAreThereInALinkedWorktreeToo() {
    repo.git("worktree", "add", "-q", "../linked");
    for (Folder each : List.of(repo, repo.folder("../linked"))) {
      expect(each, "checkout:", "git describe --abbrev=0; git log --format=%s", "v1 Second First");
    }
  }

  @Test
  void aShallowCloneStaysShallow() {
    repo.git("clone", "-q", "--depth=1", "file://" + repo.path, "../shallow");
    expect(repo.folder("../shallow"), "checkout:", "git log --format=%s && git fsck", "Second");
  }

  @Test
  void submodulesComeAlong() {
    repo.folder("../library").init().write("lib", "pinned\n").commit("Library");
    repo.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", "../library", "sub");
    repo.commit("Add it").write("sub/lib", "dirty\n");
    expect(repo, "checkout:", "cat sub/lib; git -C sub log --format=%s", "dirty Library");
    expect(repo, "checkout (HEAD):\nedit* (sub/lib): REPLACE ned BY e", "cat sub/lib", "pine");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          copy: .                         | .gitignore a bin/é x x.log
          copy: a x.log                   | a x.log
          copy: "bin/é x"                 | bin/é x
          copy: bin/é x -> deep/down/tool | deep/down/tool
          copy: *.log                     | x.log
          copy: bin -> d⏎  a -> d         | d/a d/é x
          input (work/bin):⏎copy: .       | é x
          """)
  void copyTakesNamesFoldersAndGlobs(String section, String files) {
    expect(repo.write("x.log", ""), section.replace('⏎', '\n'), LIST, files);
  }

  private static void expect(Folder folder, String filling, String command, String output) {
    String words = "command: { " + command + "; } | tr -s ' \\n' '  ' | sed 's/^ //; s/ $//'; echo";
    folder.write(
        "../t.scenario",
        filling
            + "\n"
            + words
            + "\nstdout/: \\A"
            + Pattern.compile("[.?]").matcher(output).replaceAll("\\\\$0")
            + "$\nstderr:: *\nRUNTEST");
    assertThat(folder.edith("run", "../t.scenario").expect(0).statuses()).isEqualTo("passed");
  }
}
