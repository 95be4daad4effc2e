package dev.edith.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the words that scenarios and their edit sections share: strings, values, comments and
 * tuples. A method that finds nothing leaves the cursor where it was, and only a string that spans
 * lines moves it to another line by itself.
 */
public final class Cursor {
  /** A place to come back to. */
  public record Mark(int line, int column) {}

  /** One string, or else trimmed raw text. It is {@code starred} if a star followed the string. */
  public record Value(String text, boolean quoted, boolean starred, Location at) {}

  private static final Pattern NOTHING = token("");

  private static final Pattern WORD = token("[^\\s]*");

  private static final Pattern OPENING = token("[rRuU]?('''|\"\"\"|'|\")");
  private static final Pattern VALUE_END = token("\\s*+\\z|\\s++#.*");
  private static final Pattern STARRED_END = token("\\s*+\\*(" + VALUE_END + ")");
  private static final Pattern ITEM = token("[^,)]*");
  private static final Pattern ITEM_END = token("\\s*+(?=[,)])");

  private final Source source;
  private int line;
  private int column;

  public Cursor(Source source) {
    this.source = source;
  }

  /** A pattern for a part of one line, in which {@code \s} stands for {@link Spaces#is}. */
  public static Pattern token(String regex) {
    return Pattern.compile(
        regex.replace("\\s", "[\\p{javaWhitespace}\\p{Z}\\x85]"), Pattern.DOTALL);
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

  /** Whether only whitespace, or that and a comment, is left on this line. */
  public boolean atLineEnd() {
    int next = Spaces.skip(line(), column);
    return next == line().length() || line().charAt(next) == '#';
  }

  /** The whole current line; empty at the end. */
  public String line() {
    return source.lineOrEmpty(line);
  }

  /** What is left of the current line. */
  public String rest() {
    return line().substring(column);
  }

  public void nextLine() {
    line = Math.min(line + 1, source.size());
    column = 0;
  }

  /** Moves to the next line, if nothing but a comment is left on this one. */
  public void endLine(String hint) {
    skipSpaces();
    if (!atLineEnd()) {
      throw Problem.syntax(location(), "nothing more may stand on this line", hint);
    }
    nextLine();
  }

  /** Moves on to the next line with more than a comment, unless this one has more left. */
  public void skipEmptyLines() {
    while (!atEnd() && atLineEnd()) {
      nextLine();
    }
  }

  public void advance(int characters) {
    column = Math.min(column + characters, line().length());
  }

  public void skipSpaces() {
    column = Spaces.skip(line(), column);
  }

  public boolean sees(Pattern token) {
    return token.matcher(line()).region(column, line().length()).lookingAt();
  }

  /** Moves past the token and returns its text, which is empty if it does not stand right here. */
  public String take(Pattern token) {
    Matcher found = token.matcher(line()).region(column, line().length());
    String text = found.lookingAt() ? found.group() : "";
    column += text.length();
    return text;
  }

  /** Moves past the token, which cannot be empty, if it stands right here. */
  public boolean accept(Pattern token) {
    return !take(token).isEmpty();
  }

  public boolean accept(String text) {
    boolean found = line().startsWith(text, column);
    column += found ? text.length() : 0;
    return found;
  }

  /** The next run of characters without whitespace on this line; empty if there is none. */
  public String word() {
    skipSpaces();
    return take(WORD);
  }

  /** The complete Python string that stands next, or null. */
  public @Nullable String string() {
    return stringBefore(NOTHING);
  }

  /** Likewise, but only if {@code follower} comes after it, which is then passed too. */
  public @Nullable String stringBefore(Pattern follower) {
    Mark start = mark();
    skipSpaces();
    Location at = location();
    String opening = take(OPENING);
    String body = opening.isEmpty() ? null : upTo(opening.replaceFirst("\\w", ""));
    if (body == null || !sees(follower)) {
      reset(start);
      return null;
    }
    take(follower);
    return Character.toLowerCase(opening.charAt(0)) == 'r'
        ? body
        : PythonStrings.unescape(body, at);
  }

  /** Reads the rest of the line, and stays at its end. */
  public Value value() {
    skipSpaces();
    Location at = location();
    String string = stringBefore(VALUE_END);
    return new Value(string == null ? raw() : string, string != null, false, at);
  }

  /** Likewise, where a star may stand between a string and the comment. */
  public Value starrableValue() {
    skipSpaces();
    Location at = location();
    String string = stringBefore(STARRED_END);
    return string == null ? value() : new Value(string, true, true, at);
  }

  /** The trimmed text up to a comment. The cursor stays at the line's end. */
  public String raw() {
    skipSpaces();
    String text = line().substring(column, commentStart(line(), column));
    column = line().length();
    return Spaces.trim(text);
  }

  /** The items of the complete tuple that stands next, or none. {@code ()} has one empty item. */
  public List<Value> tuple() {
    Mark start = mark();
    skipSpaces();
    List<Value> items = new ArrayList<>();
    for (boolean more = accept("("); more; more = accept(",")) {
      skipSpaces();
      Location at = location();
      String string = stringBefore(ITEM_END);
      items.add(
          new Value(string == null ? Spaces.trim(take(ITEM)) : string, string != null, false, at));
      if (accept(")")) {
        return items;
      }
    }
    reset(start);
    return List.of();
  }

  /**
   * The index of the comment in the text that starts at {@code from}, or the line's length. It is a
   * {@code #} at the start or after whitespace, outside any complete pair of quotes.
   */
  public static int commentStart(String line, int from) {
    return outsideQuotes(
        line, from, i -> line.charAt(i) == '#' && (i == from || Spaces.is(line.charAt(i - 1))));
  }

  /** The first wanted index outside any complete pair of quotes, or the line's length. */
  public static int outsideQuotes(String line, int from, IntPredicate wanted) {
    String mayClose = "'\"";
    for (int i = from; i < line.length(); i++) {
      if (wanted.test(i)) {
        return i;
      } else if (mayClose.indexOf(line.charAt(i)) >= 0) {
        String quote = line.substring(i, i + 1);
        int close = closing(line, i + 1, quote);
        mayClose = close < 0 ? mayClose.replace(quote, "") : mayClose;
        i = Math.max(i, close);
      }
    }
    return line.length();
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

  /** Reads the text of a string and its closing quote; null if it has none. */
  private @Nullable String upTo(String quote) {
    for (StringBuilder body = new StringBuilder(); !atEnd(); nextLine()) {
      int close = closing(line(), column, quote);
      if (close >= 0) {
        body.append(line(), column, close);
        column = close + quote.length();
        return body.toString();
      } else if (quote.length() == 1 && !line().endsWith("\\")) {
        break;
      }
      body.append(rest()).append('\n');
    }
    return null;
  }
}
