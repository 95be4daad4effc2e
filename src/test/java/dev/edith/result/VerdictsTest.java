package dev.edith.result;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What must not pass. The scenarios in scenarios/ show what must. */
class VerdictsTest {
  private static final String HEAD =
      "file (f):: EOF\none\ntwo\nEOF\ncommand: echo 'one two'; echo oops >&2; exit 4\n";

  @TempDir Path temporary;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          pass:                                 | exited with code 4; expected code 0
          failure (5): oops                     | expected code 5
          command: true⏎failure:                | expected any code but 0
          success (4): one                      | stderr should be empty
          failure: one                          | stderr should contain: one
          stdout: two one⏎RUNTEST               | stdout should contain: two one
          stdout: onetwo⏎RUNTEST                | stdout should contain: onetwo
          stdout:: *⏎RUNTEST                    | stdout should be empty
          stdout:: EOF⏎one two EOF⏎RUNTEST      | +one two
          stdout/: ^two⏎RUNTEST                 | stdout should match: ^two
          build: exit 9⏎failure: a *            | the build failed with code 9
          edit (f): REMOVE two⏎pass:            | -two
          """)
  void aTestFailsAndSaysWhy(String steps, String why) {
    Outcome run = run(steps).expect(1);
    assertThat(run.statuses()).isEqualTo("failed");
    assertThat(run.out()).contains(why, "at ../t.scenario:").endsWith("0 passed, 1 failed\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          edit (f): REMOVE Two                                   | differs only in letter case
          edit (g): REMOVE two                                   | g does not exist
          edit (f): REPLACE one BY one                           | changes nothing
          edit (f): REPLACE one BY x⏎edit (f): REPLACE x BY one  | change nothing
          edit (f): REMOVE one⏎edit (f): REMOVE one              | matches no line
          patch*:: EOF⏎LP1⏎F f⏎E⏎six⏎.⏎END⏎EOF                   | the block is not in f
          """)
  void aChangeThatDoesNotFitIsAnErrorAndTheScenarioGoesOn(String change, String why) {
    Outcome run = run(change + "⏎failure: a *⏎command: cat f⏎success: b⏎  one two").expect(3);
    assertThat(run.statuses()).isEqualTo("error passed");
    assertThat(run.out()).contains(why);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          edit* (f): REMOVE six                               | matches no line
          edit (f): REPLACE one BY six⏎edit* (f): REMOVE six  | only on top of a temporary change
          edit (f): REMOVE one⏎edit* (f): REMOVE one          | matches no line
          copy: missing                                       | there is no missing
          checkout:                                           | no Git repository
          timeout: 50ms⏎command: sleep 600⏎RUN                | timed out
          """)
  void aLastingStepThatFailsEndsTheScenario(String step, String why) {
    Outcome run = run(step + "⏎failure: a *").expect(3);
    assertThat(run.statuses()).isEqualTo("skipped");
    assertThat(run.err()).contains(why);
  }

  private Outcome run(String steps) {
    return Folder.in(temporary).scenario(HEAD + steps.replace('⏎', '\n'));
  }
}
