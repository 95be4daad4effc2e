package dev.edith.edit;

import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Typography;
import org.jspecify.annotations.Nullable;

/**
 * A character in raw text that a chat window may have put there. It is taken at face value in a
 * file that has such characters itself, and always inside a string.
 *
 * @param certain whether it would change the meaning, rather than merely look odd
 */
record Pasted(char character, boolean certain, Location at) {
  /** The most telling such character in the value, if any. */
  static @Nullable Pasted in(Cursor.Value value) {
    String text = value.text();
    String plain = Typography.plain(text);
    if (value.quoted() || plain.equals(text)) {
      return null;
    }
    int open = plain.startsWith("r") ? 1 : 0;
    Pasted found = null;
    for (int i = 0; i < text.length(); i++) {
      char meant = plain.charAt(i);
      if (meant == text.charAt(i)) {
        continue;
      }
      boolean quote = meant == '"' || meant == '\'';
      boolean wraps = quote && i == open && plain.indexOf(meant, open + 1) == plain.length() - 1;
      if (wraps || text.charAt(i) == '\u00a0') {
        return new Pasted(text.charAt(i), true, value.at());
      }
      found = found == null && quote ? new Pasted(text.charAt(i), false, value.at()) : found;
    }
    return found;
  }

  void check(EditTarget target) {
    if (target.lines.stream().anyMatch(line -> line.indexOf(character) >= 0)) {
      return;
    }
    boolean space = character == '\u00a0';
    String what = space ? "no-break spaces" : "curly quotes";
    String message =
        "this text has " + what + ", as from a chat window, and " + target.name + " has none";
    if (!certain) {
      target.warn(at, message);
      return;
    }
    throw Problem.noMatch(target.name, message)
        .at(at)
        .hint(
            (space ? "Type plain spaces." : "Type straight quotes.")
                + " If they are meant, put the whole text in straight quotes.");
  }
}
