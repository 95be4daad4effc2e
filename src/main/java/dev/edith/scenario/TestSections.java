package dev.edith.scenario;

import dev.edith.regex.PythonRegex;
import dev.edith.scenario.Expectations.Code;
import dev.edith.scenario.Expectations.Text;
import dev.edith.text.Cursor;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The sections that set expectations, and those that run the command. */
final class TestSections {
  private static final int HIGHEST_CODE = 255;
  private static final Pattern STAR = Cursor.token("\\s*+\\*(?![^\\s])");
  private static final Pattern UP_TO_LAST_WORD = Cursor.token(".*\\s|");

  /** What follows {@code success} or {@code failure}: a name, which may be empty, and a text. */
  private record OutcomeText(String name, Text text) {}

  static Section test(SectionText header) {
    String name = name(header);
    return list -> list.name = name;
  }

  static Section exitCode(SectionText header) {
    Code code = code(header.cursor.value());
    return list -> list.expect(header.at, now -> new Expectations(code, now.out(), now.err()));
  }

  static Section stream(SectionText header) {
    Text text = header.marked ? pattern(header) : expectedText(header);
    boolean out = header.keyword == Keyword.STDOUT;
    UnaryOperator<Expectations> change =
        now -> new Expectations(now.code(), out ? text : now.out(), out ? now.err() : text);
    return list -> list.expect(header.at, change);
  }

  static Section run(SectionText header) {
    header.cursor.endLine("RUN runs the text of the last 'command:'.");
    return list -> list.add(new Step.Execute(header.at, list.setup(header.at, "", ""), false));
  }

  static Section runTest(SectionText header) {
    if (header.colons == 0) {
      header.cursor.endLine("Put a colon before the name.");
    }
    String name = header.colons == 0 ? "" : name(header);
    return list -> list.test(header.at, name);
  }

  static Section outcome(SectionText header) {
    boolean success = header.keyword == Keyword.SUCCESS;
    List<Value> items = header.items(0, 1);
    Code code = !items.isEmpty() ? code(items.get(0)) : success ? Code.ZERO : Code.NOT_ZERO;
    OutcomeText read =
        header.colons == 2 ? hard(header, header.cursor) : soft(header, header.cursor);
    Text out = success ? read.text() : Text.ANY;
    Expectations expected = new Expectations(code, out, success ? Text.EMPTY : read.text());
    return list -> list.test(header.at, read.name(), expected);
  }

  static Section pass(SectionText header) {
    List<Value> lines = header.values();
    String name = SectionText.joined(lines);
    Expectations expected = new Expectations(Code.ZERO, Text.ANY, Text.ANY);
    return list -> {
      if (lines.size() > 1) {
        String message = "'pass' checks no output, so this line is part of the name";
        list.warn(lines.get(1).at(), message);
      }
      list.test(header.at, name, expected);
    };
  }

  static Section mutant(SectionText header) {
    List<Value> items = header.items(0, 1);
    if (!items.isEmpty() && !items.get(0).text().equals("survives")) {
      String hint = "Write 'mutant: name' or 'mutant (survives): name'.";
      throw Problem.syntax(items.get(0).at(), "a mutant has no such option", hint);
    }
    String name = name(header);
    return list -> list.mutant(header.at, name, !items.isEmpty());
  }

  static Section mutate(SectionText header) {
    List<Value> operators = header.items(0, Integer.MAX_VALUE);
    List<Value> patterns = header.names();
    if (patterns.stream().allMatch(pattern -> pattern.text().startsWith("!"))) {
      throw header.malformed("'mutate' names no file or folder");
    }
    return list -> list.mutate(header.at, patterns, operators);
  }

  private static String name(SectionText header) {
    return SectionText.joined(header.values());
  }

  private static Text pattern(SectionText header) {
    List<Value> lines = header.colons == 1 ? header.lines(header.cursor::value) : List.of();
    if (lines.isEmpty()) {
      String hint = "Write '" + header.keyword.word + "/: pattern'.";
      throw Problem.syntax(header.at, "a pattern is missing", hint);
    }
    String pattern = lines.stream().map(Value::text).collect(Collectors.joining());
    Location at = lines.get(0).at();
    PythonRegex unused = PythonRegex.compile(pattern, at, true);
    return new Expectations.Matching(pattern, at);
  }

