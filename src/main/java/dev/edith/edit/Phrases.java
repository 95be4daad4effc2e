package dev.edith.edit;

import dev.edith.text.Limits;
import dev.edith.text.PythonStrings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The plainest wording of each instruction, given that its line is the first to match. */
final class Phrases {
  private static final Set<String> COMMENT_SIGNS = Set.of("#", "//", "--", ";", "%");

  private Phrases() {}

  static String after(String line) {
    return "AFTER " + match(line);
  }

  static String before(String line) {
    return "BEFORE " + match(line);
  }

  static List<String> remove(String line) {
    return List.of("REMOVE " + match(line));
  }

  static List<String> change(String old, String now) {
    String added = insertedAfterIndent(old, now);
    String dropped = insertedAfterIndent(now, old);
    if (!added.isEmpty()) {
      return List.of("PREFIX (" + notation(added) + ") " + match(old));
    }
    if (!dropped.isEmpty()) {
      return List.of("UNPREF (" + notation(dropped) + ") " + match(now));
    }
    return List.of("DIFF " + match(old), "~    " + newLine(old, now));
  }

  static List<String> insert(String line, List<String> added, boolean above) {
    List<String> out = new ArrayList<>();
    String match = match(line);
    String quoted = match.startsWith("+") ? PythonStrings.quote(match) : match;
    if (!above) {
      out.add("INSERT " + quoted);
    }
    for (String text : added) {
      String mark = !above ? "+      " : out.isEmpty() ? "INSERT + " : "       + ";
      out.add(mark + newLine(line, text));
    }
    if (above) {
      out.add("         " + quoted);
    }
    return out;
  }

  /** The last resort, for a line that no neighbour singles out: it counts the lines above. */
  static List<String> byPosition(int skipped, String old, List<String> now) {
    String above = skipped == 0 ? "" : "((?:.*\\n){" + skipped + "})";
    String literal = old.replaceAll("[\\\\.^$*+?()\\[{|]", "\\\\$0");
    String pattern = "(?m)\\A" + above + literal + (now.isEmpty() ? "$\\n?" : "$");
    String replacement = String.join("\n", now).replace("\\", "\\\\").replace("\n", "\\n");
    return List.of(
        "REPLACE " + Quoting.value(pattern),
        "BY      " + Quoting.value((skipped == 0 ? "" : "\\g<1>") + replacement));
  }

  private static String match(String line) {
    return Quoting.body(Bodies.bodyOf(line));
  }

  /** A new line, given the one whose indent it inherits. */
  private static String newLine(String matched, String line) {
    String inherited = matched.substring(0, LinePattern.indentEnd(matched));
    boolean keeps = line.startsWith(inherited);
    String rest = keeps ? line.substring(inherited.length()) : line;
    int extra = 0;
    while (extra < Math.min(rest.length(), Limits.PREFIX_CHARACTERS)
        && isBlank(rest.charAt(extra))) {
      extra++;
    }
    String tuple = extra == 0 ? "" : "(" + Prefixes.condense(rest.substring(0, extra)) + ") ";
    return (keeps ? "" : "* ") + tuple + Quoting.body(rest.substring(extra));
  }

  /** What {@code longer} has between the indent and the body of {@code shorter}, if a prefix. */
  private static String insertedAfterIndent(String shorter, String longer) {
    int indent = LinePattern.indentEnd(shorter);
    int length = longer.length() - shorter.length();
    boolean inserted =
        length > 0
            && length <= Limits.PREFIX_CHARACTERS
            && indent < shorter.length()
            && longer.regionMatches(0, shorter, 0, indent)
            && longer.endsWith(shorter.substring(indent));
    String prefix = inserted ? longer.substring(indent, indent + length) : "";
    String sign = prefix.endsWith(" ") ? prefix.substring(0, length - 1) : prefix;
    boolean blank = prefix.chars().allMatch(c -> isBlank((char) c));
    return blank || COMMENT_SIGNS.contains(sign) ? prefix : "";
  }

  private static String notation(String prefix) {
    return prefix.isBlank() ? Prefixes.condense(prefix) : prefix.replace(' ', '1');
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }
}
