package dev.edith.text;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the words that scenarios and their edit sections share: strings, values, comments and
 * tuples. A method that finds nothing leaves the cursor where it was, and only a string that spans
 * lines moves it to another line by itself.
 */
public final class Cursor {
  /** A place to come back to. */
  public record Mark(int line, int column) {}

  /**
   * One string, or else trimmed raw text.
   *
   * @param starred whether a star followed the string
   */
  public record Value(String text, boolean quoted, boolean starred, Location at) {}

  /** A string literal whose escapes are not yet read, since it may turn out to be raw text. */
  private record Literal(String body, boolean raw, Location at) {
    String text() {
      return raw ? body : PythonStrings.unescape(body, at);
    }
  }

  private final Source source;
  private int line;
  private int column;

  public Cursor(Source source) {
    this.source = source;
  }

  public Source source() {
    return source;
  }

  public Mark mark() {
    return new Mark(line, column);
  }

  public void reset(Mark mark) {
    line = mark.line();
    column = mark.column();
  }

  public Location location() {
    return source.at(line, column);
  }

  /** Whether every line has been read. */
  public boolean atEnd() {
    return line >= source.size();
  }

  /** The whole current line; empty at the end. */
  public String line() {
    return atEnd() ? "" : source.line(line);
  }

  /** What is left of the current line. */
  public String rest() {
    return line().substring(column);
  }

  public void nextLine() {
    line = Math.min(line + 1, source.size());
    column = 0;
  }

  public void advance(int characters) {
    column = Math.min(column + characters, line().length());
  }

  /** Whether the character separates words. No-break spaces do, as pasted text is full of them. */
  public static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Typography.plain(c) == ' ';
  }

  public void skipSpaces() {
    column = afterSpaces();
  }

  /** Whether only whitespace, or that and a comment, is left on this line. */
  public boolean atLineEnd() {
    int next = afterSpaces();
    return next == line().length() || line().charAt(next) == '#';
  }

  /** Moves past {@code text} if it stands right here. */
  public boolean accept(String text) {
    boolean found = line().startsWith(text, column);
    column += found ? text.length() : 0;
    return found;
  }

  /** Moves past any spaces and {@code word}, if whitespace or the line's end follows that. */
  public boolean acceptWord(String word) {
    int start = afterSpaces();
    int end = start + word.length();
    boolean found =
        line().startsWith(word, start) && (end == line().length() || isSpace(line().charAt(end)));
    column = found ? end : column;
    return found;
  }

  /** The next run of characters without whitespace on this line; empty if there is none. */
  public String word() {
    skipSpaces();
    int start = column;
    while (column < line().length() && !isSpace(line().charAt(column))) {
      column++;
    }
    return line().substring(start, column);
  }

  /** The complete Python string that stands next, or null. */
  public @Nullable String string() {
    Literal literal = literal();
    return literal == null ? null : literal.text();
  }

  /** The string that stands next, if {@code word} follows it; else null. */
  public @Nullable String stringBefore(String word) {
    Mark start = mark();
    Literal literal = literal();
    if (literal != null && line().startsWith(word, afterSpaces())) {
      int end = afterSpaces() + word.length();
      if (end == line().length()
          || isSpace(line().charAt(end))
          || "'\"".indexOf(line().charAt(end)) >= 0) {
        return literal.text();
      }
    }
    reset(start);
    return null;
  }

  /** Reads the rest of the line, and stays at its end. */
  public Value value() {
    return value(false);
  }

  /** Likewise; with {@code allowStar}, a star may stand between a string and the comment. */
  public Value value(boolean allowStar) {
    skipSpaces();
    Mark start = mark();
    Location at = location();
    Literal literal = literal();
    boolean starred = false;
    if (literal != null && allowStar) {
      Mark end = mark();
      skipSpaces();
      starred = accept("*");
      if (!starred) {
        reset(end);
      }
    }
    if (literal != null && (column == line().length() || (atLineEnd() && afterSpaces() > column))) {
      column = line().length();
      return new Value(literal.text(), true, starred, at);
    }
    reset(start);
    return new Value(raw(), false, false, at);
  }

  /** The trimmed text up to a comment. The cursor stays at the line's end. */
  public String raw() {
    skipSpaces();
    String text = trimmed(column, commentStart(line(), column));
    column = line().length();
    return text;
  }

  /** The items of the complete tuple that stands next, or null. {@code ()} has one empty item. */
  public @Nullable List<Value> tuple() {
    Mark start = mark();
    skipSpaces();
    List<Value> items = new ArrayList<>();
    for (boolean more = accept("("); more; more = accept(",")) {
      items.add(item());
      if (accept(")")) {
        return items;
      }
    }
    reset(start);
    return null;
  }

  /**
   * The index of the comment in the text that starts at {@code from}, or the line's length. It is a
   * {@code #} at the start or after whitespace, outside any complete pair of quotes.
   */
  public static int commentStart(String line, int from) {
    String mayClose = "'\"";
    for (int i = from; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '#' && (i == from || isSpace(line.charAt(i - 1)))) {
        return i;
      }
      if (mayClose.indexOf(c) >= 0) {
        int close = closing(line, i + 1, String.valueOf(c));
        if (close >= 0) {
          i = close;
        } else {
          mayClose = mayClose.replace(String.valueOf(c), "");
        }
      }
    }
    return line.length();
  }

  private Value item() {
    skipSpaces();
    Mark start = mark();
    Location at = location();
    Literal literal = literal();
    skipSpaces();
    if (literal != null && atItemEnd()) {
      return new Value(literal.text(), true, false, at);
    }
    reset(start);
    while (column < line().length() && !atItemEnd()) {
      column++;
    }
    return new Value(trimmed(start.column(), column), false, false, at);
  }

  private boolean atItemEnd() {
    return line().startsWith(",", column) || line().startsWith(")", column);
  }

  private @Nullable Literal literal() {
    String text = line();
    int start = afterSpaces();
    int open = start < text.length() && "rRuU".indexOf(text.charAt(start)) >= 0 ? start + 1 : start;
    if (!text.startsWith("'", open) && !text.startsWith("\"", open)) {
      return null;
    }
    String one = text.substring(open, open + 1);
    String quote = text.startsWith(one.repeat(3), open) ? one.repeat(3) : one;
    boolean raw = "rR".indexOf(text.charAt(start)) >= 0;
    StringBuilder body = new StringBuilder();
    int from = open + quote.length();
    for (int index = line; index < source.size(); index++, from = 0) {
      text = source.line(index);
      int close = closing(text, from, quote);
      if (close >= 0) {
        Location at = source.at(line, start);
        line = index;
        column = close + quote.length();
        return new Literal(body.append(text, from, close).toString(), raw, at);
      }
      if (quote.length() == 1 && !text.endsWith("\\")) {
        break;
      }
      body.append(text, from, text.length()).append('\n');
    }
    return null;
  }

  /** The index of the first {@code quote} from {@code from} on that is not escaped, or -1. */
  public static int closing(String text, int from, String quote) {
    for (int i = from; i < text.length(); i += text.charAt(i) == '\\' ? 2 : 1) {
      if (text.startsWith(quote, i)) {
        return i;
      }
    }
    return -1;
  }

  private int afterSpaces() {
    String text = line();
    int next = column;
    while (next < text.length() && isSpace(text.charAt(next))) {
      next++;
    }
    return next;
  }

  private String trimmed(int from, int to) {
    int end = to;
    while (end > from && isSpace(line().charAt(end - 1))) {
      end--;
    }
    return line().substring(from, end);
  }
}
