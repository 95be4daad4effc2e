package dev.edith.edit;

import dev.edith.regex.PythonRegex;
import dev.edith.text.Cursor;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Spaces;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what follows the keyword REPLACE, on one line or on several. */
record ReplaceParser(EditText text, Cursor cursor, Location at) {
  private static final Pattern ALL = Cursor.token("\\s*+ALL(?![^\\s])");
  private static final Pattern BY = Cursor.token("(?<![^\\s'\"])BY(?![^\\s'\"])");
  private static final Pattern BEFORE_BY = Cursor.token("(?=\\s*+" + BY + ")");
  private static final Pattern PLAIN_COMMENT = Cursor.token("\\s*+# ");
  private static final String TWO_LINES =
      "Write REPLACE pattern BY replacement, or start a second line with BY.";

  Replace parse() {
    if (cursor.accept("/") || cursor.accept("*")) {
      throw Problem.syntax(at, "REPLACE takes no / or *", TWO_LINES);
    }
    boolean all = cursor.accept(ALL);
    Value pattern = goesOn() ? continued(true) : patternBeforeBy();
    if (pattern.text().isEmpty() && !pattern.quoted()) {
      throw Problem.syntax(at, "REPLACE lacks its pattern", TWO_LINES);
    }
    if (!cursor.accept(BY)) {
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
    text.nextWord();
    boolean found = cursor.accept("/") || cursor.accept(BY);
    cursor.reset(start);
    return found;
  }

  /** Reads a value, joined with those of the slash lines below it. */
  private Value continued(boolean isPattern) {
    Value first = piece(isPattern);
    StringBuilder joined = new StringBuilder(first.text());
    while (cursor.accept("/")) {
      joined.append(piece(isPattern).text());
    }
    return new Value(joined.toString(), first.quoted(), false, first.at());
  }

  private Value piece(boolean isPattern) {
    // An empty replacement may have a comment, but "BY #fff" is surely no comment.
    if (isPattern || !cursor.sees(PLAIN_COMMENT)) {
      text.refuseComment();
    }
    Value value = text.note(cursor.value());
    text.nextWord();
    return value;
  }

  /** Reads up to the one whole word BY that is outside quotes and comments. */
  private Value patternBeforeBy() {
    text.refuseComment();
    cursor.skipSpaces();
    Location where = cursor.location();
    String quoted = cursor.stringBefore(BEFORE_BY);
    String line = cursor.line();
    int from = cursor.mark().column();
    int end = Cursor.commentStart(line, from);
    int by = nextBy(line, from);
    if (by >= end) {
      throw Problem.syntax(at, "REPLACE has no BY outside quotes and comments", TWO_LINES);
    }
    int second = nextBy(line, by + 1);
    if (second < end) {
      throw Problem.syntax(
          cursor.source().at(cursor.mark().line(), second),
          "REPLACE has more than one BY",
          "Quote the part that holds the other, or start a second line with the BY that is meant.");
    }
    cursor.advance(by - from);
    String raw = Spaces.trim(line.substring(from, by));
    return text.note(new Value(quoted == null ? raw : quoted, quoted != null, false, where));
  }

  private static int nextBy(String line, int from) {
    Matcher by = BY.matcher(line).useTransparentBounds(true);
    return Cursor.outsideQuotes(line, from, i -> by.region(i, line.length()).lookingAt());
  }
}
