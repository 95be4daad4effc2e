package dev.edith.report;

import dev.edith.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A line of a diff, made printable and cut to what a person would read. */
public record DiffLine(Kind kind, String text) {
  private static final int MOST_LINES = 400;
  private static final int WIDEST = 1000;
  private static final Pattern CHANGED_WITHOUT_CR =
      Pattern.compile("(?md)^(?!--- |\\+\\+\\+ )[-+].*+(?<!\r)\n(?!\\\\)");

  public enum Kind {
    HEADER,
    ADDED,
    REMOVED,
    CONTEXT
  }

  /** Without the carriage returns of CRLF, unless they may be what has changed. */
  public static String plain(String diff) {
    return CHANGED_WITHOUT_CR.matcher(diff).find() ? diff : diff.replace("\r\n", "\n");
  }

  public static List<DiffLine> of(String whole) {
    String diff = plain(whole);
    List<DiffLine> lines = new ArrayList<>();
    boolean inHunk = false;
    int left = 0;
    for (int start = 0, end; start < diff.length(); start = end + 1) {
      end = diff.indexOf('\n', start);
      end = end < 0 ? diff.length() : end;
      if (lines.size() == MOST_LINES) {
        left++;
        continue;
      }
      String line = diff.substring(start, end);
      inHunk = line.startsWith("@@") || (inHunk && !line.startsWith("diff "));
      Kind kind = inHunk ? kindInHunk(line) : Kind.HEADER;
      lines.add(new DiffLine(kind, Printable.line(Printable.around(line, 0, WIDEST))));
    }
    if (left > 0) {
      lines.add(new DiffLine(Kind.HEADER, "… and " + Wording.plural(left, "more line")));
    }
    return lines;
  }

  /** The lines of a message, in which a comparison of expected and actual output is a diff. */
  public static List<DiffLine> ofMessage(String message) {
    List<DiffLine> lines = new ArrayList<>();
    boolean inDiff = false;
    for (String line : Printable.text(message).lines().toList()) {
      inDiff &= line.startsWith("  ");
      lines.add(new DiffLine(inDiff ? kindInHunk(line.substring(2)) : Kind.CONTEXT, line));
      inDiff |= line.endsWith("(- expected, + actual):");
    }
    return lines;
  }

  private static Kind kindInHunk(String line) {
    return switch (line.isEmpty() ? ' ' : line.charAt(0)) {
      case '+' -> Kind.ADDED;
      case '-' -> Kind.REMOVED;
      case '@' -> Kind.HEADER;
      default -> Kind.CONTEXT;
    };
  }
}
