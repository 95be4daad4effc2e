package dev.edith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.result.Version;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Release;
import dev.edith.testing.Running;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher of an unpacked release. */
class LauncherIT {
  private static Path installed;
  private static String edith;

  private Folder folder;

  @BeforeAll
  static void unpack(@TempDir Path temporary) {
    installed = Release.unpackInto(Folder.in(temporary).folder("tools"));
    edith = installed.resolve("bin/edith").toString();
  }

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    folder = Folder.in(temporary);
    folder.environment.keySet().retainAll(List.of("PATH", "HOME", "TMPDIR"));
    folder.environment.put("JAVA_HOME", System.getProperty("java.home"));
  }

  private Outcome version() {
    return folder.run(edith, "--version");
  }

  @Test
  void itRunsThroughAChainOfLinksAndPrintsNothingOfItsOwn() {
    Release.unpackInto(folder.folder("my tools é"));
    folder.link("tools", "my tools é").link("first", "tools/bin/edith");
    folder.folder("sub dir").link("edith", "../first");
    assertThat(folder.run("sh", "sub dir/edith", "--version"))
        .isEqualTo(new Outcome(0, "edith " + Version.current() + "\n", ""));
  }

  @Test
  void theClassesOfApplyAndRunComeFromTheArchive() {
    folder.init().write("a.txt", "ash\n").commit("Start");
    folder.write("p.lp1", "LP1\nF a.txt\nR\nash\n.\noak\n.\nEND\n");
    folder.write("a.scenario", "command: true\npass: Holds\n");
    for (String command : List.of("apply p.lp1", "run a.scenario")) {
      folder.environment.put("EDITH_JAVA_OPTS", "-Xlog:class+load:file=../loaded");
      folder.run("sh", "-c", "\"$0\" " + command, edith).expect(0);
      assertThat(folder.read("../loaded").lines().filter(line -> line.contains("Command ")))
          .isNotEmpty()
          .allMatch(line -> line.contains("source: shared objects file"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"LANG=C", "LC_ALL=POSIX", "LANG=xx_XX.UTF-8", "LANG=C.UTF-8"})
  void childrenGetTheUsersEnvironmentAndAccentsSurvive(String locale) {
    folder.environment.put(locale.split("=")[0], locale.split("=")[1]);
    String list =
        "env | grep -vE '^(_|SHLVL|PWD|OLDPWD|TMPDIR|EDITH_WORKER|EDITH_JOB_.*|GIT_[A-Z_]*)=' | sort";
    folder.write("é.scenario", "command: " + list + " > '" + folder.path + "/é'\npass: Café\n");
    assertThat(folder.run(edith, "run", "é.scenario").expect(0).out()).contains("Café");
    assertThat(folder.read("é")).isEqualTo(folder.run("sh", "-c", list).out());
  }

  @Test
  void aSignalReachesJava() {
    folder.write("a.scenario", "command: touch '" + folder.path + "/on'; sleep 600\npass: Slow\n");
    Running running = folder.start(edith, "run", "a.scenario", "--json", "a.json");
    Running.await("the command", () -> folder.has("on"));
    running.signal("TERM").finish().expect(143);
    assertThat(folder.read("a.json")).contains("\"interrupted\": true");
  }

  @Test
  void aClosedOutputGivesNoStackTrace() {
    folder.write("a.scenario", "command: true\n" + "pass: Holds\n".repeat(50));
    assertThat(folder.run("sh", "-c", "\"$0\" run a.scenario | true", edith).all()).isEmpty();
    assertThat(folder.run("sh", "-c", "\"$0\" run a.scenario --format json | true", edith).err())
        .isEqualTo("edith: standard output is closed or full; the report is cut short\n");
  }

  @Test
  void onlyATerminalGetsColourAndProgress() {
    Tools.need("python3");
    folder.environment.put("TERM", "xterm");
    folder.write("a.scenario", "command: true\npass: One\npass: Two\n");
    String onTerminal = "import pty, sys; pty.spawn(sys.argv[1:])";
    assertThat(folder.run("python3", "-c", onTerminal, edith, "run", "a.scenario").out())
        .contains("\033[32mpassed", "1 of 2 done");
    assertThat(folder.run(edith, "run", "a.scenario").all()).doesNotContain("\033", "done");
  }

  @ParameterizedTest
  @ValueSource(strings = {"EDITH_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"})
  void theUsersHeapAndCollectorGoFirst(String variable) {
    folder.environment.put(variable, "-Xmx32m -XX:+UseParallelGC");
    assertThat(version().expect(0).out()).startsWith("edith ");
  }

  @Test
  void aJavaThatIsTooOldOrMissingIsNamed() {
    folder
        .executable("old/bin/java", "#!/bin/sh\n")
        .write("old/release", "JAVA_VERSION=\"1.8.0_4\"\n");
    folder.environment.put("EDITH_JAVA_HOME", folder.path + "/old");
    assertThat(version().expect(3).err()).contains("old/bin/java is Java 8", "17 or later");
    folder.environment.put("EDITH_JAVA_HOME", folder.path + "/none");
    assertThat(version().expect(3).err()).contains("holds no working bin/java");
  }

  @Test
  void anOldJavaHomeIsPassedOverForAShimOnThePath() {
    folder
        .executable("old/bin/java", "#!/bin/sh\n")
        .write("old/release", "JAVA_VERSION=\"11.0.2\"\n");
    String real = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    folder.executable("shims/java", "#!/bin/sh\nexec '" + real + "' \"$@\"\n");
    folder.environment.put("JAVA_HOME", folder.path + "/old");
    folder.environment.merge("PATH", folder.path + "/shims:", (path, first) -> first + path);
    assertThat(version().expect(0).err()).isEmpty();
  }

  @Test
  void theReleaseHasItsManualAndTheLicencesOfItsLibraries() throws IOException {
    assertThat(installed.resolve("share/man/man1/edith.1"))
        .content()
        .contains(".SS \\&edith run", "\\-\\-min\\-score PERCENT", "\\-\\-verify");
    Tools.need("bash");
    String complete =
        ". \"$0\"; COMP_LINE='edith run --sha' COMP_WORDS=(edith run --sha) COMP_CWORD=2;"
            + " _complete_edith; echo $COMPREPLY";
    String script = installed.resolve("share/bash-completion/completions/edith.bash").toString();
    assertThat(folder.run("bash", "-c", complete, script).out()).isEqualTo("--shard\n");
    try (var jar = FileSystems.newFileSystem(installed.resolve("lib/edith.jar"))) {
      assertThat(Files.readString(jar.getPath("META-INF/LICENSE.txt")))
          .contains("Apache", "QOS.ch");
      assertThat(Files.readString(jar.getPath("META-INF/NOTICE.txt"))).contains("IO", "Codec");
      assertThat(Stream.of("about.html", "META-INF/NOTICE"))
          .allMatch(n -> Files.exists(jar.getPath(n)));
      assertThat(Files.exists(jar.getPath("org/junit"))).isFalse();
    }
  }
}
