package dev.edith.patch.searchreplace;

import java.util.regex.Pattern;

/** The lines that frame a block. Each has five to nine equal signs, and some a word after those. */
public enum Marker {
  // Some models close the word as a tag. "--- SEARCH" may be the header of a diff.
  SEARCH("(<{5,9}|-{5,9})\\h*SEARCH>?", "<{3,}+\\h*(?i:SEARCH).*|-{4,}+\\h*SEARCH"),
  DIVIDER("={5,9}", "=+"),
  REPLACE("(>{5,9}|\\+{5,9})\\h*REPLACE>?", ">{3,}+\\h*(?i:REPLACE).*|\\+{4,}+\\h*REPLACE");

  private final Pattern exact;
  private final Pattern alike;

  Marker(String exact, String alike) {
    this.exact = Pattern.compile(exact + "\\h*");
    this.alike = Pattern.compile(alike);
  }

  /** Whether the line is this marker, in the first column. */
  boolean is(String line) {
    return exact.matcher(line).matches();
  }

  /** Whether the line is meant as this marker, however wrong its length or its letter case. */
  boolean resembles(String line) {
    return alike.matcher(line).matches();
  }

  /** Whether content must have a backslash before it, as it would be read as part of the frame. */
  public static boolean needsEscape(String line) {
    String text = line.substring(line.startsWith("\\") ? 1 : 0);
    return SEARCH.is(text)
        || DIVIDER.is(text)
        || REPLACE.is(text)
        || text.startsWith("<<<<<<<")
        || text.startsWith(">>>>>>>")
        || text.startsWith(":start_line:")
        || text.equals("-------");
  }
}
