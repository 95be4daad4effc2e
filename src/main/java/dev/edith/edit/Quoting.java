package dev.edith.edit;

import dev.edith.regex.PythonRegex;
import dev.edith.text.Cursor;
import dev.edith.text.Printable;
import dev.edith.text.PythonStrings;
import dev.edith.text.Typography;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Writes text so that a scenario reads it back unchanged, with quotes only where it needs them. */
public final class Quoting {
  private static final Pattern MARK =
      Pattern.compile("\\*\\*?(\\s|$)|ALL(\\*?\\s|$)|(ABOVE|BELOW)(\\s|/|$)");

  private static final Pattern STRING_START = Pattern.compile("[rRuU]?['\"]");

  private Quoting() {}

  /** The rest of a line, such as a name. */
  public static String value(String text) {
    return isPlain(text) ? text : PythonStrings.quote(text);
  }

  /** An item of a tuple, or one of several names on a line. */
  public static String word(String text) {
    boolean plain = isPlain(text) && text.chars().noneMatch(c -> " \t,()'\"".indexOf(c) >= 0);
    return plain ? text : PythonStrings.quote(text);
  }

  /** The body of an instruction, which must not read as a mark either. */
  static String body(String text) {
    return MARK.matcher(text).lookingAt() || mayBeTuple(text)
        ? PythonStrings.quote(text)
        : value(text);
  }

  private static boolean isPlain(String text) {
    return !text.isEmpty()
        && !isSpace(text.charAt(0))
        && !isSpace(text.charAt(text.length() - 1))
        && Cursor.commentStart(text, 0) == text.length()
        && !mayBeString(text)
        && !hasTypography(text)
        && Printable.line(text).equals(text);
  }

  /** Dashes are harmless; other typography would be taken for a chat window's. */
  private static boolean hasTypography(String text) {
    String plain = Typography.plain(text);
    return !plain.equals(text)
        && IntStream.range(0, text.length())
            .anyMatch(i -> plain.charAt(i) != text.charAt(i) && plain.charAt(i) != '-');
  }

  private static boolean mayBeString(String text) {
    if (!STRING_START.matcher(text).lookingAt()) {
      return false;
    }
    int open = Character.isLetter(text.charAt(0)) ? 1 : 0;
    String quote = text.substring(open, open + 1);
    int close = Cursor.closing(text, open + 1, quote);
    if (close < 0 || text.startsWith(quote.repeat(3), open)) {
      return close >= 0 || text.endsWith("\\");
    }
    String rest = text.substring(close + 1).strip();
    return rest.isEmpty() || rest.equals("*");
  }

  private static boolean mayBeTuple(String text) {
    if (!text.startsWith("(")) {
      return false;
    }
    int close = text.indexOf(')');
    String inside = close < 0 ? text : text.substring(0, close);
    return inside.contains("'")
        || inside.contains("\"")
        || (close >= 0 && (close == text.length() - 1 || isSpace(text.charAt(close + 1))));
  }

  private static boolean isSpace(char c) {
    return Cursor.isSpace(c) || PythonRegex.isSpace(c);
  }
}
