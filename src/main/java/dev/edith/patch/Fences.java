package dev.edith.patch;

import dev.edith.text.Spaces;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines that open and close a fenced code block in Markdown. */
public final class Fences {
  private static final Pattern FENCE = Pattern.compile("\\h*+(`{3,}+|~{3,}+)[^`]*+");

  /** The backticks or tildes with which the line opens or closes a fence; else empty. */
  public static String marks(String line) {
    Matcher fence = FENCE.matcher(line);
    return fence.matches() ? fence.group(1) : "";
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
