package dev.edith.run.mutant;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A change of the same size, in the same second, must not hide behind a build cache. */
class BuildCachesTest {
  private static final int ROUNDS = 20;
  private static final String MAKE =
      """
      file (sum.txt):: EOF
          1 + 1
      EOF
      file (Makefile):: <EOF>
      built: sum.txt
      \tcp sum.txt built
      <EOF>
      command: make -s && grep -q + built
      """;
  private static final String PYTHON =
      """
      file (sum.py):: EOF
          total = 1 + 1
      EOF
      command: python3 -S -c 'import sum; assert sum.total == 2' && ls __pycache__/*.pyc
      """;

  @TempDir Path temporary;

  @ParameterizedTest
  @CsvSource({"make, sum.txt", "python3, sum.py"})
  void everyEditAndRevertIsSeen(String tool, String file) {
    String round = "pass: reverted\n" + edit(file) + "failure: edited *\n";
    assertThat(run(tool, round.repeat(ROUNDS / 5)).statuses())
        .isEqualTo("passed ".repeat(2 * ROUNDS / 5).strip());
  }

  /** A new variable gives each mutant a baseline of its own, directly before it. */
  @ParameterizedTest
  @CsvSource({"make, sum.txt", "python3, sum.py"})
  void aMutantStraightAfterItsBaselineIsKilled(String tool, String file) {
    String rounds =
        IntStream.range(0, ROUNDS)
            .mapToObj(n -> "env: ROUND=" + n + "\n" + edit(file) + "mutant:\n")
            .collect(Collectors.joining());
    assertThat(run(tool, rounds).statuses()).isEqualTo("killed ".repeat(ROUNDS).strip());
  }

  @ParameterizedTest
  @CsvSource({"make, sum.txt", "python3, sum.py"})
  void whatWasBuiltFromAMutantDoesNotKillTheNext(String tool, String file) {
    String other = "edit (other):\n  REPLACE a BY b\nmutant (survives):\n";
    String setup = "file (other):: EOF\na\nEOF\nbuild: ! grep -q garbage other\npass:\n";
    assertThat(run(tool, setup + (edit(file) + "mutant:\n" + other).repeat(5)).statuses())
        .isEqualTo("passed" + " killed survived".repeat(5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"mkdir -p out; cp sum.py out", "mkdir -p out; ln -sf ../sum.py out/sum.py"})
  void norDoesTheBytecodeOfACopyHideAMutant(String build) {
    String steps =
        "build: "
            + build
            + "\ncommand: cd out; python3 -S -c 'import sum; assert sum.total == 2'\n";
    assertThat(run("python3", steps + (edit("sum.py") + "mutant:\n").repeat(5)).statuses())
        .isEqualTo("killed ".repeat(5).strip());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "checkout:\ncopy: built",
        "checkout (HEAD):\ncopy: built",
        "copy: source Makefile built",
        "copy: .",
        "copy: Makefile built\n  ancient -> source",
        "copy: Makefile\nfile (source):: E\nx\nE\ncommand: make\nRUN\ncopy: source"
      })
  void aStaleOutputThatIsCopiedInIsBuiltAgain(String filling) {
    Tools.need("make");
    Folder repo =
        Folder.in(temporary)
            .init()
            .write(".gitignore", "built\n")
            .write("Makefile", "built: source\n\tcp source built\n");
    repo.sh(
            "echo new | tee source >ancient; echo old >built; touch -t 202001010000 ancient; touch -t 202101010000 built; touch -t 202201010000 source")
        .commit("Start");
    repo.scenario(filling + "\ncommand: make -s && cat built\nsuccess: new").expect(0);
  }

  private Outcome run(String tool, String steps) {
    Tools.need(tool);
    Folder work = Folder.in(temporary);
    work.environment.keySet().removeIf(name -> name.startsWith("PYTHON"));
    return work.scenario((tool.equals("make") ? MAKE : PYTHON) + steps).expect(0);
  }

  private static String edit(String file) {
    return "edit (" + file + "):\n  REPLACE \\+ BY -\n";
  }
}
