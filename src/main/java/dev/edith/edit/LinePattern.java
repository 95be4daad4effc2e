package dev.edith.edit;

import dev.edith.regex.Match;
import dev.edith.regex.PythonRegex;
import dev.edith.text.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a line must look like: an indent, a prefix, a body and a tail, in that order.
 *
 * @param anyIndent whether any whitespace may come before the prefix, or none
 * @param regex stands in for the prefix, if there is one
 * @param anyTail whether any whitespace may follow the body, or none
 */
record LinePattern(
    boolean anyIndent,
    String prefix,
    @Nullable PythonRegex regex,
    String body,
    boolean anyTail,
    Location at) {

  /**
   * A line that matched.
   *
   * @param groups what a regular expression captured
   */
  record Found(int index, String line, int prefixStart, int bodyStart, @Nullable Match groups) {
    String indent() {
      return line.substring(0, prefixStart);
    }

    String prefix() {
      return line.substring(prefixStart, bodyStart);
    }

    String bodyAndTail() {
      return line.substring(bodyStart);
    }
  }

  /** The first {@code most} matches that the target shows; if there is none, a problem. */
  List<Found> find(String operation, EditTarget target, int most) {
    int[] likely = regex == null ? target.linesLike(prefix + body) : null;
    List<Found> found =
        likely == null
            ? find(target.lines(), IntStream.range(target.from(), target.to()), most)
            : find(target.lines(), Arrays.stream(likely), most);
    if (found.isEmpty()) {
      throw Misses.of(operation, this, target);
    }
    return found;
  }

  List<Found> find(List<String> lines, IntStream candidates, int most) {
    List<Found> found = new ArrayList<>();
    PythonRegex.Search search = regex == null ? null : regex.before(body, anyTail);
    String literal = prefix.concat(body);
    int literalSpaces = literal.length() - contentEnd(literal);
    for (var each = candidates.iterator(); each.hasNext() && found.size() < most; ) {
      int i = each.nextInt();
      String line = lines.get(i);
      if (search != null) {
        Match match = search.atStartOf(line);
        if (match != null) {
          found.add(new Found(i, line, 0, match.end(), match));
        }
      } else if (line.length() >= literal.length()) {
        int start = start(line, literal, literalSpaces);
        if (start >= 0) {
          found.add(new Found(i, line, start, start + prefix.length(), null));
        }
      }
    }
    return found;
  }

  /** The length of the whitespace that starts the line. */
  static int indentEnd(String line) {
    int end = 0;
    while (end < line.length() && PythonRegex.isSpace(line.charAt(end))) {
      end++;
    }
    return end;
  }

  /** The length of the line without the whitespace that ends it. */
  static int contentEnd(String line) {
    int end = line.length();
    while (end > 0 && PythonRegex.isSpace(line.charAt(end - 1))) {
      end--;
    }
    return end;
  }

  /**
   * Where the prefix and body start in the line, or -1. Their last visible character must be the
   * line's, which leaves one place to try; so the indent gives back just what the prefix needs.
   */
  private int start(String line, String literal, int literalSpaces) {
    int start = line.length() - literal.length();
    if (anyTail) {
      int end = contentEnd(line);
      if (literalSpaces < literal.length()) {
        start = end + literalSpaces - literal.length();
      } else {
        start = end > 0 ? -1 : anyIndent ? line.lastIndexOf(literal) : 0;
      }
    }
    boolean fits = line.startsWith(literal, start);
    return fits && (start == 0 || (anyIndent && start <= indentEnd(line))) ? start : -1;
  }
}
