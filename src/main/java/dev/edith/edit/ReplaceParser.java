package dev.edith.edit;

import dev.edith.regex.PythonRegex;
import dev.edith.text.Cursor;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;

/** Reads what follows the keyword REPLACE, on one line or on several. */
final class ReplaceParser {
  private static final String BY = "BY";
  private static final String QUOTES = "'\"";
  private static final String TWO_LINES =
      "Write REPLACE pattern BY replacement, or start a second line with BY.";

  private final EditText text;
  private final Cursor cursor;
  private final Location at;

  private ReplaceParser(EditText text, Location at) {
    this.text = text;
    this.cursor = text.cursor;
    this.at = at;
  }

  static Replace parse(EditText text, Location at) {
    return new ReplaceParser(text, at).parse();
  }

  private Replace parse() {
    if (cursor.accept("/") || cursor.accept("*")) {
      throw Problem.syntax(at, "REPLACE takes no / or *", TWO_LINES);
    }
    boolean all = text.acceptWord("ALL");
    boolean oneLine = !goesOn();
    Value pattern = oneLine ? patternBeforeBy() : continued(true);
    if (pattern.text().isEmpty() && !pattern.quoted()) {
      throw Problem.syntax(at, "REPLACE lacks its pattern", TWO_LINES);
    }
    if (!oneLine && !acceptBy()) {
      throw Problem.syntax(
          text.ended() ? at : cursor.location(),
          "REPLACE lacks its replacement",
          "Once a pattern goes on with /, BY must start a line of its own.");
    }
    PythonRegex regex = PythonRegex.compile(pattern.text(), pattern.at());
    Value replacement = continued(false);
    return new Replace(regex, regex.template(replacement.text(), replacement.at()), all, at);
  }

  /** Whether the next line starts with BY or a slash. */
  private boolean goesOn() {
    Cursor.Mark start = cursor.mark();
    cursor.value();
    boolean found = text.looksAhead(() -> text.sees("/") || acceptBy());
    cursor.reset(start);
    return found;
  }

  private boolean acceptBy() {
    return text.acceptWord(BY, "\"", "'");
  }

  /** Reads a value, joined with those of the slash lines below it. */
  private Value continued(boolean isPattern) {
    Value first = piece(isPattern);
    StringBuilder joined = new StringBuilder(first.text());
    while (text.accept("/")) {
      joined.append(piece(isPattern).text());
    }
    return new Value(joined.toString(), first.quoted(), false, first.at());
  }

  private Value piece(boolean isPattern) {
    // An empty replacement may have a comment, but "BY #fff" is surely no comment.
    if (text.sees("#") && (isPattern || !text.sees("# "))) {
      throw text.commentForText();
    }
    Value value = text.note(cursor.value());
    text.nextLine();
    return value;
  }

  private Value patternBeforeBy() {
    if (text.sees("#")) {
      throw text.commentForText();
    }
    cursor.skipSpaces();
    Location where = cursor.location();
    String quoted = cursor.stringBefore(BY);
    int end = onlyBy();
    String raw = cursor.line().substring(cursor.mark().column(), end);
    cursor.advance(raw.length() + BY.length());
    if (quoted != null) {
      return new Value(quoted, true, false, where);
    }
    return text.note(new Value(raw.substring(0, LinePattern.contentEnd(raw)), false, false, where));
  }

  /** The index of the one whole word BY that is outside quotes and comments. */
  private int onlyBy() {
    String line = cursor.line();
    int from = cursor.mark().column();
    int end = Cursor.commentStart(line, from);
    List<Integer> found = new ArrayList<>();
    String mayClose = QUOTES;
    for (int i = from; i < end && found.size() < 2; i++) {
      char c = line.charAt(i);
      if (mayClose.indexOf(c) >= 0) {
        int close = Cursor.closing(line, i + 1, String.valueOf(c));
        mayClose = close < 0 ? mayClose.replace(String.valueOf(c), "") : mayClose;
        i = Math.max(i, close);
      } else if (line.startsWith(BY, i) && isGap(line, i - 1) && isGap(line, i + BY.length())) {
        found.add(i);
      }
    }
    if (found.isEmpty()) {
      throw Problem.syntax(at, "REPLACE has no BY outside quotes and comments", TWO_LINES);
    }
    if (found.size() > 1) {
      throw Problem.syntax(
          cursor.source().at(cursor.mark().line(), found.get(1)),
          "REPLACE has more than one BY",
          "Quote the part that holds the other, or start a second line with the BY that is meant.");
    }
    return found.get(0);
  }

  private static boolean isGap(String line, int index) {
    return index >= line.length()
        || Cursor.isSpace(line.charAt(index))
        || QUOTES.indexOf(line.charAt(index)) >= 0;
  }
}
