package dev.edith.edit;

import static dev.edith.edit.Edits.apply;
import static dev.edith.edit.Edits.draft;
import static dev.edith.edit.Edits.failure;
import static dev.edith.edit.Edits.spelled;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.text.Cursor;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Warning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class EditSectionTest {
  @ParameterizedTest
  @CsvFileSource(resources = "results.csv", delimiter = '¦', quoteCharacter = '`')
  void edits(String text, String instructions, String result) {
    assertThat(apply(spelled(text), spelled(instructions))).isEqualTo(spelled(result));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "syntax-errors.csv", delimiter = '¦', quoteCharacter = '`')
  void refusesBadSyntax(String instructions, String place, String message) {
    Problem problem = failure("", spelled(instructions));
    assertThat(problem.kind()).isIn(Problem.Kind.SYNTAX, Problem.Kind.LIMIT);
    assertThat(problem.render()).startsWith("s:" + place + ": ").contains(message);
    assertThat(problem.hint()).isNotEmpty();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "misses.csv", delimiter = '¦', quoteCharacter = '`')
  void explainsAMiss(String text, String instructions, String explanation) {
    Problem problem = failure(spelled(text), spelled(instructions));
    assertThat(problem.kind()).isEqualTo(Problem.Kind.NO_MATCH);
    assertThat(problem.render()).startsWith("s:").contains(explanation);
  }

  @Test
  void stopsAtTheStartOfTheNextSection() {
    Source source = Source.of("s", "edit (f): REPLACE a BY b\n\n  # why\nnext:\nREMOVE c\n");
    Cursor cursor = new Cursor(source);
    cursor.advance("edit (f):".length());
    EditSection.parse(cursor, "f", source.at(0, 0), line -> line.startsWith("next"));
    assertThat(cursor.mark()).isEqualTo(new Cursor.Mark(3, 0));
  }

  @Test
  void keepsTheByteOrderMarkAndForeignBytes() {
    assertThat(apply("\ufeffa\n\udce9\n", "REMOVE a\nREPLACE $ BY !")).isEqualTo("\ufeff\udce9!\n");
  }

  @Test
  void takesNoBreakSpacesAsIndentsButNotSilentlyAsText() {
    assertThat(apply("a\n", "\u00a0DIFF\u00a0a\u00a0\n~\u00a0b")).isEqualTo("b\n");
    assertThat(failure("a\n", "DIFF a\n~ b\u00a0c")).hasMessageContaining("no-break spaces");
    assertThat(apply("a\n", "DIFF a\n~ 'b\u00a0c'")).isEqualTo("b\u00a0c\n");
    assertThat(apply("“a”\n", "DIFF “a”\n~ “b”")).isEqualTo("“b”\n");
  }

  @Test
  void warnsOfASecondMatchUnlessTheAuthorChose() {
    String text = "x\ny\nx\nx\n";
    for (String ambiguous : new String[] {"REMOVE x", "REPLACE x BY z"}) {
      assertThat(draft(text, ambiguous).warnings())
          .extracting(Warning::message)
          .singleElement()
          .asString()
          .contains("f:1", "line 3");
    }
    for (String clear : new String[] {"REMOVE ALL x", "AFTER x\nREMOVE x", "REPLACE y BY z"}) {
      assertThat(draft(text, clear).warnings()).isEmpty();
    }
  }

  @Test
  void logsEachInstruction() {
    assertThat(draft("a\nb\na\n", "INSERT b\n+ c\nREPLACE ALL a BY x\\ny").log())
        .map(Object::toString)
        .containsExactly("INSERT f:3 (+1/-0)", "REPLACE f:1 (+4/-2)");
  }

  @Test
  void refusesAFileThatMultipliesPastTheLimit() {
    String wide = "PREFIX ALL (10000) x\n";
    assertThat(failure("x\n".repeat(30_000), wide)).hasMessageContaining("limit of 256 MiB");
  }
}
