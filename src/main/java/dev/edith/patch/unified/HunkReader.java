package dev.edith.patch.unified;

import dev.edith.patch.Hunk;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Reads one hunk. Its header's counts say where it ends, unless they would leave some of its lines
 * out or ask for more than there are; it is then recounted, if what follows makes its end clear.
 */
final class HunkReader {
  private final Source source;
  private final int headerLine;
  private final HunkHeader header;
  private final int end;

  /**
   * @param closed whether the end of the source is known not to be a cut
   * @param gitStyle whether a {@code diff --git} line would start the next file
   */
  HunkReader(Source source, int headerLine, boolean closed, boolean gitStyle) {
    HunkHeader parsed = HunkHeader.parse(source.line(headerLine));
    if (parsed == null) {
      throw Problem.syntax(
          source.at(headerLine, 0),
          "this hunk header lacks its line numbers",
          "Write it as @@ -12,7 +12,8 @@. Hunks without numbers need a '*** Begin Patch' envelope.");
    }
    this.source = source;
    this.headerLine = headerLine;
    this.header = parsed;
    int limit = limit(gitStyle);
    boolean clear = limit == source.size() ? closed : isBoundary(limit);
    int counted = countedEnd(limit);
    this.end = counted >= 0 && isProse(counted, limit, clear) ? counted : recount(limit, clear);
  }

  /**
   * Refuses changed lines in the text below a diff, where something such as "..." has cut them off
   * from their hunk. After an empty line that is more likely prose, and only a removed line with an
   * added one counts.
   */
  static void requireNothingCutOff(Source source, int end) {
    int gap = -1;
    boolean adjoins = true;
    for (int line = end; line < source.size(); line++) {
      String text = source.line(line);
      if (isFence(text.strip())
          || text.stripTrailing().equals("--")
          || DiffParser.startsFile(source, line)
          || text.startsWith("@@")) {
        return;
      }
      adjoins &= gap >= 0 || !text.isBlank();
      gap = gap < 0 && !text.isBlank() && !text.startsWith(" ") ? line : gap;
      boolean changes =
          text.startsWith("+")
              || (text.startsWith("-") && !text.startsWith("--") && !isBullet(text));
      boolean replaces =
          line > end && text.startsWith("+") && source.line(line - 1).startsWith("-");
      if (gap >= 0 && line > gap && (adjoins ? changes : replaces)) {
        throw unprefixed(source, gap);
      }
    }
  }

  /** The index of the line after the hunk. */
  int end() {
    return end;
  }

  TextHunk read() {
    // A header never holds a CR of the file's, so there it shows how the diff was saved.
    boolean savedAsCrlf = source.lines().isCrlf(headerLine);
    List<String> marked = new ArrayList<>();
    BitSet[] crlf = {new BitSet(), new BitSet()};
    int[] counts = new int[2];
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
      marked.add(endsWithCrlf ? whole.substring(0, whole.length() - 1) : whole);
      int side = mark == '+' ? 1 : 0;
      crlf[side].set(counts[side]++, endsWithCrlf);
      oldCut |= cut && mark != '+';
      newCut |= cut && mark != '-';
      line += cut ? 1 : 0;
    }
    boolean statesEndings = !savedAsCrlf || !crlf[0].isEmpty() || !crlf[1].isEmpty();
    Hunk hunk = Hunk.of(source.at(headerLine, 0), marked);
    if (hunk.changes().isEmpty()) {
      throw Problem.syntax(
          hunk.at(), "this hunk changes nothing", "Start its changed lines with - or +.");
    }
    return new TextHunk(hunk, header.index(), crlf[0], crlf[1], statesEndings, oldCut, newCut);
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
    return old == 0 && now == 0 ? line : -1;
  }

  private int recount(int limit, boolean clear) {
    int last = headerLine + 1;
    int old = 0;
    int now = 0;
    for (int line = last; line < limit; line++) {
      boolean full = old >= header.oldCount() && now >= header.newCount();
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
    if (!clear && (old < header.oldCount() || now < header.newCount())) {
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
        "If nothing was cut off, correct the counts, or put the diff in a Markdown fence.");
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

      boolean listed =
          !clear && source.line(from).isEmpty() && (isBullet(text) || text.startsWith("--"));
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
    return text.startsWith("@@")
        || isFence(text.stripTrailing())
        || DiffParser.startsFile(source, line);
  }

  private static boolean isFence(String text) {
    return (text.startsWith("```") && text.replace("`", "").isEmpty())
        || (text.startsWith("~~~") && text.replace("~", "").isEmpty());
  }

  /** An empty line is blank context that has lost its space. */
  private char markAt(int line) {
    String text = source.line(line);
    return text.isEmpty()
        ? ' '
        : text.startsWith("\\") && !text.startsWith("\\ ") ? '?' : text.charAt(0);
  }
}
