package dev.edith.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.OutsideTmp;
import dev.edith.testing.Running;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sandbox as a user meets it. Every command names only files that the test made. */
class SandboxTest {
  private static final String PATCH = "--- a/a\n+++ b/a\n@@ -1 +1 @@\n-1\n+2\n";
  private static final String WRITE_OUTSIDE = "touch \"$DATA/new\"";

  private Folder work;
  private Folder data;

  @BeforeEach
  void makeProject(@TempDir(factory = OutsideTmp.class) Path temporary) {
    work = Projects.repository(temporary).write("../p.diff", PATCH);
    data = work.folder("../data");
    work.environment.put("DATA", data.path.toString());
  }

  @Test
  void verifyIsConfinedUntilAPlaceIsOpened() {
    assertThat(work.edith("apply", "--verify", WRITE_OUTSIDE, "../p.diff").expect(1).err())
        .contains("kept it from changing " + data.path + "/new", "--writable " + data.path);
    assertThat(data.has("new")).isFalse();
    work.edith("apply", "--verify", WRITE_OUTSIDE, "--writable", "../data", "../p.diff").expect(0);
    assertThat(data.has("new")).isTrue();
  }

  @Test
  void aTrialIsConfinedAndTheUsersOwnCommandsAreNot() {
    String trial = Projects.trial("a", 1, 2) + "pass: trial\n";
    String scenario =
        "checkout:\ncommand: %s\n%spass: own\nwritable: data\n%s"
            .formatted("touch \"$DATA/$(cat a)\"", trial, trial);
    Outcome outcome = work.scenario(scenario, "--verbose").expect(1);
    assertThat(outcome.statuses()).isEqualTo("failed passed passed");
    assertThat(outcome.out()).contains("kept it from changing " + data.path + "/2");
  }

  @Test
  void noSandboxLeavesTheMemoryBound() {
    Tools.need("perl");
    String command = WRITE_OUTSIDE + "; perl -e '$a = \"x\"; $a x= 100 << 20; sleep 30'";
    Outcome outcome =
        work.edith("apply", "--verify", command, "--no-sandbox", "--memory", "50M", "../p.diff");
    assertThat(outcome.expect(1).err()).contains("memory passed the limit of 50 MiB");
    assertThat(data.has("new")).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--no-sandbox", "--check"})
  void gradleFindsNoDaemonOfTheUsers(String option) {
    String command = "case $GRADLE_OPTS in *registry.base=\"${PWD%/*}\"/*) ;; *) exit 1 ;; esac";
    work.edith("apply", "--verify", command, option, "../p.diff").expect(0);
  }

  @ParameterizedTest
  @CsvSource({
    "--memory, 4, such as 512M",
    "--memory, 0G, such as 512M",
    "--writable, nowhere, does not exist",
    "--writable, '', does not exist"
  })
  void aBadValueIsRefused(String option, String value, String message) {
    assertThat(work.scenario("command: true\npass:", option, value).expect(2).err())
        .contains(message);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void withoutASandboxAPatchGoesOnWithANote() {
    Outcome outcome = withoutSandbox("apply", "--verify", WRITE_OUTSIDE, "../p.diff").expect(0);
    assertThat(outcome.err()).contains("runs unconfined", "Landlock");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void withoutASandboxOnlyGeneratedMutantsAreRefused() {
    work.write("f.sh", "[ \"$1\" -gt 0 ]\n");
    String[] mutate = {"mutate", "f.sh", "--run", "--max", "1", "--command", "sh f.sh 1"};
    assertThat(withoutSandbox(mutate).expect(3).all())
        .contains("cannot confine generated mutants", "Landlock", "--no-sandbox");
    String[] anyway =
        Stream.concat(Stream.of(mutate), Stream.of("--no-sandbox")).toArray(String[]::new);
    assertThat(withoutSandbox(anyway).code()).isLessThan(2);
    work.write("../t.scenario", Projects.HEAD + Projects.mutant("a", 0));
    assertThat(withoutSandbox("run", "../t.scenario").expect(0).all()).contains("runs unconfined");
  }

  @Test
  void aBaselineThatFailsOnlyWhenConfinedNamesThePlace() {
    String scenario =
        "checkout:\ncommand: " + WRITE_OUTSIDE + " && ./check\n" + Projects.mutant("a", 0);
    assertThat(work.scenario(scenario).expect(3).all()).contains("--writable " + data.path);
    work.scenario("writable: data\n" + scenario).expect(0);
  }

  @Test
  void aKillByTheSandboxIsNotResumedOnceThePlaceIsOpen() {
    String scenario =
        "checkout:\ncommand: ./check || " + WRITE_OUTSIDE + "\n" + Projects.mutant("a", 0);
    work.scenario(scenario).expect(0);
    assertThat(work.scenario(scenario, "--resume", "--writable", "../data").statuses())
        .isEqualTo("survived");
  }

  @Test
  void aProjectInTheTemporaryFolderIsClosedWhereTheSystemCanDoThat(@TempDir Path temporary) {
    if (OS.LINUX.isCurrentOs()) {
      Tools.need("bwrap");
      assumeTrue(work.run("bwrap", "--bind", "/", "/", "true").code() == 0, "no namespaces");
    }
    Folder inside = Projects.repository(temporary).write("../p.diff", PATCH);
    String command = "touch own ~/own %1$s/../beside && ! rm %1$s/b".formatted(inside.path);
    inside.edith("apply", "--verify", command, "../p.diff").expect(0);
    assertThat(inside.has("b")).isTrue();
  }

  @Test
  void sandboxExecGetsTheInnermostRuleLastAndPathsAsParameters() {
    var access =
        new Access(List.of(Path.of("/t/p/\"out"), Path.of("/t")), List.of(Path.of("/t/p")));
    assertThat(String.join(" ", Wrapper.sandboxExec(Path.of("x"), access).words()))
        .startsWith("x -D P1=/t -D P3=/t/p -D P5=/t/p/\"out -p (version 1)(allow default)(deny ")
        .endsWith(
            "(allow file-write* (subpath (param \"P1\")))"
                + "(deny file-write* (subpath (param \"P3\")))"
                + "(allow file-write* (subpath (param \"P5\")))");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aDaemonDoesNotOutliveAKilledEdith() {
    String daemon =
        "env -i setsid sh -c 'echo $$ > \"$0/new\"; mv \"$0/new\" \"$0/id\"; exec sleep 100'";
    String command = "(" + daemon + " \"$DATA\" &); sleep 100";
    Running edith =
        work.startEdith(
            List.of(), "apply", "--verify", command, "--writable", "../data", "../p.diff");
    Running.await("the daemon", () -> data.has("id"));
    edith.signal("KILL").finish();
    Running.awaitEnd(data.read("id"));
  }

  /** Java cannot load the code that calls Landlock, and bubblewrap fails. */
  private Outcome withoutSandbox(String... arguments) {
    Folder bin = work.folder("../bin").executable("bwrap", "#!/bin/sh\nexit 1\n");
    work.environment.merge("PATH", bin.path.toString(), (old, first) -> first + ":" + old);
    return work.startEdith(List.of("-Djna.noclasspath=true", "-Djna.nosys=true"), arguments)
        .finish();
  }
}
