package dev.edith.report;

import dev.edith.result.Result;
import dev.edith.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A line of a diff, made printable and cut to what a person would read. */
record DiffLine(Kind kind, String text) {
  private static final int MOST_LINES = 400;
  private static final int BRIEF_END = 6;
  private static final int WIDEST = 1000;
  private static final Pattern CHANGED_WITHOUT_CR =
      Pattern.compile("(?md)^(?!--- |\\+\\+\\+ )[-+].*+(?<!\r)\n(?!\\\\)");

  enum Kind {
    HEADER,
    ADDED,
    REMOVED,
    CONTEXT
  }

  /** Without the carriage returns of CRLF, unless they may be what has changed. */
  static String plain(String diff) {
    return CHANGED_WITHOUT_CR.matcher(diff).find() ? diff : diff.replace("\r\n", "\n");
  }

  static List<DiffLine> of(String whole) {
    List<String> all = whole.isEmpty() ? List.of() : List.of(plain(whole).split("\n"));
    List<DiffLine> lines = new ArrayList<>();
    boolean inHunk = false;
    for (String line : all.subList(0, Math.min(all.size(), MOST_LINES))) {
      inHunk = line.startsWith("@@") || (inHunk && !line.startsWith("diff "));
      Kind kind = inHunk ? kindInHunk(line) : Kind.HEADER;
      lines.add(new DiffLine(kind, Printable.line(Printable.around(line, 0, WIDEST))));
    }
    int left = all.size() - MOST_LINES;
    if (left > 0) {
      lines.add(new DiffLine(Kind.HEADER, "… and " + Wording.plural(left, "more line")));
    }
    return lines;
  }

  /** A mutant's diff in brief: without its context, and for one text file without its headers. */
  static List<DiffLine> changed(Result mutant) {
    List<DiffLine> lines = of(mutant.diff());
    if (mutant.sites().size() == 1 && lines.stream().anyMatch(line -> line.text.startsWith("@@"))) {
      lines.removeIf(line -> line.kind == Kind.HEADER);
    }
    lines.removeIf(line -> line.kind == Kind.CONTEXT);
    lines.removeIf(line -> line.text.matches("(--- a|\\+\\+\\+ b)/.*|@@ .*"));
    int hidden = lines.size() - 2 * BRIEF_END;
    if (hidden > 1) {
      // Both ends stay, as the new lines come last.
      lines.subList(BRIEF_END, BRIEF_END + hidden).clear();
      lines.add(
          BRIEF_END, new DiffLine(Kind.HEADER, "… " + hidden + " more lines, under --verbose"));
    }
    return lines;
  }

  /** The lines of a message, in which a comparison of expected and actual output is a diff. */
  static List<DiffLine> ofMessage(String message) {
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
