package dev.edith.patch.unified;

import dev.edith.patch.Fences;
import dev.edith.patch.Hunk;
import dev.edith.patch.HunkHeader;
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

  /** The index of the line after the hunk. */
  final int end;

  /**
   * @param closed whether the diff is known not to have been cut short
   * @param gitStyle whether a {@code diff --git} line would start the next file
   */
  HunkReader(Source source, int headerLine, boolean closed, boolean gitStyle) {
    this.source = source;
    this.headerLine = headerLine;
    this.header = HunkHeader.of(source.line(headerLine), source.at(headerLine, 0));
    int limit = limit(gitStyle);
    boolean clear = limit == source.size() ? closed : isBoundary(limit);
    this.closed = closed;
    int counted = countedEnd(limit);
    this.end = counted >= 0 && isProse(counted, limit, clear) ? counted : recount(limit, clear);
  }

  TextHunk read() {
    // A header never holds a CR of the file's, so there it shows how the diff was saved.
    boolean savedAsCrlf = source.lines().isCrlf(headerLine);
    List<String> lines = new ArrayList<>();
    boolean oldCut = false;
    boolean newCut = false;
    for (int line = headerLine + 1; line < end; line++) {
      char mark = markAt(line);
      if (mark == '\\' || (oldCut && mark != '+') || (newCut && mark != '-')) {
        throw source.error(
            line,
            "this line cannot follow the end of the file",
            "'\\ No newline at end of file' stands once, below the file's last line.");
      }
      String text = source.line(line).isEmpty() ? " " : source.line(line);
      String whole = source.lines().isCrlf(line) && !savedAsCrlf ? text + "\r" : text;
      boolean cut = line + 1 < end && markAt(line + 1) == '\\';
      lines.add(cut ? whole : whole + "\n");
      oldCut |= cut && mark != '+';
      newCut |= cut && mark != '-';
      line += cut ? 1 : 0;
    }
    boolean statesEndings = !savedAsCrlf || lines.stream().anyMatch(line -> line.endsWith("\r\n"));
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
            && isChange(line - 2)
            && isChange(line - 1)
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
    if (clear) {
      return last;
    }
    boolean shorter = !closed && (old < header.oldCount() || now < header.newCount());
    if (shorter
        ? Hunk.isMarked(source.lineOrEmpty(limit + 1))
        : last == limit && isChange(limit + 1)) {
      throw Hunk.unprefixed(source, limit);
    } else if (shorter) {
      throw source.error(
          headerLine,
          "the patch is truncated: this hunk promises %s old and %s new lines, but has %s and %s"
              .formatted(header.oldCount(), header.newCount(), old, now),
          "If nothing was cut off, give --recount, correct the counts, or put the diff in a Markdown fence.");
    }
    return last;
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
              && (Fences.isBullet(text) || text.startsWith("--"));
      if (isChange(line) && !listed) {
        return false;
      }
    }
    return true;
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
    String text = source.lineOrEmpty(line);
    if (text.startsWith("\\") && !text.startsWith("\\ ")) {
      return '?';
    }
    return text.isEmpty() ? ' ' : text.charAt(0);
  }
}
