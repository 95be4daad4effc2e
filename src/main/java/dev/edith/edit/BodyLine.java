package dev.edith.edit;

import dev.edith.edit.LineEdit.NewLine;
import dev.edith.regex.PythonRegex;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Spaces;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stars, a tuple (which may be empty) and a body as written, and what the marks make of them. */
record BodyLine(int stars, List<Value> tuple, Value body, Location at) {
  static final String QUOTE_IT = "If it belongs to the text, quote the line.";
  static final String QUOTE_ITEM = "Quote an item that holds a comma or a parenthesis.";

  /** The tuple's one item, if there is a tuple. */
  @Nullable Value item() {
    if (tuple.size() > 1) {
      throw Problem.syntax(
          at,
          "this tuple takes one item",
          "Quote an item that holds a comma. If the parentheses are text, quote the line.");
    }
    return tuple.isEmpty() ? null : tuple.get(0);
  }

  /** The pattern for this line. With {@code anyIndent}, a star means the opposite. */
  LinePattern pattern(@Nullable Value prefix, boolean slash, boolean anyIndent) {
    String text = body.text();
    if (stars > 1) {
      throw Problem.syntax(at, "a line to match takes one star at most", QUOTE_IT);
    }
    if (text.indexOf('\n') >= 0) {
      throw Problem.syntax(
          body.at(),
          "a line to match cannot hold a line break",
          "Use REPLACE for several lines. For a backslash, put r before the opening quote.");
    }
    boolean anyTail = !body.starred() && Spaces.contentEnd(text) == text.length();
    if (!slash) {
      String literal = prefix == null ? "" : Prefixes.expand(prefix);
      return new LinePattern(anyIndent == (stars == 0), literal, null, text, anyTail, at);
    }
    if (prefix == null) {
      throw Problem.syntax(
          at,
          "with /, a pattern in parentheses must come here",
          "Quote a pattern that holds a comma or a parenthesis, as in (r'(\\s*)#').");
    }
    if (stars > 0) {
      throw Problem.syntax(at, "/ and * exclude each other", "Let the pattern match the indent.");
    }
    PythonRegex regex = PythonRegex.compile(prefix.text(), prefix.at());
    return new LinePattern(false, "", regex, text, anyTail, at);
  }

  /** The pattern of DIFF, INSERT, REMOVE and AFTER: a prefix is exact unless starred. */
  LinePattern pattern(boolean slash) {
    return pattern(item(), slash, tuple.isEmpty());
  }

  /** This line as the new one of a DIFF or INSERT whose match was written as {@code match}. */
  NewLine toNewLine(BodyLine match, LinePattern pattern) {
    boolean prefixed = !match.tuple.isEmpty();
    int allowed = (prefixed ? 1 : 0) + (pattern.anyIndent() ? 1 : 0);
    if (stars > allowed) {
      throw Problem.syntax(
          at,
          allowed == 0
              ? "a star has nothing to drop here, since the matched line has no indent"
              : "** needs a match with both a star and a prefix",
          "Remove a star. " + QUOTE_IT);
    }
    Value item = item();
    NewLine extra = item == null ? old -> "" : pattern.extra(item);
    // An extra takes the prefix's place, and one star turns around whether the prefix stays.
    boolean hasExtra = item != null && (pattern.regex() != null || !item.text().isEmpty());
    boolean keepsIndent = stars < (prefixed ? 2 : 1);
    boolean keepsPrefix = stars == (hasExtra ? 1 : 0);
    String text = body.text();
    return old -> old.start(keepsIndent, keepsPrefix) + extra.from(old) + text;
  }
}
