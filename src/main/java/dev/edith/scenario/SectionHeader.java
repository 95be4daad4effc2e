package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spelling;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * A section's keyword and punctuation.
 *
 * @param marked whether a star or a slash follows the keyword
 * @param items its tuple; empty without one
 * @param cursor stands after the punctuation
 * @param file the scenario that it is in
 */
record SectionHeader(
    Keyword keyword,
    Location at,
    boolean marked,
    List<Cursor.Value> items,
    int colons,
    Cursor cursor,
    Path file) {

  /** clibate's section for plug-ins, which is known only so that it can be refused. */
  private static final String READERS = "readers";

  /** Whether the line is a header, or is so like one that it must not pass for text. */
  static boolean startsSection(String line) {
    String word = leadingWord(line);
    Keyword keyword = Keyword.of(word);
    if (keyword != null && isPunctuated(keyword, line.substring(word.length()))) {
      return true;
    }
    if (word.isEmpty()) {
      return false;
    }
    String rest = line.substring(word.length());
    if (word.equals(READERS) && (endsInColon(rest) || rest.strip().matches("\\(.*\\.py.*\\)"))) {
      return true;
    }
    boolean bare = rest.equals(":") || rest.equals("::");
    if (bare || rest.startsWith(": ") || rest.startsWith(":: ") || rest.startsWith(":\t")) {
      return true;
    }
    // Edit instructions are in capitals, and may be followed by anything.
    return !word.equals(word.toUpperCase(Locale.ROOT))
        && endsInColon(rest)
        && Spelling.nearest(word, Keyword.words()).isPresent();
  }

  /** Whether the line would be a known section's header, were it not indented. */
  static boolean isIndentedSection(String line) {
    Cursor cursor = new Cursor(Source.of("", line));
    cursor.skipSpaces();
    String text = cursor.rest();
    String word = leadingWord(text);
    Keyword keyword = Keyword.of(word);
    if (keyword == null || text.length() == line.length()) {
      return false;
    }
    String rest = text.substring(word.length());
    return isPunctuated(keyword, rest) && (!keyword.needsColon() || endsInColon(rest));
  }

  /** Reads the header that the cursor's line starts with, or explains why there is none. */
  static SectionHeader read(Cursor cursor, Path file) {
    Location at = cursor.location();
    String word = leadingWord(cursor.line());
    Keyword keyword = Keyword.of(word);
    if (keyword == null) {
      throw unknown(at, word);
    }
    cursor.advance(word.length());
    if (!isPunctuated(keyword, cursor.rest())) {
      throw malformed(cursor.location(), keyword, "'" + word + "' lacks its punctuation");
    }
    if (!keyword.needsColon()) {
      Cursor.Mark end = cursor.mark();
      cursor.skipSpaces();
      boolean colon = cursor.accept(":");
      if (!colon) {
        cursor.reset(end);
      }
      return new SectionHeader(keyword, at, false, List.of(), colon ? 1 : 0, cursor, file);
    }
    cursor.skipSpaces();
    boolean marked =
        (keyword.takes("*") && cursor.accept("*")) || (keyword.takes("/") && cursor.accept("/"));
    List<Cursor.Value> items = keyword.takes("(") ? cursor.tuple() : null;
    cursor.skipSpaces();
    int colons = keyword.takes("::") && cursor.accept("::") ? 2 : cursor.accept(":") ? 1 : 0;
    if (colons == 0) {
      boolean open = items == null && cursor.rest().startsWith("(");
      String what = open ? "this parenthesis is not closed" : "a colon is missing here";
      throw malformed(cursor.location(), keyword, what);
    }
    if (colons == 1 && cursor.rest().startsWith(":")) {
      throw malformed(cursor.location(), keyword, "'" + word + "' takes one colon, not two");
    }
    return new SectionHeader(
        keyword, at, marked, items == null ? List.of() : items, colons, cursor, file);
  }

  /** The tuple's items, of which there must be from {@code least} to {@code most}. */
  List<Cursor.Value> items(int least, int most) {
    if (items.size() > most) {
      throw Problem.syntax(
          items.get(most).at(),
          "too many items in the parentheses of '" + keyword.word + "'",
          "Put a name that holds a comma or a parenthesis in quotes.");
    }
    if (items.size() < least || items.stream().anyMatch(item -> item.text().isEmpty())) {
      throw malformed("'" + keyword.word + "' lacks a name in parentheses");
    }
    return items;
  }

  /** A path relative to the scenario's folder. */
  Path resolve(Cursor.Value path) {
    try {
      return file.resolveSibling(path.text());
    } catch (InvalidPathException e) {
      throw Problem.syntax(path.at(), "this is no path", "Remove its special characters.");
    }
  }

  /** What messages call a file that is named relative to the scenario. */
  String nameOf(String path) {
    return Path.of(at.file()).resolveSibling(path).normalize().toString();
  }

  Problem malformed(String message) {
    return malformed(at, keyword, message);
  }

  static Problem indented(Location at) {
    return Problem.syntax(
        at, "this section is indented", "A section starts in column 1: remove the indent.");
  }

  private static Problem malformed(Location at, Keyword keyword, String message) {
    return Problem.syntax(at, message, "Write it as '" + keyword.example + "'.");
  }

  private static Problem unknown(Location at, String word) {
    if (isIndentedSection(at.text())) {
      return indented(at);
    }
    if (word.equals(READERS)) {
      return Problem.syntax(
          at,
          "edith does not run clibate's Python plug-ins",
          "Remove 'readers', and rewrite its sections with the built-in ones.");
    }
    if (at.text().indexOf('\0') >= 0) {
      return Problem.syntax(
          at, "this is binary, or UTF-16 without a byte order mark", "Save the file as UTF-8.");
    }
    boolean header = startsSection(at.text());
    String guess =
        Spelling.nearest(leadingWord(at.text().strip()), Keyword.words())
            .map(nearest -> "Did you mean '" + nearest + "'? ")
            .orElse("");
    return header
        ? Problem.syntax(
            at,
            "there is no section '" + word + "'",
            guess + "If this line is text of the section above, indent it.")
        : Problem.syntax(
            at,
            "this text belongs to no section",
            guess + "Start a section, such as 'command:', or make it a comment with #.");
  }

  private static boolean isPunctuated(Keyword keyword, String rest) {
    if (!keyword.needsColon()) {
      return rest.isEmpty() || rest.charAt(0) == ':' || Cursor.isSpace(rest.charAt(0));
    }
    Cursor cursor = new Cursor(Source.of("", rest));
    cursor.skipSpaces();
    String next = cursor.rest();
    return next.startsWith(":")
        || (keyword.takes("(") && next.startsWith("("))
        || (keyword.takes("*") && (rest.startsWith("*") || endsInColon(next)))
        || (keyword.takes("/") && endsInColon(next));
  }

  /** Whether the text starts with any section's punctuation, up to its colon. */
  private static boolean endsInColon(String rest) {
    Cursor cursor = new Cursor(Source.of("", rest));
    boolean unusedMark = cursor.accept("*") || cursor.accept("/");
    List<Cursor.Value> unusedItems = cursor.tuple();
    cursor.skipSpaces();
    return cursor.accept(":") && !cursor.accept("//");
  }

  private static String leadingWord(String line) {
    int end = 0;
    while (end < line.length()
        && (Character.isLetter(line.charAt(end))
            || (end > 0 && (Character.isDigit(line.charAt(end)) || line.charAt(end) == '_')))) {
      end++;
    }
    return line.substring(0, end);
  }
}
