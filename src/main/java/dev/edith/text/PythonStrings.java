package dev.edith.text;

import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The escapes of Python's string literals, read and written. */
public final class PythonStrings {
  /** An escape that stands for one character, or is meant to. */
  public static final Pattern CHARACTER_ESCAPE =
      Pattern.compile(
          "\\\\(?:[\\\\'\"abfnrtv]|[0-7]{1,3}|N(?:\\{[^}]*})?"
              + "|x\\p{XDigit}{0,2}|u\\p{XDigit}{0,4}|U\\p{XDigit}{0,8})");

  private static final Pattern ESCAPE = Pattern.compile("\\\\\n|" + CHARACTER_ESCAPE);
  private static final String ESCAPES = "\\'\"abfnrtv";
  private static final String ESCAPED = "\\'\"\u0007\b\f\n\r\t\u000b";

  /** What the text between the quotes stands for. An unknown escape keeps its backslash. */
  static String unescape(String body, Location at) {
    String hint = "For a backslash itself, double it, or put r before the opening quote.";
    Function<String, Problem> error = message -> Problem.syntax(at, message, hint);
    return ESCAPE
        .matcher(body)
        .replaceAll(
            escape ->
                escape.group().equals("\\\n")
                    ? ""
                    : Matcher.quoteReplacement(
                        Character.toString(character(escape.group(), error))));
  }

  /** The code point that a match of {@link #CHARACTER_ESCAPE} stands for. */
  public static int character(String escape, Function<String, Problem> error) {
    char letter = escape.charAt(1);
    if (ESCAPES.indexOf(letter) >= 0) {
      return ESCAPED.charAt(ESCAPES.indexOf(letter));
    } else if (Character.isDigit(letter)) {
      return Integer.parseInt(escape.substring(1), 8);
    } else if (letter == 'N') {
      try {
        return Character.codePointOf(escape.substring(2).replaceAll("^\\{|}$", ""));
      } catch (IllegalArgumentException e) {
        throw error.apply(
            "\\N needs a name that Java knows in braces; else write a code like \\xe9");
      }
    }
    int digits = 2 << "xuU".indexOf(letter);
    if (escape.length() < 2 + digits) {
      throw error.apply("\\" + letter + " needs " + digits + " hexadecimal digits");
    }
    int code = Integer.parseUnsignedInt(escape.substring(2), 16);
    if (!Character.isValidCodePoint(code)) {
      throw error.apply(escape + " is no Unicode character");
    }
    return code;
  }

  /** A one-line literal that reads back as {@code text}. */
  public static String quote(String text) {
    char quote = text.indexOf('"') >= 0 && text.indexOf('\'') < 0 ? '\'' : '"';
    StringBuilder out = new StringBuilder().append(quote);
    for (int c : text.codePoints().toArray()) {
      String plain = Character.toString(c);
      if (c == quote || c == '\\' || c == '\n' || c == '\r' || c == '\t') {
        out.append('\\').append(ESCAPES.charAt(ESCAPED.indexOf(c)));
      } else if (c == 0xFEFF || !Printable.line(plain).equals(plain)) {
        out.append(String.format(Locale.ROOT, c < 0x100 ? "\\x%02x" : "\\u%04x", c));
      } else {
        out.append(plain);
      }
    }
    return out.append(quote).toString();
  }
}
