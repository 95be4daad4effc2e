package dev.edith.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Running;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands under control: time limits, signals, background children and floods. */
class CommandsTest {
  /** Leaves an orphan and a process in a session of its own, and then waits. */
  private static final String SPAWNS =
      """
      command:: EOF
          (sleep 600 & echo $! >>"$OUT/pids")
          if command -v setsid; then setsid sleep 600 & echo $! >>"$OUT/pids"; fi
          echo $$ >>"$OUT/pids"; touch "$OUT/started"
          trap '' TERM; sleep 600
      EOF
      """;

  private Folder work;

  @BeforeEach
  void start(@TempDir Path temporary) {
    work = Folder.in(temporary);
    work.environment.put("OUT", work.path.toString());
  }

  @Test
  void aTimeOutEndsEveryDescendantAndFailsOnlyThatTest() {
    String next =
        "command: for p in $(cat \"$OUT/pids\"); do cat /proc/$p/stat; done | grep -v ' Z '\n";
    Outcome run =
        work.scenario(
            "timeout: 1s\n" + SPAWNS + "failure: a *\ntimeout: 1m\n" + next + "failure: b *");
    assertThat(run.expect(1).statuses()).isEqualTo("failed passed");
    assertThat(run.out()).contains("timed out after 1s");
    Running.awaitEnd(work.read("pids"));
  }

  @Test
  void theLimitOfTheScenarioGoesBeforeTheFlag() {
    String text = "command: sleep 0.5\npass: a\ntimeout: 1m\npass: b";
    assertThat(work.scenario(text, "--timeout", "50ms").statuses()).isEqualTo("failed passed");
  }

  @ParameterizedTest
  @CsvSource({"INT, 130", "TERM, 143"})
  void aSignalEndsTheCommandRemovesTheCopyAndReportsSoFar(String signal, int code) {
    // A job that a script starts with & ignores SIGINT, and so do all its children.
    assumeTrue(work.run("sh", "-c", "kill -s " + signal + " $$").code() == code);
    work.write("s.scenario", "command: true\npass: first\n" + SPAWNS + "pass: cut\npass: never\n");
    Running edith = work.startEdith(List.of(), "run", "s.scenario", "--json", "r.json");
    Running.await("the command", () -> work.has("started"));
    assertThat(edith.signal(signal).finish().expect(code).statuses())
        .isEqualTo("passed skipped skipped");
    assertThat(work.read("r.json")).contains("\"interrupted\": true");
    assertThat(work.folder("../tmp").snapshot()).containsOnlyKeys("");
    Running.awaitEnd(work.read("pids"));
  }

  @Test
  void aCommandDoesNotOutliveAnEdithThatIsKilled() {
    String command = "command: echo $$ >\"$OUT/p\"; mv \"$OUT/p\" \"$OUT/pids\"; sleep 600\n";
    Running edith = work.write("s", command + "pass:").startEdith(List.of(), "run", "s");
    Running.await("the command", () -> work.has("pids"));
    edith.signal("KILL").finish();
    Running.awaitEnd(work.read("pids"));
  }

  @Test
  void aBackgroundChildServesLaterTestsAndEndsWithTheScenario() {
    work.scenario(
            """
            command:: EOF
                while :; do echo log; if [ -e ask ]; then touch answer; fi; sleep 0.05; done &
                echo $! >"$OUT/pids"
            EOF
            RUN
            timeout: 30s
            command: touch ask; until [ -e answer ]; do sleep 0.05; done
            success:: Its output does not reach this test. *
            """)
        .expect(0);
    Running.awaitEnd(work.read("pids"));
  }

  @Test
  void aCommandThatSignalsItsGroupDoesNotReachEdith() {
    String text = "command: kill -s KILL 0\nfailure (137): a *\ncommand: true\npass: b";
    assertThat(work.scenario(text).expect(0).statuses()).isEqualTo("passed passed");
  }

  @Test
  void largeOutputOnBothStreamsFitsASmallHeap() {
    work.write(
        "s",
        """
        command: (yes | head -c 60000000; echo last) >&2 & yes | head -c 60000000; echo end; wait
        EXITCODE 0
        stdout: y end
        stderr: y last
        RUNTEST
        command: yes
        failure: A flood is not the failure that was meant. *
        """);
    Outcome run = work.startEdith(List.of("-Xmx32m"), "run", "s").finish().expect(1);
    assertThat(run.statuses()).isEqualTo("passed failed");
    assertThat(run.out()).contains("limit of 256 MiB").hasSizeLessThan(100_000);
  }

  @Test
  void bytesThatAreNotUtf8AreComparedExactlyAndSpelledOut() {
    String command = "command: printf 'caf\\351\\007'\n";
    Outcome run =
        work.scenario(command + "success: caf\udce9\nsuccess: caf\udce8\nsuccess: caf\ufffd");
    assertThat(run.statuses()).isEqualTo("passed failed failed");
    assertThat(run.out()).contains("caf\\xe9\\x07").doesNotContain("\u0007", "\udce9");
  }

  @Test
  void aCommandNeverReadsEdithsInput() throws IOException {
    Running edith = work.write("s", "command: cat\nsuccess:: *").startEdith(List.of(), "run", "s");
    edith.process.getOutputStream().write("secret\n".getBytes(StandardCharsets.UTF_8));
    assertThat(edith.finish().expect(0).statuses()).isEqualTo("passed");
  }

  @Test
  void aCommandThatCannotStartIsNoVerdict() {
    Outcome run = work.scenario("command: rm -r \"$PWD\"\nRUN\ncommand: true\nfailure: a *");
    assertThat(run.expect(3).statuses()).isEqualTo("skipped");
    assertThat(run.err()).contains("removed the working copy");
  }

  @Test
  void anyTextReachesTheShellAndTheEnvironmentWhole() {
    String wide = "x".repeat(200_000);
    String text =
        "env: A=\"it's $HOME \\\\ \\n\"\ncommand: printf %s \"$A\" >\"$OUT/a\"\npass:\n"
            + "env: A=caf\udce9\ncommand: printf %s \"$A\" >\"$OUT/b\"\npass:\n"
            + ("command: echo " + wide + " >\"$OUT/c\"\npass:");
    work.scenario(text).expect(0);
    assertThat(List.of(work.read("a"), work.read("b"), work.read("c")))
        .containsExactly("it's $HOME \\ \n", "caf\udce9", wide + "\n");
  }
}
