package dev.edith.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.runner.child.Message;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** After any edit, {@code --resume} gives the verdicts of a fresh run. */
@Tag("pytest")
class ResumeAcrossEditsTest {
  private static final String SOURCE =
      """
      import os

      LIMIT = %d


      def small(n):
          return n < LIMIT


      def twice(n):
          return n * 2 if n < 50 else helper(n)


      def helper(n):
          return n + %s


      def unused(n):
          return n > %d
      """;

  private Folder repo;

  /** Each number chooses one variant of a source, a test, a data file, a document or a variable. */
  private final int[] choices = new int[8];

  @BeforeEach
  void start(@TempDir Path temporary) {
    Tools.need("pytest");
    repo = Folder.in(temporary).init();
    repo.environment.put("PYTEST_ADDOPTS", "-p no:randomly -p no:cacheprovider");
    write();
  }

  @Test
  void randomEditsNeverChangeAVerdict() {
    Random random = new Random(Long.getLong("edith.seed", 1));
    judge("--resume");
    for (int round = 0; round < Integer.getInteger("edith.rounds", 5); round++) {
      choices[random.nextInt(choices.length)] ^= 1;
      write();
      assertThat(verdicts(judge("--resume")))
          .as(Arrays.toString(choices))
          .isEqualTo(verdicts(judge("--cache=../fresh" + round)));
    }
  }

  @Test
  void onlyWhatAnEditCanAffectIsJudgedAgain() {
    repo.write(
        "../plugins/curious.py", "import os\n\n\ndef pytest_configure():\n    os.system('true')\n");
    repo.environment.put("PYTHONPATH", repo.path.resolveSibling("plugins").toString());
    repo.environment.put("PYTEST_PLUGINS", "curious");
    judge("--resume");
    choices[2] = 1;
    write();
    assertThat(judgedAgain()).isNotEmpty().allMatch(name -> name.startsWith("calc.py:19:"));
    choices[3] = 1;
    write();
    assertThat(judgedAgain())
        .contains("calc.py:7: < becomes <= survived")
        .noneMatch(name -> name.matches("calc.py:1[59]: .*"));
  }

  private void write() {
    repo.write(
            "calc.py",
            SOURCE.formatted(8 + choices[0], choices[1] == 0 ? "n" : "n + 0", choices[2]))
        .write(
            "test_small.py",
            "import os\nfrom calc import small\n\n\ndef test_small():\n    assert small(0)\n"
                + (choices[3] == 0 ? "" : "    assert not small(9)\n")
                + "    if os.environ.get('THOROUGH'):\n        assert not small(20)\n")
        .write(
            "test_twice.py",
            "from calc import twice\n\n\ndef test_twice():\n    n = int(open('n.txt').read())\n"
                + (choices[4] == 0 ? "    assert twice(n) == 2 * n\n" : "    twice(n)\n"))
        .write("n.txt", choices[5] == 0 ? "3" : "70")
        .write("README.md", "Calc " + choices[6]);
    repo.environment.put("THOROUGH", choices[7] == 0 ? "" : "1");
  }

  private List<Message> judge(String option) {
    Outcome run =
        repo.edith(
            "mutate",
            "calc.py",
            "--run",
            "--operators=comparison,arithmetic",
            "--command=pytest -x -q",
            "--format=json",
            option);
    return Folder.unchecked(
        () -> Message.parse(run.expect(1).out()).list("results", Message.class));
  }

  private static List<String> verdicts(List<Message> results) {
    return results.stream()
        .map(each -> Folder.unchecked(() -> each.text("name") + " " + each.text("status")))
        .toList();
  }

  private List<String> judgedAgain() {
    return verdicts(
        judge("--resume").stream()
            .filter(each -> !Folder.unchecked(() -> each.flag("reused")))
            .toList());
  }
}
