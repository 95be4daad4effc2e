package dev.edith.regex;

import dev.edith.text.Location;
import dev.edith.text.Problem;

/** A position in a pattern or a replacement, with the tokens that the two have in common. */
final class PatternText {
  static final int END = -1;

  private final String text;
  private final Location at;
  private final String what;
  private int index;
  private int tokenStart;

  /** {@code what} names the text in messages. */
  PatternText(String text, Location at, String what) {
    this.text = text;
    this.at = at;
    this.what = what;
  }

  int index() {
    return index;
  }

  void moveTo(int position) {
    index = position;
  }

  /** Makes errors point at this position. */
  void blame(int position) {
    tokenStart = position;
  }

  int peek() {
    return index < text.length() ? text.codePointAt(index) : END;
  }

  int next() {
    int c = peek();
    index += c == END ? 0 : Character.charCount(c);
    return c;
  }

  boolean take(String expected) {
    boolean found = text.startsWith(expected, index);
    index += found ? expected.length() : 0;
    return found;
  }

  /** Reads at most {@code most} ASCII digits of the radix. */
  String digits(int radix, int most) {
    int start = index;
    while (index - start < most && peek() < 0x80 && Character.digit(peek(), radix) >= 0) {
      index++;
    }
    return text.substring(start, index);
  }

  /** Reads a name and the character that closes it. */
  String name(char closer) {
    int end = text.indexOf(closer, index);
    if (end <= index) {
      throw error(end < 0 ? "a name lacks its closing " + closer : "a name is missing");
    }
    String name = text.substring(index, end);
    index = end + 1;
    return name;
  }

  /** Reads the character after a backslash. */
  int escaped() {
    if (peek() == END) {
      throw error("a backslash ends it", "Write \\\\ for a backslash.");
    }
    return next();
  }

  /**
   * After a backslash, reads a character in octal: a zero and up to two digits, or three digits.
   * Otherwise stays, and returns {@link #END}.
   */
  int octal() {
    int start = index;
    String digits = digits(8, 3);
    if (digits.length() == 3 || digits.startsWith("0")) {
      return octalValue(digits);
    }
    index = start;
    return END;
  }

  int octalValue(String digits) {
    int value = Integer.parseInt(digits, 8);
    if (value > 0377) {
      throw error("the octal escape \\" + digits + " is above \\377");
    }
    return value;
  }

  /** The character that a backslash and this letter stand for, or {@link #END}. */
  static int control(int letter) {
    int found = "abfnrtv\\".indexOf(letter);
    return found < 0 ? END : "\007\b\f\n\r\t\013\\".charAt(found);
  }

  /** Python reserves the escapes of these. */
  static boolean isAsciiLetter(int c) {
    return c < 0x80 && Character.isLetter(c);
  }

  Problem unknownEscape(int letter) {
    return error(
        "Python has no escape \\" + Character.toString(letter) + " here",
        "Write \\\\ for a backslash.");
  }

  Problem error(String message) {
    return error(message, "The syntax is that of Python's re module.");
  }

  Problem error(String message, String hint) {
    // Escapes and continuation lines shift the text; then only an offset can be given.
    int from = Math.max(0, at.column() - 1);
    int written = at.text().indexOf(text, from);
    if (written < 0 || written - from > "r'''".length()) {
      String place = " (at character " + (tokenStart + 1) + " of it)";
      return Problem.syntax(at, "bad " + what + ": " + message + place, hint);
    }
    Location exact = new Location(at.file(), at.line(), written + tokenStart + 1, at.text());
    return Problem.syntax(exact, "bad " + what + ": " + message, hint);
  }
}
