package dev.edith.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.process.Mark;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Running;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunFolderTest {
  private static final String TRIVIAL = "command: true\npass:";

  private Folder work;

  @BeforeEach
  void start(@TempDir Path temporary) {
    work = Folder.in(temporary);
  }

  @Test
  void onlyItsOwnSubfolderIsRemovedWhateverACommandLeftThere() {
    work.write("box/mine", "x").write("box/edith-mine/f", "x");
    var before = work.snapshot();
    String mess =
        "mkdir -p d/e; touch d/e/f \"$(printf '\\351')\"; ln -s '%s' link; chmod 0 d/e; chmod 500 d .";
    work.scenario("command: " + mess.formatted(work.path) + "\npass:", "-s", "box").expect(0);
    assertThat(work.snapshot()).isEqualTo(before);
  }

  @Test
  void theLongTemporaryFolderOfMacosIsPassedOver() {
    String mac = "/var/folders/zz/zyxvpxvq6csfxvn_n0000000000000/T/";
    assertThat(RunFolder.temporaryFolder(Map.of("TMPDIR", mac))).hasToString("/tmp");
    assertThat(RunFolder.temporaryFolder(Map.of("TMPDIR", "/var/big"))).hasToString("/var/big");
  }

  /** As when edith and its watcher were both killed. */
  @Test
  void theNextRunEndsTheProcessesOfAnAbandonedOne() {
    Mark mark = Mark.random();
    work.write("../tmp/edith-old/edith-sandbox.lock", mark.digits());
    Running left =
        work.start("env", "EDITH_JOB_" + mark.digits() + "1=1", "perl", "-e", "sleep 60");
    Running other = work.start("perl", "-e", "sleep 60");
    try {
      Running.await("perl", () -> left.process.info().command().orElse("").contains("perl"));
      work.scenario(TRIVIAL).expect(0);
      left.finish().expect(128 + 9);
      assertThat(other.process.isAlive()).isTrue();
    } finally {
      other.process.destroyForcibly();
    }
  }

  @Test
  void aKeptOneIsNamedAndSurvivesLaterRuns() {
    String err = work.scenario("command: touch made\npass:", "--keep").expect(0).err();
    work.scenario(TRIVIAL).expect(0);
    assertThat(work.folder(err.strip().replaceFirst(".* kept in ", "")).has("00001/work/made"))
        .isTrue();
  }

  @Test
  void theNextRunRemovesAnAbandonedOneAndNeverALiveOne() {
    work.write("s", "command: touch '" + work.path + "/started'; sleep 600\npass:");
    Running other = work.startEdith(List.of(), "run", "s");
    try {
      Running.await("the command", () -> work.has("started"));
      var live = work.folder("../tmp").snapshot().keySet();
      work.scenario(TRIVIAL).expect(0);
      assertThat(work.folder("../tmp").snapshot().keySet()).isEqualTo(live).hasSizeGreaterThan(1);
    } finally {
      other.signal("KILL").finish();
    }
    work.scenario(TRIVIAL).expect(0);
    assertThat(work.folder("../tmp").snapshot()).containsOnlyKeys("");
  }

  @Test
  void aFolderThatCannotHoldItIsNamed() {
    Outcome run = work.write("file", "").scenario(TRIVIAL, "-s", "file/below");
    assertThat(run.expect(3).err()).contains("cannot make a run folder", "TMPDIR");
  }

  @Test
  void aRunNeedsNoHome() {
    work.init().commit("Start").environment.remove("HOME");
    work.scenario("checkout:\npatch*:: EOF\nLP1\nF f\nT\nx\n.\nEND\nEOF\n" + TRIVIAL, "--commit")
        .expect(0);
    assertThat(work.git("show", "HEAD:f")).isEqualTo("x");
  }
}
