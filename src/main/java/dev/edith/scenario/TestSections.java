package dev.edith.scenario;

import dev.edith.regex.PythonRegex;
import dev.edith.scenario.Expectations.Code;
import dev.edith.scenario.Expectations.Text;
import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;
import java.util.stream.Collectors;

/** The sections that set expectations, and those that run the command. */
final class TestSections {
  private static final int HIGHEST_CODE = 255;

  private TestSections() {}

  static Section test(SectionHeader header) {
    String name = name(header);
    return list -> list.name = name;
  }

  static Section exitCode(SectionHeader header) {
    Code code = code(header.cursor().value());
    header.cursor().nextLine();
    Location at = header.at();
    return list -> list.expect(at, now -> new Expectations(code, now.out(), now.err()));
  }

  static Section stream(SectionHeader header) {
    Text text = header.marked() ? pattern(header) : streamText(header);
    boolean out = header.keyword() == Keyword.STDOUT;
    Location at = header.at();
    return list ->
        list.expect(
            at,
            now -> new Expectations(now.code(), out ? text : now.out(), out ? now.err() : text));
  }

  static Section run(SectionHeader header) {
    SectionText.endLine(header.cursor(), "RUN runs the text of the last 'command:'.");
    Location at = header.at();
    return list -> list.run(at);
  }

  static Section runTest(SectionHeader header) {
    if (header.colons() == 0) {
      SectionText.endLine(header.cursor(), "Put a colon before the name.");
    }
    String name = header.colons() == 0 ? "" : name(header);
    Location at = header.at();
    return list -> list.test(at, name);
  }

  static Section outcome(SectionHeader header) {
    boolean success = header.keyword() == Keyword.SUCCESS;
    List<Cursor.Value> items = header.items(0, 1);
    Code code = !items.isEmpty() ? code(items.get(0)) : success ? Code.ZERO : Code.NOT_ZERO;
    OutcomeText read = OutcomeText.read(header);
    Expectations expected =
        success
            ? new Expectations(code, read.text(), Text.EMPTY)
            : new Expectations(code, Text.ANY, read.text());
    Location at = header.at();
    return list -> list.test(at, read.name(), expected);
  }

  static Section pass(SectionHeader header) {
    List<Cursor.Value> lines = SectionText.values(header.cursor());
    String name = SectionText.joined(lines);
    Expectations expected = new Expectations(Code.ZERO, Text.ANY, Text.ANY);
    Location at = header.at();
    return list -> {
      if (lines.size() > 1) {
        String message = "'pass' checks no output, so this line is part of the name";
        list.warn(new Warning(lines.get(1).at(), message));
      }
      list.test(at, name, expected);
    };
  }

  static Section mutant(SectionHeader header) {
    List<Cursor.Value> items = header.items(0, 1);
    if (!items.isEmpty() && !items.get(0).text().equals("survives")) {
      throw Problem.syntax(
          items.get(0).at(),
          "a mutant has no such option",
          "Write 'mutant: name' or 'mutant (survives): name'.");
    }
    String name = name(header);
    boolean accepted = !items.isEmpty();
    Location at = header.at();
    return list -> list.mutant(at, name, accepted);
  }

  static Section mutate(SectionHeader header) {
    List<Cursor.Value> operators = header.items(0, Integer.MAX_VALUE);
    List<Cursor.Value> patterns = SectionText.names(header.cursor());
    if (patterns.stream().allMatch(pattern -> pattern.text().startsWith("!"))) {
      throw header.malformed("'mutate' names no file or folder");
    }
    Location at = header.at();
    return list -> list.mutate(at, patterns, operators);
  }

  private static String name(SectionHeader header) {
    return SectionText.joined(SectionText.values(header.cursor()));
  }

  private static Text streamText(SectionHeader header) {
    Cursor cursor = header.cursor();
    if (header.colons() == 2) {
      return OutcomeText.emptyOrExact(cursor);
    }
    List<Cursor.Value> lines = SectionText.lines(cursor, Cursor::value);
    if (lines.isEmpty()) {
      throw Problem.syntax(
          header.at(), "no text is expected here", "Add the text, or a * to check nothing.");
    }
    return OutcomeText.isStar(lines) ? Text.ANY : OutcomeText.containing(lines);
  }

  private static Text pattern(SectionHeader header) {
    List<Cursor.Value> lines =
        header.colons() == 1 ? SectionText.lines(header.cursor(), Cursor::value) : List.of();
    if (lines.isEmpty()) {
      String example = header.keyword().word + "/: pattern";
      throw Problem.syntax(header.at(), "a pattern is missing", "Write '" + example + "'.");
    }
    String pattern = lines.stream().map(Cursor.Value::text).collect(Collectors.joining());
    Location at = lines.get(0).at();
    return new Expectations.Matching(pattern, PythonRegex.compile(pattern, at, true), at);
  }

  private static Code code(Cursor.Value value) {
    String text = value.text();
    if (text.equals("*") || text.equals("+")) {
      return text.equals("*") ? Code.ANY : Code.NOT_ZERO;
    }
    if (text.matches("[0-9]{1,3}") && Integer.parseInt(text) <= HIGHEST_CODE) {
      return new Code(Integer.parseInt(text), Integer.parseInt(text));
    }
    throw Problem.syntax(
        value.at(),
        "this is no exit code",
        "Write a number from 0 to 255, + for any but 0, or * for any at all.");
  }
}
