package dev.edith.patch.searchreplace;

import dev.edith.patch.Margin;
import java.util.Locale;

/** The lines that frame a block. Each has five to nine equal signs, and some a word after those. */
public enum Marker {
  SEARCH("<-", "SEARCH"),
  DIVIDER("=", ""),
  REPLACE(">+", "REPLACE");

  private static final int SHORTEST = 5;
  private static final int LONGEST = 9;
  private static final int SHORTEST_MISSPELT = 3;

  private final String signs;
  private final String word;

  Marker(String signs, String word) {
    this.signs = signs;
    this.word = word;
  }

  /** How many signs the line has if it is this marker, in the first column; else 0. */
  int length(String line) {
    int length = signs(line);
    if (length < SHORTEST || length > LONGEST) {
      return 0;
    }
    String rest = Margin.trim(line.substring(length));
    // Some models close the word as if it were a tag.
    return rest.equals(word) || (!word.isEmpty() && rest.equals(word + ">")) ? length : 0;
  }

  boolean is(String line) {
    return length(line) > 0;
  }

  /** Whether the line is meant as this marker, however wrong its length or its letter case. */
  boolean resembles(String line) {
    int length = signs(line);
    String rest = length < SHORTEST_MISSPELT ? "" : Margin.trim(line.substring(length));
    boolean arrows = line.startsWith("<") || line.startsWith(">");
    // "--- SEARCH" may be the header of a diff, and "---- Search ----" a heading.
    return arrows
        ? rest.toUpperCase(Locale.ROOT).startsWith(word)
        : length > SHORTEST_MISSPELT && rest.equals(word);
  }

  /** Whether content must have a backslash before it, as it would be read as part of the frame. */
  public static boolean needsEscape(String line) {
    String text = line.substring(line.startsWith("\\") ? 1 : 0);
    return SEARCH.is(text)
        || DIVIDER.is(text)
        || REPLACE.is(text)
        || text.startsWith(":start_line:")
        || text.equals("-------");
  }

  private int signs(String line) {
    int length = 0;
    if (!line.isEmpty() && signs.indexOf(line.charAt(0)) >= 0) {
      while (length < line.length() && line.charAt(length) == line.charAt(0)) {
        length++;
      }
    }
    return length;
  }
}
