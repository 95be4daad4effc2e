package dev.edith.edit;

import dev.edith.text.Cursor;
import dev.edith.text.Printable;
import dev.edith.text.PythonStrings;
import dev.edith.text.Spaces;
import dev.edith.text.Typography;
import java.util.regex.Pattern;

/** Writes text so that a scenario reads it back unchanged, with quotes only where it needs them. */
public final class Quoting {
  private static final Pattern MARK =
      Cursor.token("\\*\\*?(\\s|\\z)|ALL(\\*?\\s|\\z)|(ABOVE|BELOW)(\\s|/|\\z)");
  private static final Pattern TUPLE = Cursor.token("\\([^)'\"]*+(['\"]|\\)(\\s|\\z))");

  /** One whole string with or without a star, or one that may go on in the next line. */
  private static final Pattern STRING =
      Cursor.token(
          "[rRuU]?('''.*|\"\"\".*|(['\"])(\\\\.|(?!\\2)[^\\\\])*+(\\2\\s*+\\*?|(?<=\\\\)|\\\\))");

  /** The rest of a line, such as a name. */
  public static String value(String text) {
    return isPlain(text) ? text : PythonStrings.quote(text);
  }

  /** An item of a tuple, or one of several names on a line. */
  public static String word(String text) {
    boolean plain = isPlain(text) && text.chars().noneMatch(c -> " \t,()'\"".indexOf(c) >= 0);
    return plain ? text : PythonStrings.quote(text);
  }

  /** The body of an instruction, which must not read as a mark or a tuple either. */
  static String body(String text) {
    boolean marked = MARK.matcher(text).lookingAt() || TUPLE.matcher(text).lookingAt();
    return marked ? PythonStrings.quote(text) : value(text);
  }

  private static boolean isPlain(String text) {
    return !text.isEmpty()
        && Spaces.trim(text).equals(text)
        && Cursor.commentStart(text, 0) == text.length()
        && !STRING.matcher(text).matches()
        && text.chars().allMatch(c -> isHarmless((char) c))
        && Printable.line(text).equals(text);
  }

  /** Dashes are harmless; other typography would be taken for a chat window's. */
  private static boolean isHarmless(char c) {
    return Typography.plain(c) == c || Typography.plain(c) == '-';
  }
}
