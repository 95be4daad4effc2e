package dev.edith.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateTest {
  private Folder work;

  @BeforeEach
  void start(@TempDir Path temporary) {
    work = Folder.in(temporary);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void onlyTheHeredocsThatFailedChange(String ending) {
    String text =
        "\ufeff# é\ncommand: echo new; pwd\nsuccess:: a EOF # why\n\t%s\nEOF\nsuccess: old\n"
            .replace("\n", ending);
    Outcome run = work.scenario(text.formatted("old"), "--update");
    assertThat(run.expect(1).err()).contains("Updated ../t.scenario:3");
    assertThat(work.read("../t.scenario"))
        .isEqualTo(text.formatted("new" + ending + "\t<TEST_FOLDER>"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "no newline",
        "EOF\\n",
        "  indented\\n",
        "a\\n \\nb\\n",
        "x EOF # y\\nEND\\n",
        "\\351\\n"
      })
  void whatItWritesThenPasses(String output) {
    work.scenario(
        "command: printf '" + output + "'\nsuccess:: EOF\n    old\nEOF\npass:", "--update");
    assertThat(work.edith("run", "../t.scenario").expect(0).statuses()).isEqualTo("passed passed");
  }

  @Test
  void aHeredocThatTestsDisagreeOnStays() {
    String text = "stdout:: EOF\nold\nEOF\ncommand: echo a\nRUNTEST\ncommand: echo b\nRUNTEST\n";
    assertThat(work.scenario(text, "--update").expect(1).err()).contains("different things");
    assertThat(work.read("../t.scenario")).isEqualTo(text);
  }

  @Test
  void aFileThatIsEditedMeanwhileStays() {
    String text =
        "command: echo '# mine' >>'" + work.path + "/../t.scenario'\nsuccess:: EOF\nold\nEOF\n";
    assertThat(work.scenario(text, "--update").expect(1).err()).contains("edited during the run");
    assertThat(work.read("../t.scenario")).isEqualTo(text + "# mine\n");
  }

  @ParameterizedTest
  @CsvSource({
    "no-such-program, success",
    "no-such-program, failure",
    "echo new; exit 1, success",
    "echo new; kill -KILL $$, failure"
  })
  void aCommandThatBrokeDownUpdatesNothing(String command, String section, @TempDir Path folder) {
    Folder work = Folder.in(folder);
    String text = "command: " + command + "\n" + section + ":: EOF\n    checked\nEOF\n";
    assertThat(work.scenario(text, "--update").expect(1).err())
        .contains("Did not update", "exit code");
    assertThat(work.read("../t.scenario")).isEqualTo(text);
  }
}
