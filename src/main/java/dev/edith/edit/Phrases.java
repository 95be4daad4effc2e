package dev.edith.edit;

import dev.edith.text.Limits;
import dev.edith.text.PythonStrings;
import dev.edith.text.Spaces;
import java.util.List;
import java.util.Set;

/** The plainest wording of each instruction, given that its line is the first to match. */
final class Phrases {
  private static final Set<String> COMMENT_SIGNS = Set.of("#", "//", "--", ";", "%");

  static String change(String old, String now) {
    String added = insertedAfterIndent(old, now);
    String dropped = insertedAfterIndent(now, old);
    if (!added.isEmpty()) {
      return "PREFIX (" + notation(added) + ") " + match(old);
    }
    if (!dropped.isEmpty()) {
      return "UNPREF (" + notation(dropped) + ") " + match(now);
    }
    return "DIFF " + match(old) + "\n~    " + newLine(old, now);
  }

  static String insert(String line, List<String> added, boolean above) {
    String match = match(line);
    String quoted = match.startsWith("+") ? PythonStrings.quote(match) : match;
    List<String> lines = added.stream().map(text -> newLine(line, text)).toList();
    return above
        ? "INSERT + " + String.join("\n       + ", lines) + "\n         " + quoted
        : "INSERT " + quoted + "\n+      " + String.join("\n+      ", lines);
  }

  /** The last resort, for a line that no neighbour singles out: it counts the lines above. */
  static String byPosition(int skipped, String old, List<String> now) {
    String above = skipped == 0 ? "" : "((?:.*\\n){" + skipped + "})";
    String literal = old.replaceAll("[\\\\.^$*+?()\\[{|]", "\\\\$0");
    String pattern = "(?m)\\A" + above + literal + (now.isEmpty() ? "$\\n?" : "$");
    String replacement = String.join("\n", now).replace("\\", "\\\\").replace("\n", "\\n");
    String by = Quoting.value((skipped == 0 ? "" : "\\g<1>") + replacement);
    return "REPLACE " + Quoting.value(pattern) + "\nBY      " + by;
  }

  static String match(String line) {
    return Quoting.body(Spaces.trim(line));
  }

  /** A new line, given the one whose indent it inherits. */
  private static String newLine(String matched, String line) {
    String inherited = matched.substring(0, Spaces.indentEnd(matched));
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
    int indent = Spaces.indentEnd(shorter);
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
