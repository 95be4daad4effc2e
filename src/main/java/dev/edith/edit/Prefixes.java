package dev.edith.edit;

import dev.edith.text.Cursor.Value;
import dev.edith.text.Limits;
import dev.edith.text.Problem;

/**
 * The notation of prefixes. Without a digit it is literal. With one it is condensed: a number
 * repeats the character after it, or else a space, and {@code t} and {@code s} are tab and space.
 */
final class Prefixes {
  private Prefixes() {}

  static String expand(Value notation) {
    String text = notation.text();
    if (text.chars().noneMatch(Prefixes::isDigit)) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    int length = 0;
    int i = 0;
    while (i < text.length()) {
      int count = isDigit(text.charAt(i)) ? 0 : 1;
      for (; i < text.length() && isDigit(text.charAt(i)); i++) {
        count = Math.min(count * 10 + text.charAt(i) - '0', Limits.PREFIX_CHARACTERS + 1);
      }
      int c = i < text.length() ? text.codePointAt(i) : ' ';
      i += Character.charCount(c);
      length += count;
      if (length > Limits.PREFIX_CHARACTERS) {
        throw tooLong(notation);
      }
      out.append(Character.toString(c == 't' ? '\t' : c == 's' ? ' ' : c).repeat(count));
    }
    return out.toString();
  }

  /** The condensed notation of an indent of spaces and tabs, such as {@code 2t4}. */
  static String condense(String indent) {
    StringBuilder out = new StringBuilder();
    int start = 0;
    for (int end = 1; end <= indent.length(); end++) {
      if (end == indent.length() || indent.charAt(end) != indent.charAt(start)) {
        boolean tab = indent.charAt(start) == '\t';
        out.append(end - start).append(tab ? "t" : end < indent.length() ? "s" : "");
        start = end;
      }
    }
    return out.toString();
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private static Problem tooLong(Value notation) {
    return new Problem(
            Problem.Kind.LIMIT,
            "this prefix is longer than the limit of " + Limits.PREFIX_CHARACTERS + " characters")
        .at(notation.at())
        .hint("A number in a prefix is a count. If the parentheses are text, quote the line.");
  }
}
