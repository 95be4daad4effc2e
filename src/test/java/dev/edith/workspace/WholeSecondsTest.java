package dev.edith.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.TreePath;
import dev.edith.process.Cancellation;
import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import dev.edith.text.Io;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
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
  void aBuildThatRedoesAnotherFileInPlaceOfTheStaleOneIsCoarse(@TempDir Path temporary) {
    try (var folder = RunFolder.open(temporary, Map.of(), false);
        var original = new WorkingCopy(folder, Map.of(), new Cancellation(), 1);
        var copy = new WorkingCopy(folder, Map.of(), new Cancellation(), 1)) {
      var replica = new Replica(original, copy);
      var outputs = List.of("object", "program").iterator();
      BooleanSupplier build =
          () -> {
            Path output = copy.root().resolve(outputs.next());
            replica.leftovers().keep(Io.get("build", () -> Files.createFile(output)));
            return true;
          };
      assertThat(new WholeSeconds(copy).isCoarse(replica, List.of(), build)).isTrue();
    }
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
        var original = new WorkingCopy(sandbox, work.environment, new Cancellation(), 0);
        var copy = new WorkingCopy(sandbox, work.environment, new Cancellation(), 0)) {
      original.layers().copy(work.path, ".", null);
      var replica = new Replica(original, copy);
      replica.mirror(path -> true);
      BooleanSupplier build = () -> copy.run(make, Map.of(), "", Duration.ofMinutes(1)).succeeded();
      assertThat(build.getAsBoolean()).isTrue();
      replica.keepBuildOutputs(true);
      var seconds = new WholeSeconds(copy);
      assertThat(seconds.isCoarse(replica, List.of(TreePath.of("sum")), build)).isEqualTo(coarse);
      assertThat(seconds.callsCoarseMake("cd . && " + make + " all", Map.of())).isEqualTo(coarse);
    }
  }
}
