package dev.edith.scenario;

import dev.edith.scenario.ScenarioParser.ScenarioFile;
import dev.edith.text.Cursor;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** One section as it is being read: its keyword and punctuation, and ways to read what follows. */
final class SectionText {
  final ScenarioFile file;
  final Cursor cursor;
  final Location at;
  final Keyword keyword;

  /** Whether a star or a slash follows the keyword. */
  final boolean marked;

  final List<Value> tuple;
  final int colons;

  /** Reads the header that the cursor's line starts with, or explains why there is none. */
  SectionText(ScenarioFile file, Cursor cursor) {
    this.file = file;
    this.cursor = cursor;
    at = cursor.location();
    HeaderLine line = HeaderLine.of(cursor.line());
    keyword = line.keyword(at);
    cursor.advance(keyword.word.length());
    if (!line.isPunctuated()) {
      throw malformed(cursor.location(), "'" + keyword.word + "' lacks its punctuation");
    }
    cursor.skipSpaces();
    marked = accept("*") || accept("/");
    tuple = keyword.takes("(") ? cursor.tuple() : List.of();
    cursor.skipSpaces();
    colons = accept("::") ? 2 : cursor.accept(":") ? 1 : 0;
    if (keyword.takes(":") && colons == 0) {
      boolean open = tuple.isEmpty() && cursor.rest().startsWith("(");
      String what = open ? "this parenthesis is not closed" : "a colon is missing here";
      throw malformed(cursor.location(), what);
    } else if (keyword.takes(":") && colons == 1 && cursor.rest().startsWith(":")) {
      throw malformed(cursor.location(), "'" + keyword.word + "' takes one colon, not two");
    }
  }

  /** The tuple's items, of which there must be from {@code least} to {@code most}. */
  List<Value> items(int least, int most) {
    if (tuple.size() > most) {
      throw Problem.syntax(
          tuple.get(most).at(),
          "too many items in the parentheses of '" + keyword.word + "'",
          "Put a name that holds a comma or a parenthesis in quotes.");
    }
    if (tuple.size() < least || tuple.stream().anyMatch(item -> item.text().isEmpty())) {
      throw malformed("'" + keyword.word + "' lacks a name in parentheses");
    }
    return tuple;
  }

  Heredoc heredoc() {
    if (colons != 2) {
      throw malformed("'" + keyword.word + "' takes a heredoc, after two colons");
    }
    return Heredoc.read(cursor);
  }

  /** What {@code reader} makes of each line that is neither blank nor a comment. */
  <T> List<T> lines(Supplier<T> reader) {
    List<T> lines = new ArrayList<>();
    for (cursor.skipEmptyLines(); !ended(); cursor.skipEmptyLines()) {
      cursor.skipSpaces();
      lines.add(reader.get());
      cursor.nextLine();
    }
    return lines;
  }

  /** Likewise, where a header that was indented by mistake would otherwise vanish in the text. */
  <T> List<T> guardedLines(Supplier<T> reader) {
    return lines(
        () -> {
          HeaderLine.of(cursor.line()).refuseIndented(cursor.location());
          return reader.get();
        });
  }

  List<Value> values() {
    return guardedLines(cursor::value);
  }

  /** The names on all the lines. */
  List<Value> names() {
    return guardedLines(this::words).stream().flatMap(List::stream).toList();
  }

  /** The names on the rest of the line, each a string or a run of other characters. */
  List<Value> words() {
    List<Value> words = new ArrayList<>();
    for (; !cursor.atLineEnd(); cursor.skipSpaces()) {
      Location start = cursor.location();
      String string = cursor.string();
      words.add(new Value(string == null ? cursor.word() : string, string != null, false, start));
    }
    return words;
  }

  static String joined(List<Value> values) {
    return values.stream().map(Value::text).collect(Collectors.joining(" "));
  }

  /** Whether the cursor has reached the next section, or the end. */
  boolean ended() {
    return cursor.atEnd()
        || (cursor.mark().column() == 0 && HeaderLine.of(cursor.line()).startsSection());
  }

  Problem malformed(String message) {
    return malformed(at, message);
  }

  private Problem malformed(Location where, String message) {
    return Problem.syntax(where, message, "Write it as '" + keyword.example + "'.");
  }

  private boolean accept(String punctuation) {
    return keyword.takes(punctuation) && cursor.accept(punctuation);
  }
}
