package dev.edith.edit;

import dev.edith.regex.PythonRegex;
import dev.edith.text.NearMiss;
import dev.edith.text.Problem;
import dev.edith.text.PythonStrings;
import dev.edith.text.Spaces;
import dev.edith.text.Typography;
import java.util.List;

/** Explains an instruction that matched nothing: the nearest line, and the likely cause. */
final class Misses {
  private static final int LONGEST_QUOTED = 120;

  static Problem of(String operation, LinePattern pattern, EditTarget target) {
    String message = operation + " matches no line of " + target.describe();
    PythonRegex regex = pattern.regex();
    String wanted = (regex == null ? pattern.prefix() : plain(regex.pattern())) + pattern.body();
    Problem problem = nearest(message, target, wanted);
    List<Integer> near = problem.candidates();
    String found = near.isEmpty() ? "" : target.lines.get(near.get(0) - 1);
    if (pattern.anyIndent() && Spaces.indentEnd(found) > Spaces.indentEnd(wanted)) {
      // Any indent would do, so the one that the line has is no difference to point at.
      int indent = Spaces.indentEnd(found) - Spaces.indentEnd(wanted);
      problem = nearest(message, target, found.substring(0, indent) + wanted);
    }
    return problem.at(pattern.at()).hint(hint(pattern, target, found.strip()));
  }

  static Problem of(Replace replace, EditTarget target) {
    String pattern = replace.regex().pattern();
    String hint = "The pattern is a Python regular expression, matched against the whole text.";
    if (target.lines.toNormalText().contains(pattern)
        && !target.isConfined()
        && target.to() == target.lines.size()) {
      hint = "The file has this very text: put a backslash before each of . * + ? ( ) [ ] { | ^ $.";
    } else if (!Typography.plain(pattern).equals(pattern)) {
      hint = "The pattern has curly quotes, dashes or no-break spaces, as from a chat window.";
    } else if (pattern.indexOf('\b') >= 0) {
      hint = "In a string, \\b is a backspace. For a word boundary, put r before the quote.";
    } else if (pattern.startsWith("^") || pattern.endsWith("$")) {
      hint = "^ and $ stand for the ends of the whole text, unless the pattern starts with (?m).";
    }
    String message = "REPLACE matches nothing in " + target.describe();
    return nearest(message, target, plain(pattern)).at(replace.at()).hint(hint);
  }

  private static String hint(LinePattern pattern, EditTarget target, String nearest) {
    List<LinePattern.Found> above = pattern.find(target.lines, 0, target.from(), Integer.MAX_VALUE);
    List<LinePattern.Found> below = pattern.find(target.lines, target.to(), target.lines.size(), 1);
    String body = pattern.body().strip();
    if (!below.isEmpty()) {
      return "Line "
          + (below.get(0).index() + 1)
          + " matches, but a BEFORE ends the search above it."
          + " Write the line as the file has it now, or move the bounds.";
    } else if (!above.isEmpty()) {
      int line = above.get(above.size() - 1).index() + 1;
      return "Line " + line + " matches, but an AFTER has passed it. Move this instruction up.";
    } else if (pattern.regex() != null) {
      return "With /, the pattern and then the body must make up the whole line, indent included.";
    } else if (nearest.equals((pattern.prefix() + pattern.body()).strip())) {
      return "This instruction asks for an exact indent or tail. Check its prefix and its stars.";
    } else if (nearest.contains(body) && !nearest.isEmpty()) {
      if (pattern.at().text().contains(nearest) && nearest.length() <= LONGEST_QUOTED) {
        return "Part of the text was read as a mark, a string or a comment. Quote the line: "
            + PythonStrings.quote(nearest);
      }
      return "The text must be the whole line. To change a part of one, use REPLACE.";
    }
    return "Write the line as the file has it now.";
  }

  private static Problem nearest(String message, EditTarget target, String wanted) {
    List<String> lines = target.lines.subList(0, target.to());
    return NearMiss.notFound(message, target.name, lines, target.from(), List.of(wanted));
  }

  /** Roughly the text that a pattern stands for: its escaped punctuation, without backslashes. */
  private static String plain(String pattern) {
    return pattern.replaceAll("\\\\[bAZ]|\\\\(\\p{Punct})", "$1");
  }
}
