package dev.edith.patch.searchreplace;

import java.util.regex.Pattern;

/** The lines that frame a block. Each has five to nine equal signs, and some a word after those. */
public enum Marker {
  // Some models close the word as a tag. "--- SEARCH" may be the header of a diff.
  SEARCH("(<{5,9}|-{5,9})\\h*SEARCH>?"),
  DIVIDER("={5,9}"),
  REPLACE("(>{5,9}|\\+{5,9})\\h*REPLACE>?");

  private static final Pattern ALIKE =
      Pattern.compile(
          "<{3,}+\\h*(?i:SEARCH).*|-{4,}+\\h*SEARCH|>{3,}+\\h*(?i:REPLACE).*|\\+{4,}+\\h*REPLACE");

  private final Pattern exact;

  Marker(String exact) {
    this.exact = Pattern.compile(exact + "\\h*");
  }

  /** Whether the line is this marker, in the first column. */
  public boolean is(String line) {
    return exact.matcher(line).matches();
  }

  /** Whether the line is meant to open or close a block, however wrong its length or case. */
  public static boolean isResembledBy(String line) {
    return ALIKE.matcher(line).matches();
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
