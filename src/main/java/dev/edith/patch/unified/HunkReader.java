package dev.edith.patch.unified;

import dev.edith.patch.Fences;
import dev.edith.patch.match.HunkHeader;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads one hunk. Its header's counts say where it ends, unless they would leave some of its lines
 * out or ask for more than there are; it is then recounted, if what follows makes its end clear.
 */
final class HunkReader {
  private final Source source;
  private final int headerLine;
  private final HunkHeader header;
  private final boolean closed;
  private final int end;

  /**
   * @param closed whether the diff is known not to have been cut short
   * @param gitStyle whether a {@code diff --git} line would start the next file
   */
  HunkReader(Source source, int headerLine, boolean closed, boolean gitStyle) {
    this.source = source;
    this.headerLine = headerLine;
    this.header = HunkHeader.of(source.line(headerLine));
    int limit = limit(gitStyle);
    boolean clear = limit == source.size() ? closed : isBoundary(limit);
    this.closed = closed;
    int counted = countedEnd(limit);
    this.end = counted >= 0 && isProse(counted, limit, clear) ? counted : recount(limit, clear);
  }

  /** The index of the line after the hunk. */
  int end() {
    return end;
  }

  TextHunk read() {
    // A header never holds a CR of the file's, so there it shows how the diff was saved.
    boolean savedAsCrlf = source.lines().isCrlf(headerLine);
    List<TextHunk.Line> lines = new ArrayList<>();
    boolean oldCut = false;
    boolean newCut = false;
    for (int line = headerLine + 1; line < end; line++) {
      char mark = markAt(line);
      if (mark == '\\' || (oldCut && mark != '+') || (newCut && mark != '-')) {
        throw Problem.syntax(
            source.at(line, 0),
            "this line cannot follow the end of the file",
            "'\\ No newline at end of file' stands once, below the file's last line.");
      }
      String text = source.line(line).isEmpty() ? " " : source.line(line);
      String whole = source.lines().isCrlf(line) && !savedAsCrlf ? text + "\r" : text;
      boolean cut = line + 1 < end && markAt(line + 1) == '\\';
      boolean endsWithCrlf = !cut && whole.endsWith("\r");
      String content = whole.substring(1, whole.length() - (endsWithCrlf ? 1 : 0));
      lines.add(new TextHunk.Line(mark, content, cut ? "" : endsWithCrlf ? "\r\n" : "\n"));
      oldCut |= cut && mark != '+';
      newCut |= cut && mark != '-';
      line += cut ? 1 : 0;
    }
    boolean statesEndings =
        !savedAsCrlf || lines.stream().anyMatch(line -> line.ending().equals("\r\n"));
    TextHunk text = TextHunk.of(source.at(headerLine, 0), header, lines, statesEndings);
    if (text.hunk().changes().isEmpty()) {
      throw Problem.syntax(
          text.hunk().at(), "this hunk changes nothing", "Start its changed lines with - or +.");
    }
    return text;
  }

  /** The end of the lines that could belong to the hunk. */
  private int limit(boolean gitStyle) {
    int line = headerLine + 1;
    boolean context = false;
    for (; line < source.size() && " +-\\".indexOf(markAt(line)) >= 0; line++) {
      context |= markAt(line) == ' ';
    }
    boolean nextFile =
        line < source.size()
            && line - 2 > headerLine
            && source.line(line).startsWith("@@")
            && markAt(line - 2) == '-'
            && markAt(line - 1) == '+'
            && DiffParser.startsNames(source, line - 2);
    // Without context, a hunk may well end by changing "-- x" to "++ y".
    return nextFile && (context || !gitStyle || countedEnd(line) != line) ? line - 2 : line;
  }

  /** Where the hunk ends if its header is right, or -1. */
  private int countedEnd(int limit) {
    int old = header.oldCount();
    int now = header.newCount();
    int line = headerLine + 1;
    for (; line < limit && (old > 0 || now > 0 || markAt(line) == '\\'); line++) {
      old -= markAt(line) == ' ' || markAt(line) == '-' ? 1 : 0;
      now -= markAt(line) == ' ' || markAt(line) == '+' ? 1 : 0;
    }
    return header.numbered() && old == 0 && now == 0 ? line : -1;
  }

  private int recount(int limit, boolean clear) {
    int last = headerLine + 1;
    int old = 0;
    int now = 0;
    for (int line = last; line < limit; line++) {
      boolean full = closed || (old >= header.oldCount() && now >= header.newCount());
      boolean mayEnd = line == last && (isSignature(line) || (full && source.line(line).isEmpty()));
      if (mayEnd && !clear && isProse(line, Math.min(limit, line + 100), false)) {
        break;
      }
      if (!source.line(line).isEmpty()) {
        old += line - last + (markAt(line) == ' ' || markAt(line) == '-' ? 1 : 0);
        now += line - last + (markAt(line) == ' ' || markAt(line) == '+' ? 1 : 0);
        last = line + 1;
      }
    }
    if (!clear && !closed && (old < header.oldCount() || now < header.newCount())) {
      throw shorter(limit, old, now);
    }
    if (!clear && last == limit && limit + 1 < source.size() && isChange(limit + 1)) {
      throw unprefixed(source, limit);
    }
    return last;
  }

  private Problem shorter(int limit, int old, int now) {
    if (limit + 1 < source.size()
        && !source.line(limit + 1).isEmpty()
        && " +-".indexOf(markAt(limit + 1)) >= 0) {
      return unprefixed(source, limit);
    }
    String promised = header.oldCount() + " old and " + header.newCount() + " new lines";
    return Problem.syntax(
        source.at(headerLine, 0),
        "the patch is truncated: this hunk promises "
            + promised
            + ", but has "
            + old
            + " and "
            + now,
        "If nothing was cut off, give --recount, correct the counts, or put the diff in a Markdown fence.");
  }

  private static Problem unprefixed(Source source, int line) {
    return Problem.syntax(
        source.at(line, 0),
        "this line of the hunk has no prefix",
        "Start it with a plain space to keep it, - to remove it, or + to add it.");
  }

  /** Whether lines that could belong to the hunk are blank, a signature, or a Markdown list. */
  private boolean isProse(int from, int to, boolean clear) {
    if (from < to && isSignature(from) && (!clear || from + 1 < to)) {
      return true;
    }
    for (int line = from; line < to; line++) {
      String text = source.line(line);

      // Without counts, nothing tells a list from changed lines that start with one space.
      boolean listed =
          !clear
              && header.numbered()
              && source.line(from).isEmpty()
              && (isBullet(text) || text.startsWith("--"));
      if (isChange(line) && !listed) {
        return false;
      }
    }
    return true;
  }

  private static boolean isBullet(String text) {
    return text.length() > 2 && text.charAt(1) == ' ' && text.charAt(2) != ' ';
  }

  private boolean isChange(int line) {
    return markAt(line) == '+' || markAt(line) == '-';
  }

  private boolean isSignature(int line) {
    return source.line(line).stripTrailing().equals("--");
  }

  private boolean isBoundary(int line) {
    String text = source.line(line);
    return text.startsWith("@@") || Fences.isBare(text) || DiffParser.startsFile(source, line);
  }

  /** An empty line is blank context that has lost its space. */
  private char markAt(int line) {
    String text = source.line(line);
    return text.isEmpty()
        ? ' '
        : text.startsWith("\\") && !text.startsWith("\\ ") ? '?' : text.charAt(0);
  }
}
