package dev.edith.patch;

import dev.edith.text.Spaces;

/** The lines that open and close a fenced code block in Markdown. */
public final class Fences {
  private Fences() {}

  /** The backticks or tildes with which the line opens or closes a fence; else empty. */
  public static String marks(String line) {
    int start = Spaces.indentEnd(line);
    if (!line.startsWith("```", start) && !line.startsWith("~~~", start)) {
      return "";
    }
    int end = start;
    while (end < line.length() && line.charAt(end) == line.charAt(start)) {
      end++;
    }
    return line.indexOf('`', end) < 0 ? line.substring(start, end) : "";
  }

  /** What follows the marks: as a rule a language. */
  public static String info(String line) {
    return Spaces.trim(Spaces.trim(line).substring(marks(line).length()));
  }

  /** Whether the line is marks alone, as a closing one is. */
  public static boolean isBare(String line) {
    return !marks(line).isEmpty() && info(line).isEmpty();
  }

  /** Whether a line that starts with a dash or a plus is an item of a list. */
  public static boolean isBullet(String line) {
    return line.length() > 2 && line.charAt(1) == ' ' && line.charAt(2) != ' ';
  }

  public static boolean closes(String line, String opening) {
    return isBare(line) && marks(line).startsWith(opening);
  }
}
