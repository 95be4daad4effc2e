package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A line, split after its first word to tell whether it is, or was meant as, a header. */
record HeaderLine(boolean indented, String word, String rest) {
  private static final Pattern START = Cursor.token("(\\s*+)((?:\\p{L}[\\p{L}\\p{Nd}_]*+)?)");
  private static final Pattern WORD_END = Cursor.token(":|\\s|\\z");
  private static final Pattern COLON = Cursor.token("\\s*+:");
  private static final Pattern OPENING = Cursor.token("\\s*+\\(");
  private static final Pattern COLON_AND_GAP = Cursor.token("::?( |\\z)|:\t");
  private static final String QUOTED_ITEM =
      "(?<=[(,])\\s*+[rRuU]?('(\\\\.|[^'\\\\])*+'|\"(\\\\.|[^\"\\\\])*+\")++(?=\\s*+[,)])";

  /** Any section's punctuation up to its colon, which is not that of a URL. */
  private static final Pattern PUNCTUATION =
      Cursor.token("[*/]?\\s*+(\\((" + QUOTED_ITEM + "|[^)])*+\\))?\\s*+:(?!//)");

  private static final Pattern SPACED_PUNCTUATION = Cursor.token("\\s*+" + PUNCTUATION);

  /** clibate's section for plug-ins, which is known only so that it can be refused. */
  private static final String READERS = "readers";

  static HeaderLine of(String line) {
    Matcher start = START.matcher(line);
    start.lookingAt();
    return new HeaderLine(start.end(1) > 0, start.group(2), line.substring(start.end()));
  }

  /** Whether the line is a header, or is so like one that it must not pass for text. */
  boolean startsSection() {
    if (indented || word.isEmpty()) {
      return false;
    } else if (isPunctuated() || sees(COLON_AND_GAP)) {
      return true;
    } else if (word.equals(READERS)) {
      return sees(PUNCTUATION) || rest.strip().matches("\\(.*\\.py.*\\)");
    }
    // Edit instructions are in capitals, and may be followed by anything.
    return !word.equals(word.toUpperCase(Locale.ROOT))
        && sees(PUNCTUATION)
        && Keyword.nearest(word).isPresent();
  }

  /** Whether the word is a keyword, and what follows can start its punctuation. */
  boolean isPunctuated() {
    Keyword keyword = Keyword.of(word);
    if (keyword == null || !keyword.takes(":")) {
      return keyword != null && sees(WORD_END);
    }
    return sees(COLON)
        || (keyword.takes("(") && sees(OPENING))
        || (keyword.takes("*") && rest.startsWith("*"))
        || ((keyword.takes("*") || keyword.takes("/")) && sees(SPACED_PUNCTUATION));
  }

  /** Throws if the line would be a known section's header, were it not indented. */
  void refuseIndented(Location at) {
    Keyword keyword = indented ? Keyword.of(word) : null;
    if (keyword != null && isPunctuated() && (!keyword.takes(":") || sees(PUNCTUATION))) {
      throw Problem.syntax(
          at, "this section is indented", "A section starts in column 1: remove the indent.");
    }
  }

  /** The keyword of a line that stands where a section must start. */
  Keyword keyword(Location at) {
    refuseIndented(at);
    Keyword keyword = Keyword.of(word);
    if (keyword != null && !indented) {
      return keyword;
    } else if (word.equals(READERS) && !indented) {
      throw Problem.syntax(
          at,
          "edith does not run clibate's Python plug-ins",
          "Remove 'readers', and rewrite its sections with the built-in ones.");
    } else if (at.text().indexOf('\0') >= 0) {
      throw Problem.syntax(
          at, "this is binary, or UTF-16 without a byte order mark", "Save the file as UTF-8.");
    }
    String guess = Keyword.nearest(word).map(near -> "Did you mean '" + near + "'? ").orElse("");
    if (startsSection()) {
      String hint = "If this line is text of the section above, indent it.";
      throw Problem.syntax(at, "there is no section '" + word + "'", guess + hint);
    }
    String hint = "Start a section, such as 'command:', or make it a comment with #.";
    throw Problem.syntax(at, "this text belongs to no section", guess + hint);
  }

  private boolean sees(Pattern next) {
    return next.matcher(rest).lookingAt();
  }
}
