package dev.edith.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.process.Cancellation;
import dev.edith.process.Coprocess;
import dev.edith.process.Execution;
import dev.edith.process.TimeLimit;
import dev.edith.sandbox.Sandbox;
import dev.edith.testing.Folder;
import dev.edith.testing.OutsideTmp;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every command here names only files that the test made. */
class ConfinementTest {
  private static final Duration LIMIT = Duration.ofMinutes(1);

  private Folder work;
  private Folder home;
  private RunFolder run;
  private WorkingCopy copy;

  @BeforeEach
  void makeHomeAndProject(@TempDir(factory = OutsideTmp.class) Path temporary) {
    work = Folder.in(temporary).write("draft", "uncommitted\n");
    work.environment.keySet().removeIf(name -> name.matches("(CARGO|GRADLE_USER)_HOME"));
    work.environment.put("PROJECT", work.path.toString());
    home = work.folder("../home");
    home.write(".tool/history", "old\n")
        .write(".m2/repository/a.jar", "")
        .write(".key", "secret\n");
    home.sh("chmod -R go+rX . && chmod 600 .key && mkdir thesis && cd thesis && touch $(seq 40)");
  }

  private void confine(Path... writable) {
    run = RunFolder.open(null, work.environment, false);
    copy = new WorkingCopy(run, work.environment, new Cancellation(), 1);
    copy.layers().copy(work.path, ".", null);
    copy.confine(new Sandbox(true, List.of(writable), 256L << 20));
    assertThat(copy.isConfined()).isTrue();
  }

  @AfterEach
  void close() {
    copy.close();
    run.close();
  }

  private String sh(String script) {
    try (Execution ran = copy.run(script, Map.of(), "", LIMIT)) {
      return ran.out().excerpt() + ran.err().excerpt() + (ran.succeeded() ? "" : "FAILED");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rm \"$PROJECT/draft\"",
        "true > \"$PROJECT/draft\"",
        "echo more >> \"$PROJECT/draft\"",
        "mv \"$PROJECT/draft\" taken",
        "mv draft \"$PROJECT/draft\"",
        "ln -s \"$PROJECT\" node_modules && echo lost > node_modules/draft",
        "ln \"$PROJECT/draft\" hard && echo lost > hard"
      })
  void theProjectStaysAndTheRefusalIsNamed(String script) {
    confine();
    var before = work.snapshot();
    String output = sh(script);
    assertThat(work.snapshot()).isEqualTo(before);
    assertThat(output).endsWith("FAILED");
    assertThat(copy.denied(output)).contains(work.path.resolve("draft"));
  }

  @Test
  void aCoprocessIsConfinedToo() throws IOException {
    confine();
    var script = List.of("sh", "-c", "read x <&3; rm \"$PROJECT/draft\"; echo $? >&4");
    try (Coprocess child = copy.start(script, copy.root(), copy.environment())) {
      child.send("go");
      assertThat(child.receive(TimeLimit.wall(LIMIT))).isEqualTo("1");
    }
    assertThat(work.has("draft")).isTrue();
  }

  @Test
  void itsOwnFilesAndTheUsualDevicesAreOpen() {
    confine();
    assertThat(
            sh(
                "mkdir a && mv draft a/b && mv a \"$TMPDIR\" && echo >/dev/null && echo ok >/dev/stderr"))
        .isEqualTo("ok\n");
  }

  @Test
  void theScratchHomeShowsTheRealOneAndIsReset() throws IOException {
    confine();
    var before = home.snapshot();
    String look = "cd && cat .key .tool/history && ls -A . .tool .config thesis/";
    String fresh = sh(look);
    assertThat(fresh).startsWith("secret\nold\n").doesNotContain("FAILED");
    for (String script :
        List.of(
            "echo new > ~/.tool/history",
            "mkdir ~/.config/app ~/.app && touch ~/.tool/more",
            "rm -r ~/.tool ~/.key && ln -s \"$PROJECT\" ~/.tool",
            "rm -r ~/.config && ln -s \"$PROJECT\" ~/.config",
            "rm -r \"${HOME:?}\"")) {
      assertThat(sh(script)).isEmpty();
      copy.resetHome();
      assertThat(sh(look)).as(script).isEqualTo(fresh);
    }
    assertThat(sh("rm ~/thesis/1")).endsWith("FAILED");
    assertThat(sh("echo > ~/.key")).endsWith("FAILED");
    assertThat(home.snapshot()).isEqualTo(before);
    assertThat(work.snapshot()).containsOnlyKeys("", "draft");
  }

  @Test
  void whatACoprocessWritesIntoACopyInTheHomeIsUndone() throws IOException {
    confine();
    var script = List.of("sh", "-c", "read x <&3; echo new >>~/.tool/history; echo $? >&4");
    try (Coprocess child = copy.start(script, copy.root(), copy.environment())) {
      child.send("go");
      assertThat(child.receive(TimeLimit.wall(LIMIT))).isEqualTo("0");
    }
    copy.resetHome();
    assertThat(sh("cat ~/.tool/history")).isEqualTo("old\n");
  }

  @Test
  void cachesAndOpenedPlacesTakeWritesThatLast() throws IOException {
    confine(home.path.resolve(".tool"));
    assertThat(sh("cd && touch .m2/repository/b.jar .tool/new && mkdir .cache/go-build")).isEmpty();
    copy.resetHome();
    assertThat(home.has(".m2/repository/b.jar") && home.has(".tool/new")).isTrue();
    assertThat(sh("test -d ~/.cache/go-build")).isEmpty();
  }

  @Test
  void aFolderThatAVariableMovesIsMirroredToo() {
    Folder config = work.folder("../elsewhere").write("app/rc", "mine\n").sh("chmod -R go+rX .");
    work.environment.put("XDG_CONFIG_HOME", config.path.toString());
    confine();
    assertThat(sh("cd \"$XDG_CONFIG_HOME\" && cat app/rc && rm -r app")).isEqualTo("mine\n");
    assertThat(config.has("app/rc")).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "E   PermissionError: [Errno 13] Permission denied: '%s'",
        "Error: EACCES: permission denied, open '%s'",
        "java.nio.file.AccessDeniedException: %s",
        "java.io.FileNotFoundException: %s (Permission denied)",
        "    a_test.go:9: open %s: permission denied",
        "/bin/sh: line 1: %s: Operation not permitted",
        "mkdir: cannot create directory ‘%s’: Read-only file system"
      })
  void eachToolsRefusalIsUnderstood(String line) {
    confine();
    Path file = work.path.resolve("my notes/new");
    assertThat(copy.denied("before\n" + line.formatted(file) + "\nafter")).contains(file);
  }

  @Test
  void aRefusalThatIsNotTheSandboxsIsNotBlamedOnIt() {
    confine();
    assertThat(copy.denied("sh: ./draft: Permission denied")).isEmpty();
    assertThat(copy.denied("cannot find " + work.path)).isEmpty();
  }
}
