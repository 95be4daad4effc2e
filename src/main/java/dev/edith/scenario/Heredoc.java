package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;

/**
 * The text after {@code ::}, and where it stands.
 *
 * @param opening where the opening marker starts; the content starts on the next line
 * @param closing where the closing marker starts
 * @param margin the leading whitespace that was taken off each line
 */
public record Heredoc(
    String text,
    Source source,
    String marker,
    Cursor.Mark opening,
    Cursor.Mark closing,
    String margin) {

  /** Reads the marker that stands next, and the content. The cursor ends on the line after. */
  static Heredoc read(Cursor cursor) {
    if (cursor.atLineEnd()) {
      throw Problem.syntax(
          cursor.location(),
          "a marker must follow '::'",
          "Add a word such as EOF here, and again where the text ends.");
    }
    cursor.skipSpaces();
    Cursor.Mark opening = cursor.mark();
    String marker = cursor.word();
    SectionText.endLine(cursor, "The text starts on the line after the marker.");
    List<String> lines = new ArrayList<>();
    int end;
    for (; (end = closingIndex(cursor.line(), marker)) < 0; cursor.nextLine()) {
      if (cursor.atEnd()) {
        throw Problem.syntax(
            cursor.source().at(opening.line(), opening.column()),
            "this text is never closed",
            "End it with " + marker + ", with nothing but a comment after that on its line.");
      }
      lines.add(cursor.line());
    }
    lines.add(cursor.line().substring(0, end));
    Cursor.Mark closing = new Cursor.Mark(cursor.mark().line(), end);
    cursor.nextLine();
    String margin = isVerbatim(marker) ? "" : dedent(lines);
    return new Heredoc(String.join("\n", lines), cursor.source(), marker, opening, closing, margin);
  }

  /**
   * The content as a text of its own. Carriage returns stay where only the content has them, as in
   * a diff of a file with CRLF.
   */
  Source asSource() {
    int first = opening.line() + 1;
    String[] lines = text.split("\n", -1);
    if (isVerbatim(marker) && !source.lines().isCrlf(opening.line())) {
      for (int i = 0; i < lines.length - 1; i++) {
        lines[i] += source.lines().isCrlf(first + i) ? "\r" : "";
      }
    }
    return source.embedded(String.join("\n", lines), first, margin.length());
  }

  static boolean isVerbatim(String marker) {
    return marker.startsWith("<") && marker.endsWith(">");
  }

  static int closingIndex(String line, String marker) {
    for (int at = line.indexOf(marker); at >= 0; at = line.indexOf(marker, at + 1)) {
      int end = at + marker.length();
      int next = end;
      while (next < line.length() && Cursor.isSpace(line.charAt(next))) {
        next++;
      }
      if (next == line.length() || (next > end && line.charAt(next) == '#')) {
        return at;
      }
    }
    return -1;
  }

  /** Empties the blank lines, takes the common margin off the others, and returns it. */
  private static String dedent(List<String> lines) {
    String margin = null;
    for (String line : lines) {
      if (!isBlank(line)) {
        int length = 0;
        while ((line.charAt(length) == ' ' || line.charAt(length) == '\t')
            && (margin == null
                || (length < margin.length() && margin.charAt(length) == line.charAt(length)))) {
          length++;
        }
        margin = line.substring(0, length);
      }
    }
    String common = margin == null ? "" : margin;
    lines.replaceAll(line -> isBlank(line) ? "" : line.substring(common.length()));
    return common;
  }

  private static boolean isBlank(String line) {
    return line.chars().allMatch(c -> c == ' ' || c == '\t');
  }
}
