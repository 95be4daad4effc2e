package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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
  private static final Pattern LINE_END = Cursor.token("(\\s*+\\z|\\s++#)");

  /** Reads the marker that stands next, and the content. The cursor ends on the line after. */
  static Heredoc read(Cursor cursor) {
    if (cursor.atLineEnd()) {
      String hint = "Add a word such as EOF here, and again where the text ends.";
      throw Problem.syntax(cursor.location(), "a marker must follow '::'", hint);
    }
    cursor.skipSpaces();
    Cursor.Mark opening = cursor.mark();
    String marker = cursor.word();
    cursor.endLine("The text starts on the line after the marker.");
    List<String> lines = new ArrayList<>();
    Matcher end = Pattern.compile(Pattern.quote(marker) + LINE_END).matcher("");
    for (; !end.reset(cursor.line()).find(); cursor.nextLine()) {
      if (cursor.atEnd()) {
        throw Problem.syntax(
            cursor.source().at(opening.line(), opening.column()),
            "this text is never closed",
            "End it with " + marker + ", with nothing but a comment after that on its line.");
      }
      lines.add(cursor.line());
    }
    lines.add(cursor.line().substring(0, end.start()));
    Cursor.Mark closing = new Cursor.Mark(cursor.mark().line(), end.start());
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

  private static boolean isVerbatim(String marker) {
    return marker.startsWith("<") && marker.endsWith(">");
  }

  /** Empties the blank lines, takes the common margin off the others, and returns it. */
  private static String dedent(List<String> lines) {
    lines.replaceAll(line -> indentOf(line).equals(line) ? "" : line);
    String margin =
        lines.stream()
            .filter(line -> !line.isEmpty())
            .map(Heredoc::indentOf)
            .reduce(Heredoc::commonStart)
            .orElse("");
    lines.replaceAll(line -> line.isEmpty() ? line : line.substring(margin.length()));
    return margin;
  }

  private static String indentOf(String line) {
    return line.substring(0, (int) line.chars().takeWhile(c -> c == ' ' || c == '\t').count());
  }

  private static String commonStart(String a, String b) {
    return a.equals(b) ? a : a.substring(0, Arrays.mismatch(a.toCharArray(), b.toCharArray()));
  }

  /** A section whose text, which must end with a line feed, reaches its reader unchanged. */
  public static String verbatim(String keyword, String text) {
    String marker = unusedMarker("<END%s>", text);
    return keyword + ":: " + marker + "\n" + text + marker + "\n";
  }

  /** The section for a shell command, on the header's own line where it can stand there. */
  public static String command(String keyword, String command) {
    String text = command.strip();
    boolean plain = text.indexOf('\n') < 0 && !text.startsWith("#") && !text.startsWith(":");
    return plain ? keyword + ": " + text + "\n" : verbatim(keyword, text + "\n");
  }

  /**
   * Gives it another text in the lines of its file, keeping its marker and margin where the text
   * allows. Rewrite later heredocs first, as lines shift.
   *
   * @return false, with nothing edited, if no heredoc can hold the text
   */
  public boolean rewrite(Lines file, String wanted) {
    String unused = unusedMarker("END%s", wanted);
    for (String word : List.of(marker, "<" + marker + ">", unused, "<" + unused + ">")) {
      String body = (isVerbatim(word) ? wanted : indented(wanted)) + word;
      Cursor cursor = new Cursor(Source.of("", word + "\n" + body));
      if (read(cursor).text().equals(wanted) && cursor.atEnd()) {
        String header = file.get(opening.line()).substring(0, opening.column());
        String all = header + word + after(opening) + "\n" + body + after(closing);
        file.splice(opening.line(), closing.line() + 1, List.of(all.split("\n", -1)));
        return true;
      }
    }
    return false;
  }

  /** With the margin, and the indent of the closing marker. */
  private String indented(String wanted) {
    String indent = source.line(closing.line()).substring(0, closing.column());
    boolean keepsIndent = (wanted.isEmpty() || wanted.endsWith("\n")) && indent.isBlank();
    return wanted.replaceAll("(?dm)^(?=.)", margin) + (keepsIndent ? indent : "");
  }

  /** What follows the marker at this place on its line. */
  private String after(Cursor.Mark place) {
    return source.line(place.line()).substring(place.column() + marker.length());
  }

  private static String unusedMarker(String format, String text) {
    String marker = format.formatted("");
    for (BigInteger n = BigInteger.TWO; text.contains(marker); n = n.shiftLeft(1)) {
      marker = format.formatted(n);
    }
    return marker;
  }
}
