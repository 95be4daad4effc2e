package dev.edith.edit;

import dev.edith.regex.PythonRegex;
import dev.edith.regex.PythonRegex.Match;
import dev.edith.regex.Template;
import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
  /** A line that matched, with the {@code match} that a regular expression captured. */
  record Found(int index, String line, int prefixStart, int bodyStart, @Nullable Match match) {
    /** What is kept of the line before its body. */
    String start(boolean withIndent, boolean withPrefix) {
      return line.substring(withIndent ? 0 : prefixStart, withPrefix ? bodyStart : prefixStart);
    }

    String firstGroup() {
      return match == null || match.groups().size() < 2 ? "" : match.groups().get(1);
    }

    String bodyAndTail() {
      return line.substring(bodyStart);
    }
  }

  /** The line without the whitespace at its ends, unless there is a regular expression. */
  String trimmed() {
    return Spaces.trim(prefix + body);
  }

  /** Reads an extra: the regular expression's replacement, or else the notation of a prefix. */
  LineEdit.NewLine extra(Cursor.Value written) {
    if (regex == null) {
      String text = Prefixes.expand(written);
      return old -> text;
    }
    Template template = regex.template(written.text(), written.at());
    return old -> template.expand(Objects.requireNonNull(old.match()));
  }

  /** The first {@code most} matches that the target shows; if there is none, a problem. */
  List<Found> find(String operation, EditTarget target, int most) {
    List<Found> found = find(target.lines, target.from(), target.to(), most);
    if (found.isEmpty()) {
      throw Misses.of(operation, this, target);
    }
    return found;
  }

  List<Found> find(List<String> lines, int from, int to, int most) {
    List<Found> found = new ArrayList<>();
    PythonRegex.Search search = regex == null ? null : regex.before(body, anyTail);
    String literal = prefix.concat(body);
    int literalSpaces = literal.length() - Spaces.contentEnd(literal);
    for (int i = from; i < to && found.size() < most; i++) {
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

  /**
   * Where the prefix and body start in the line, or -1. Their last visible character must be the
   * line's, which leaves one place to try; so the indent gives back just what the prefix needs.
   */
  private int start(String line, String literal, int literalSpaces) {
    int start = line.length() - literal.length();
    if (anyTail) {
      int end = Spaces.contentEnd(line);
      if (literalSpaces < literal.length()) {
        start = end + literalSpaces - literal.length();
      } else {
        start = end > 0 ? -1 : anyIndent ? line.lastIndexOf(literal) : 0;
      }
    }
    boolean fits = line.startsWith(literal, start);
    return fits && (start == 0 || (anyIndent && start <= Spaces.indentEnd(line))) ? start : -1;
  }
}
