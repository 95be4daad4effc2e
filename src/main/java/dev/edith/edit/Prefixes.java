package dev.edith.edit;

import dev.edith.text.Cursor.Value;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The notation of prefixes. Without a digit it is literal. With one it is condensed: a number
 * repeats the character after it, or else a space, and {@code t} and {@code s} are tab and space.
 */
final class Prefixes {
  private static final Pattern COUNTED = Pattern.compile("(?s)(?=.)(\\d*)(.?)");
  private static final Pattern RUN = Pattern.compile(" +|\t+");

  static String expand(Value notation) {
    if (notation.text().chars().noneMatch(c -> c >= '0' && c <= '9')) {
      return notation.text();
    }
    StringBuilder out = new StringBuilder();
    double length = 0;
    for (Matcher part = COUNTED.matcher(notation.text()); part.find(); ) {
      double count = part.group(1).isEmpty() ? 1 : Double.parseDouble(part.group(1));
      length += count;
      if (length > Limits.PREFIX_CHARACTERS) {
        String limit = "the limit of " + Limits.PREFIX_CHARACTERS + " characters";
        throw new Problem(Problem.Kind.LIMIT, "this prefix is longer than " + limit)
            .at(notation.at())
            .hint("A number in a prefix is a count. If the parentheses are text, quote the line.");
      }
      String written = part.group(2).isEmpty() ? "s" : part.group(2);
      out.append(written.replace('s', ' ').replace('t', '\t').repeat((int) count));
    }
    return out.toString();
  }

  /** The condensed notation of an indent of spaces and tabs, such as {@code 2t4}. */
  static String condense(String indent) {
    return RUN.matcher(indent)
        .replaceAll(run -> run.group().length() + (run.group().startsWith("\t") ? "t" : "s"))
        .replaceFirst("s$", "");
  }
}
