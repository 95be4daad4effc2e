package dev.edith.regex;

import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.PythonStrings;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A position in a pattern or a replacement, with the tokens that the two have in common. */
final class PatternText {
  /** A backslash and a group's number. Three octal digits are a character instead. */
  static final Pattern REFERENCE = Pattern.compile("\\\\(?![0-7]{3})([1-9]\\d?)");

  private static final String BACKSLASH_HINT = "Write \\\\ for a backslash.";

  private final String text;
  private final Location at;
  private final String what;
  private int index;

  /** Where the token that is being read starts. Errors point at it. */
  int token;

  /** {@code what} names the text in messages. */
  PatternText(String text, Location at, String what) {
    this.text = text;
    this.at = at;
    this.what = what;
  }

  /** Starts a token here, and returns whether any text is left. */
  boolean startToken() {
    token = index;
    return index < text.length();
  }

  boolean sees(String expected) {
    return text.startsWith(expected, index);
  }

  boolean take(String expected) {
    boolean found = sees(expected);
    index += found ? expected.length() : 0;
    return found;
  }

  @Nullable Matcher take(Pattern expected) {
    Matcher found = expected.matcher(text).region(index, text.length());
    if (!found.lookingAt()) {
      return null;
    }
    index = found.end();
    return found;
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

  /** Reads one character, which may be one of the {@code escapes}, or escaped punctuation. */
  int character(Pattern escapes) {
    Matcher escape = take(escapes);
    if (escape != null) {
      if (escape.group().matches("\\\\[4-7]\\d\\d")) {
        throw error("the octal escape " + escape.group() + " is above \\377");
      }
      return PythonStrings.character(escape.group(), this::error);
    }
    boolean escaped = take("\\");
    if (index == text.length()) {
      throw error("a backslash ends it", BACKSLASH_HINT);
    }
    int c = text.codePointAt(index);
    index += Character.charCount(c);
    if (escaped && c < 0x80 && Character.isLetterOrDigit(c)) {
      throw error("Python has no escape \\" + Character.toString(c) + " here", BACKSLASH_HINT);
    }
    return c;
  }

  Problem error(String message) {
    return error(message, "The syntax is that of Python's re module.");
  }

  Problem error(String message, String hint) {
    // Escapes and continuation lines shift the text; then only an offset can be given.
    int from = Math.max(0, at.column() - 1);
    int written = at.text().indexOf(text, from);
    if (written < 0 || written - from > "r'''".length()) {
      String place = " (at character " + (token + 1) + " of it)";
      return Problem.syntax(at, "bad " + what + ": " + message + place, hint);
    }
    Location exact = new Location(at.file(), at.line(), written + token + 1, at.text());
    return Problem.syntax(exact, "bad " + what + ": " + message, hint);
  }
}
