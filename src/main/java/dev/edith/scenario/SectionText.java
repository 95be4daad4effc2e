package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads the text of soft sections: the rest of the header, and the lines up to the next one. */
final class SectionText {
  private SectionText() {}

  /** What {@code reader} makes of each line that is neither blank nor a comment. */
  static <T> List<T> lines(Cursor cursor, Function<Cursor, T> reader) {
    List<T> lines = new ArrayList<>();
    boolean onHeader = cursor.mark().column() > 0;
    for (; onHeader || !atSectionEnd(cursor); cursor.nextLine(), onHeader = false) {
      if (!cursor.atLineEnd()) {
        cursor.skipSpaces();
        lines.add(reader.apply(cursor));
      }
    }
    return lines;
  }

  /** Likewise, where a header that was indented by mistake would otherwise vanish in the text. */
  static <T> List<T> guardedLines(Cursor cursor, Function<Cursor, T> reader) {
    return lines(
        cursor,
        line -> {
          if (SectionHeader.isIndentedSection(line.line())) {
            throw SectionHeader.indented(line.location());
          }
          return reader.apply(line);
        });
  }

  static List<Cursor.Value> values(Cursor cursor) {
    return guardedLines(cursor, Cursor::value);
  }

  static String joined(List<Cursor.Value> values) {
    return values.stream().map(Cursor.Value::text).collect(Collectors.joining(" "));
  }

  /** The names on all the lines of a section. */
  static List<Cursor.Value> names(Cursor cursor) {
    return guardedLines(cursor, SectionText::words).stream().flatMap(List::stream).toList();
  }

  /** The names on the rest of the line, each a string or a run of other characters. */
  static List<Cursor.Value> words(Cursor cursor) {
    List<Cursor.Value> words = new ArrayList<>();
    while (!cursor.atLineEnd()) {
      cursor.skipSpaces();
      Location at = cursor.location();
      String string = cursor.string();
      words.add(
          new Cursor.Value(string == null ? cursor.word() : string, string != null, false, at));
    }
    return words;
  }

  /** Moves to the next line, if nothing but a comment is left on this one. */
  static void endLine(Cursor cursor, String hint) {
    if (!cursor.atLineEnd()) {
      cursor.skipSpaces();
      throw Problem.syntax(cursor.location(), "nothing more may stand on this line", hint);
    }
    cursor.nextLine();
  }

  static void skipEmptyLines(Cursor cursor) {
    while (!cursor.atEnd() && cursor.atLineEnd()) {
      cursor.nextLine();
    }
  }

  static boolean atSectionEnd(Cursor cursor) {
    return cursor.atEnd() || SectionHeader.startsSection(cursor.line());
  }
}
