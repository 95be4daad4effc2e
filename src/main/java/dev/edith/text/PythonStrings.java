package dev.edith.text;

import java.util.HexFormat;
import java.util.Locale;

/** The escapes of Python's string literals, read and written. */
public final class PythonStrings {
  private static final String ESCAPES = "\\'\"abfnrtv";
  private static final String ESCAPED = "\\'\"\u0007\b\f\n\r\t\u000b";

  private PythonStrings() {}

  /** What the text between the quotes stands for. An unknown escape keeps its backslash. */
  static String unescape(String body, Location at) {
    StringBuilder out = new StringBuilder(body.length());
    int i = 0;
    while (i < body.length()) {
      char c = body.charAt(i++);
      if (c == '\\' && i < body.length()) {
        i = appendEscape(out, body, i, at);
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  /** A one-line literal that reads back as {@code text}. */
  public static String quote(String text) {
    char quote = text.indexOf('"') >= 0 && text.indexOf('\'') < 0 ? '\'' : '"';
    StringBuilder out = new StringBuilder().append(quote);
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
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

  /** Reads the escape whose backslash stands before {@code start}, and returns its end. */
  private static int appendEscape(StringBuilder out, String body, int start, Location at) {
    char c = body.charAt(start);
    int end = start + 1;
    if (ESCAPES.indexOf(c) >= 0) {
      out.append(ESCAPED.charAt(ESCAPES.indexOf(c)));
    } else if (isOctal(c)) {
      while (end < Math.min(body.length(), start + 3) && isOctal(body.charAt(end))) {
        end++;
      }
      out.append((char) Integer.parseInt(body, start, end, 8));
    } else if (c == 'x' || c == 'u' || c == 'U') {
      end += c == 'x' ? 2 : c == 'u' ? 4 : 8;
      out.appendCodePoint(hexadecimal(body, start, end, at));
    } else if (c == 'N') {
      end = body.startsWith("{", end) ? body.indexOf('}', end) + 1 : 0;
      out.appendCodePoint(named(end == 0 ? "" : body.substring(start + 2, end - 1), at));
    } else if (c != '\n') {
      out.append('\\').append(c);
    }
    return end;
  }

  private static boolean isOctal(char c) {
    return c >= '0' && c <= '7';
  }

  private static int hexadecimal(String body, int start, int end, Location at) {
    String digits = body.substring(start + 1, Math.min(end, body.length()));
    if (end > body.length() || !digits.chars().allMatch(HexFormat::isHexDigit)) {
      int count = end - start - 1;
      throw bad(at, "\\" + body.charAt(start) + " needs " + count + " hexadecimal digits");
    }
    int code = HexFormat.fromHexDigits(digits);
    if (!Character.isValidCodePoint(code)) {
      throw bad(at, "\\U" + digits + " is no Unicode character");
    }
    return code;
  }

  private static int named(String name, Location at) {
    try {
      return Character.codePointOf(name);
    } catch (IllegalArgumentException e) {
      throw bad(at, "\\N needs the name of a Unicode character in braces");
    }
  }

  private static Problem bad(Location at, String message) {
    return Problem.syntax(
        at, message, "For a backslash itself, double it, or put r before the opening quote.");
  }
}
