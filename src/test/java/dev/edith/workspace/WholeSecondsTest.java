package dev.edith.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.process.Cancellation;
import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A build tool that compares whole seconds sees every edit and every revert. */
class WholeSecondsTest {
  private static final String BREAK = "edit (sum):\n  REPLACE \\+ BY -\n";
  private static final String HARMLESS = "edit (sum):\n  REPLACE 1 BY 2\n";

  private Folder work;

  @BeforeEach
  void start(@TempDir Path temporary) {
    work =
        Folder.in(temporary)
            .write("sum", "1 + x\n")
            .write(
                "Makefile", "program: object\n\tcp object program\nobject: sum\n\tcp sum object\n");
  }

  @Test
  void forMutantsWhateverTheToolIsCalled() {
    work.executable("compile", "#!/bin/sh\nexec " + Tools.need("bmake") + " -s\n");
    String mutants = BREAK + "mutant:\n" + HARMLESS + "mutant (survives):\n";
    work.scenario("copy: .\nbuild: ./compile\ncommand: grep -q + program\n" + mutants).expect(0);
  }

  @Test
  void aBuildIsNotRepeatedForFilesThatNoMutantTouches() {
    Folder log = work.folder("../log");
    work.write("other", "")
        .write(
            "Makefile",
            "program: object other.o\n\tcp object program\nobject: sum\n\tcp sum object\nother.o: other\n\tcp other other.o && echo >>"
                + log.path
                + "/builds\n")
        .sh("touch -d 2020-01-01 other");
    String mutants = (BREAK + "mutant:\n" + HARMLESS + "mutant (survives):\n").repeat(3);

    work.scenario(
            "copy: .\nwritable: "
                + log.path
                + "\nbuild: "
                + Tools.need("bmake")
                + " -s\ncommand: grep -q + program\n"
                + mutants)
        .expect(0);

    assertThat(log.read("builds")).hasSize(1);
  }

  @Test
  void forTestsThatCallMake() {
    Tools.need("bmake");
    work.scenario(
            "copy: .\ncommand: bmake -s && grep -q + program\npass:\n"
                + BREAK
                + "failure: *\npass:")
        .expect(0);
  }

  @ParameterizedTest
  @CsvSource({"make, false", "bmake, true"})
  void onlyACoarseToolIsWaitedFor(String make, boolean coarse) {
    Tools.need(make);
    try (RunFolder sandbox = RunFolder.open(null, work.environment, false);
        var copy = new WorkingCopy(sandbox, work.environment, new Cancellation(), 0)) {
      var seconds = new WholeSeconds(copy);

      assertThat(seconds.callsCoarseMake("cd . && " + make + " all", Map.of())).isEqualTo(coarse);
    }
  }
}
