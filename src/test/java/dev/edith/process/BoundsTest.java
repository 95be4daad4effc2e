package dev.edith.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.process.Execution.Ending;
import dev.edith.process.Shell.Job;
import dev.edith.testing.Running;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every flood here stops by itself, at a small size, should its bound fail. */
class BoundsTest {
  private static final long MIB = 1 << 20;
  private static final Bounds BOUNDS = new Bounds(100 * MIB, 20 * MIB, 20);
  private static final TimeLimit MINUTE = TimeLimit.wall(Duration.ofMinutes(1));

  @TempDir Path folder;
  private Origin origin;
  private Shell shell;

  @BeforeEach
  void open() {
    origin = new Origin(Mark.random(), Launcher.PLAIN, folder, new Cancellation());
    shell = new Shell(folder.resolve("shell"), System.getenv(), origin);
  }

  @AfterEach
  void close() {
    shell.close();
  }

  private Execution run(String command, TimeLimit limit) {
    return shell.run(new Job(command, folder, Map.of(), "", limit, BOUNDS));
  }

  @Test
  void memoryCountsAcrossTheTreeWhereverItsProcessesWent() {
    Tools.need("perl");
    String hold = "perl -e '$a = \"x\"; $a x= 60 << 20; sleep 30'";
    Execution ran = run("(env -i PATH=\"$PATH\" " + hold + " &); " + hold, MINUTE);
    assertThat(ran.excess()).isEqualTo("its memory passed the limit of 100 MiB (--memory)");
    assertThat(ran.usage().memory()).isGreaterThan(100 * MIB);
  }

  @Test
  void pagesThatForksShareCountOnce() {
    Tools.need("perl");
    // The forks come and go, so that some end while they are measured.
    String script =
        """
        $a = "x"; $a x= 60 << 20;
        for (1 .. 30) { for $n (1 .. 8) { next if fork; select $u, $u, $u, $n / 300; exit } 1 until wait < 0 }
        """;
    Execution ran = run("perl -e " + Shell.quote(script), MINUTE);
    assertThat(ran.excess()).isEmpty();
    assertThat(ran.succeeded()).isTrue();
    assertThat(ran.usage().memory()).isGreaterThan(100 * MIB);
  }

  @Test
  void aFloodOfTheDiskIsStopped() {
    String flood = "for i in $(seq 100); do head -c 4000000 /dev/zero >> big; sleep 0.05; done";
    assertThat(run(flood, MINUTE).excess())
        .isEqualTo("what it wrote to disk passed the limit of 20 MiB");
  }

  @Test
  void aFloodOfProcessesIsEnded() {
    Execution ran = run("for i in $(seq 30); do sleep 30 & echo $!; done; wait", MINUTE);
    assertThat(ran.excess()).isEqualTo("its processes passed the limit of 20");
    Running.awaitEnd(ran.out().excerpt());
  }

  @Test
  void aDaemonWithASessionOfItsOwnAndNoEnvironmentIsEnded() {
    String setsid = Tools.need("setsid").toString();
    String daemon = "env -i " + setsid + " /bin/sh -c 'echo $$ > new; mv new id; exec sleep 600'";
    Execution ran = run("(" + daemon + " &); until cat id 2>&-; do sleep 0.01; done", MINUTE);
    assertThat(ProcessHandle.of(Long.parseLong(ran.out().excerpt().strip()))).isPresent();
    shell.endLeftovers();
    Running.awaitEnd(ran.out().excerpt());
  }

  @Test
  void onlyAWallLimitCountsTheTimeWithoutACpu() {
    String paused = "(sleep 1.5; kill -CONT $$) & kill -STOP $$";
    Duration limit = Duration.ofMillis(800);
    assertThat(run(paused, TimeLimit.unloaded(limit)).ending()).isEqualTo(Ending.EXITED);
    assertThat(run(paused, TimeLimit.wall(limit)).ending()).isEqualTo(Ending.TIMED_OUT);
  }

  @Test
  void sleepingAndSpinningBothCount() {
    TimeLimit limit = TimeLimit.unloaded(Duration.ofMillis(300));
    assertThat(run("sleep 30", limit).ending()).isEqualTo(Ending.TIMED_OUT);
    assertThat(run("while :; do :; done", limit).ending()).isEqualTo(Ending.TIMED_OUT);
  }

  @Test
  void aCoprocessIsBoundedForEachRequest() throws IOException {
    Tools.need("perl");
    String script =
        """
        open I, "<&3"; open O, ">&4"; select O; $| = 1;
        while (<I>) { $k[++$n] = "x"; $k[$n] x= $_ << 20; select $u, $u, $u, $_ > 99 ? 30 : 0.3; print "ok\\n" }
        """;
    try (var child =
        new Coprocess(
            List.of("perl", "-e", script), folder, System.getenv(), origin, () -> BOUNDS)) {
      for (int request = 1; request <= 3; request++) {
        child.send("60");
        assertThat(child.receive(MINUTE)).isEqualTo("ok");
        child.endOrphans();
        assertThat(child.isBloated()).isEqualTo(request == 3);
      }
      child.send("120");
      assertThatThrownBy(() -> child.receive(MINUTE))
          .isInstanceOf(Coprocess.Flooded.class)
          .hasMessageContaining("memory passed the limit of 100 MiB");
    }
  }

  /** The table that macOS has. */
  @Test
  void psFindsMeasuresAndEndsWhatCarriesAMark() throws IOException {
    Tools.need("ps");
    Mark mark = Mark.random();
    var builder = new ProcessBuilder(Tools.need("perl").toString(), "-e", "sleep 600");
    builder.environment().put(mark.newShell().variable(), "1");
    Process process = builder.start();
    try {
      assertThat(new ProcessTree(Mark.random(), new ProcessTable()).rows()).isEmpty();
      var tree = new ProcessTree(mark, new ProcessTable());
      assertThat(tree.rows())
          .singleElement()
          .matches(row -> row.pid() == process.pid() && row.resident() > 0);
      tree.kill();
      Running.awaitEnd(Long.toString(process.pid()));
    } finally {
      process.destroyForcibly();
    }
  }

  /** macOS's /bin/sh takes them out of its environment, so they must be in its script. */
  @Test
  void theLoadersVariablesAreSetByTheShellItself() {
    String command = "ps -ww -o args= -p $$; :";
    Execution ran =
        shell.run(
            new Job(command, folder, Map.of("DYLD_LIBRARY_PATH", "/a b"), "", MINUTE, BOUNDS));
    assertThat(ran.out().excerpt()).contains("export DYLD_LIBRARY_PATH='/a b';");
  }
}
