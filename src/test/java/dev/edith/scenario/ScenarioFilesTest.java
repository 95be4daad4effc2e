package dev.edith.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioFilesTest {
  private static final String SOUND = "command: echo \"$A\"\nenv: A=é\nsuccess:: a EOF\n  é\nEOF";

  private Folder work;

  @BeforeEach
  void start(@TempDir Path temporary) {
    work = Folder.in(temporary);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "syntax-errors.csv", delimiter = '¦', quoteCharacter = '`')
  void aFaultHasAPlaceItsLineAndAWayToMendIt(String text, String place, String message) {
    work.write("p.lp1", "LP1\nF a\nT\nx\n.\nEND\n").write("t.scenario", text.replace('⏎', '\n'));
    String err = work.edith("run", "t.scenario").expect(2).err();
    String line = text.split("⏎")[Integer.parseInt(place.split(":")[0]) - 1];
    assertThat(err)
        .startsWith("t.scenario:" + place + ": ")
        .contains(message, "    " + line + "\n");
    assertThat(err.lines()).hasSizeGreaterThan(3);
  }

  @Test
  void aFaultInAnyIncludeRunsNothing() {
    work.write("s/a.scenario", "command: touch '" + work.path + "/ran'\npass:\n")
        .write("s/b.scenario", "include (parts/c):")
        .write("s/parts/c.clib", "\nnonsense");
    assertThat(work.edith("run", "s").expect(2).err()).containsOnlyOnce("s/parts/c.clib:2:1: ");
    assertThat(work.has("ran")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"include (gone):", "patch (gone):", "input (gone):"})
  void aMissingFileIsNoSyntaxError(String text) {
    assertThat(work.scenario(text).expect(3).err()).startsWith("../t.scenario:1:").contains("gone");
  }

  @Test
  void aFolderLeavesOutWhatAnotherFileIncludes() {
    work.write("scenarios/a.scenario", "command: true\ninclude (b): The title")
        .write("scenarios/b.scenario", "pass: included")
        .write("scenarios/deep/c.clib", SOUND)
        .write("scenarios/notes.txt", "nonsense");
    assertThat(work.edith("run", "--list").expect(0).out().lines())
        .containsExactly("scenarios/b.scenario:1: included", "scenarios/deep/c.clib:3: a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileFromWindowsReadsTheSame(String charset) throws IOException {
    Files.write(
        work.path.resolve("s"),
        ("\ufeff" + SOUND.replace("\n", " \r\n").replace("é \r", "é\r")).getBytes(charset));
    assertThat(work.edith("run", "s").expect(0).statuses()).isEqualTo("passed");
  }

  @Test
  void textThatLooksLikeACallIsNotReadAsAString() {
    String call = "open(\"C:\\Users\")";
    String text = "command: printf %s '" + call + "'\nsuccess: It prints.\n" + call;
    assertThat(work.scenario(text).expect(0).statuses()).isEqualTo("passed");
  }

  @Test
  void damageFromSavingIsNamed() {
    assertThat(work.scenario(("# a\n" + SOUND).replace('\n', '\r')).expect(2).err())
        .contains(":1:4: ", "bare CR");
    assertThat(work.scenario(SOUND.replaceAll("(?m)$", " ")).err())
        .contains("every line ends in a space");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          RUNTEST                          | expects nothing
          stdout: x⏎pass:                  | never checked
          pass:⏎EXITCODE 1                 | no RUNTEST follows
          pass:⏎edit (a): REMOVE x         | no test or mutant follows
          pass: name⏎  some output         | part of the name
          command: echo “a”⏎pass:          | curly quotes
          setup: echo “a”⏎pass:            | curly quotes
          """)
  void whatChecksLessThanItSeemsToIsAWarning(String text, String warning) {
    assertThat(work.scenario("command: true\n" + text.replace('⏎', '\n')).expect(0).err())
        .contains("warning: ", warning);
  }
}