  private static Code code(Value value) {
    String text = value.text();
    if (text.equals("*") || text.equals("+")) {
      return text.equals("*") ? Code.ANY : Code.NOT_ZERO;
    }
    if (text.matches("[0-9]{1,3}") && Integer.parseInt(text) <= HIGHEST_CODE) {
      return new Code(Integer.parseInt(text), Integer.parseInt(text));
    }
    String hint = "Write a number from 0 to 255, + for any but 0, or * for any at all.";
    throw Problem.syntax(value.at(), "this is no exit code", hint);
  }

  /** Reads the text of {@code stdout} or {@code stderr}, which has no name. */
  private static Text expectedText(SectionText header) {
    if (header.colons == 2) {
      return emptyOrExact(header, header.cursor);
    }
    List<Value> lines = header.lines(header.cursor::value);
    if (lines.isEmpty()) {
      throw Problem.syntax(
          header.at, "no text is expected here", "Add the text, or a * to check nothing.");
    }
    return containing(lines);
  }

  private static OutcomeText soft(SectionText header, Cursor cursor) {
    Value first = cursor.starrableValue();
    List<Value> lines = header.lines(cursor::value);
    String name = withoutLastWord(first.text());
    boolean rawStar = !first.quoted() && first.text().equals(name + "*");
    if (rawStar || first.starred()) {
      if (!lines.isEmpty()) {
        String hint = "Remove the * or this text. A name that ends in * needs quotes.";
        throw Problem.syntax(lines.get(0).at(), "the * above says that no text is checked", hint);
      }
      return new OutcomeText(rawStar ? name.strip() : first.text(), Text.ANY);
    } else if (lines.isEmpty()) {
      return new OutcomeText("", first.text().isEmpty() ? Text.ANY : containing(List.of(first)));
    }
    return new OutcomeText(first.text(), containing(lines));
  }

  private static OutcomeText hard(SectionText header, Cursor cursor) {
    cursor.skipSpaces();
    Cursor.Mark start = cursor.mark();
    String quoted = cursor.string();
    Cursor.Mark afterQuotes = cursor.mark();
    if (quoted != null && withoutLastWord(cursor.raw()).isEmpty()) {
      cursor.reset(afterQuotes);
      cursor.skipEmptyLines();
      if (header.ended()) {
        cursor.reset(afterQuotes);
      }
      return new OutcomeText(quoted, emptyOrExact(header, cursor));
    }
    cursor.reset(start);
    String text = cursor.raw();
    if (starBelow(header, cursor)) {
      return new OutcomeText(text, Text.EMPTY);
    }
    cursor.reset(start);
    cursor.advance(withoutLastWord(text).length());
    return new OutcomeText(withoutLastWord(text).strip(), emptyOrExact(header, cursor));
  }

  /** Reads a star or a heredoc. */
  private static Text emptyOrExact(SectionText header, Cursor cursor) {
    if (cursor.accept(STAR)) {
      cursor.endLine("After '::', a * expects no output.");
      return Text.EMPTY;
    }
    return starBelow(header, cursor) ? Text.EMPTY : new Expectations.Exactly(header.heredoc());
  }

  /** Moves past a star that is all that the section has left. Any other is a heredoc's content. */
  private static boolean starBelow(SectionText header, Cursor cursor) {
    Cursor.Mark start = cursor.mark();
    cursor.skipEmptyLines();
    if (cursor.accept(STAR)) {
      cursor.skipEmptyLines();
      if (header.ended()) {
        return true;
      }
    }
    cursor.reset(start);
    return false;
  }

  /** A lone star checks nothing. */
  private static Text containing(List<Value> lines) {
    String text = SectionText.joined(lines);
    boolean isStar = text.equals("*") && !lines.get(0).quoted();
    return isStar ? Text.ANY : new Expectations.Containing(text);
  }

  private static String withoutLastWord(String text) {
    return UP_TO_LAST_WORD.matcher(text).results().findFirst().orElseThrow().group();
  }
}
