package dev.edith.patch.reader;

import dev.edith.patch.Fences;
import dev.edith.patch.FileLabel;
import dev.edith.patch.Margin;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.Locale;
import java.util.Set;

/**
 * The text around the pieces of a patch, in any format. It is passed over only if nothing in it
 * looks like a change, since that would be dropped while the rest lands.
 */
final class Prose {
  private static final int SENTENCE_WORDS = 4;

  /** The marks of the fence that is open, or empty. */
  private String fence = "";

  private int fenceLine;
  private int fenceIndent;

  /** Whether the open fence holds hunks, so that each line with a - or a + is a change. */
  private boolean diffFence;

  /** Whether the text read so far ends inside a fence. */
  boolean inFence() {
    return !fence.isEmpty();
  }

  int fenceLine() {
    return fenceLine;
  }

  /** Checks the lines above the first piece, but for those that are commit metadata. */
  void above(Source source, int to, Set<Integer> metadata) {
    check(source, 0, to, metadata, 0);
  }

  /** Checks the lines from the end of a piece up to the next one, or to the end of the text. */
  void below(Source source, int from, int to) {
    diffFence = inFence();
    check(source, from, to, Set.of(), strayEnd(source, from, to));
  }

  private void check(Source source, int from, int to, Set<Integer> metadata, int strayEnd) {
    boolean signature = false;
    for (int line = from; line < to; line++) {
      String text = source.line(line);
      if (metadata.contains(line) || passesFence(source, line, from)) {
        continue;
      }
      signature |= text.equals("-- ") && !inFence();
      if (!signature
          && (isChange(source, line, line < strayEnd)
              || (from > 0 && isIndentedChange(source, line)))) {
        throw leftOver(source, from, line);
      }
    }
  }

  private boolean passesFence(Source source, int line, int from) {
    String text = source.line(line);
    String marks = Fences.marks(text);
    // Among hunks, a fence after a space is context.
    boolean context = diffFence && line > from && Margin.width(text) > fenceIndent;
    if (marks.isEmpty() || context || (inFence() && !Fences.closes(text, fence))) {
      return false;
    }
    if (inFence() && fenceLine > from && line > fenceLine + 1) {
      requireNoListing(source, from);
    }
    fence = inFence() ? "" : marks;
    fenceLine = line;
    fenceIndent = inFence() ? Margin.width(text) : 0;
    String info = Fences.info(text).toLowerCase(Locale.ROOT);
    diffFence =
        inFence()
            && (info.startsWith("diff")
                || info.equals("udiff")
                || info.equals("patch")
                || startsLikeHunk(source, line + 1, info));
    return true;
  }

  /** Code in a named language may well start with a dash, as a list in YAML does. */
  private boolean startsLikeHunk(Source source, int first, String language) {
    int line = first;
    while (line < source.size()
        && (source.line(line).isEmpty() || source.line(line).equals("..."))) {
      line++;
    }
    String text = unindented(source, line);
    return isMarked(text)
        && (text.isBlank() || !isRule(text))
        && (language.isEmpty() || !text.startsWith("-"));
  }

  /** A path alone above a fence is how models give the whole content of a file. */
  private void requireNoListing(Source source, int from) {
    int above = fenceLine - (source.line(fenceLine - 1).isBlank() && fenceLine - 1 > from ? 2 : 1);
    String name = FileLabel.bare(source.line(above));
    if (FileLabel.isPath(name)) {
      throw Problem.syntax(
          source.at(above, 0),
          "this fence seems to give new content for " + name + ", but it is no part of the patch",
          "Make that change in the patch, or remove the fence.");
    }
  }

  private boolean isChange(Source source, int line, boolean inHunk) {
    String text = unindented(source, line);
    if (!text.startsWith("+") && !text.startsWith("-")) {
      String below = unindented(source, line + 1);
      boolean contextDiff = text.equals("***************") && below.endsWith(" ****");
      return contextDiff || (text.startsWith("@@") && (diffFence || isMarked(below)));
    }
    if (diffFence || inHunk) {
      return true;
    }
    String next = unindented(source, line + 1);
    boolean replaces = text.startsWith("-") && next.startsWith("+") && !isRule(text);
    if (replaces
        || isRule(text)
        || isBullet(text)
        || text.startsWith("--")
        || text.startsWith("->")) {
      return replaces;
    }
    return next.startsWith("+") || !isSentence(text);
  }

  /**
   * A removed and an added line in an indented block. Above a diff, that is how git show prints a
   * message.
   */
  private static boolean isIndentedChange(Source source, int line) {
    String text = source.line(line);
    int indent = Margin.width(text);
    return indent > 1
        && line + 1 < source.size()
        && text.startsWith("-", indent)
        && !isRule(text)
        && source.line(line + 1).startsWith(text.substring(0, indent) + "+");
  }

  /**
   * A fence that was meant as context, but has lost its space, ends a hunk early. The hunk then
   * runs on to a later fence that no other pairs with. Returns the line of that, or 0.
   */
  private static int strayEnd(Source source, int from, int to) {
    int fences = 0;
    for (int line = from; line < to; line++) {
      fences += isFence(source.line(line)) ? 1 : 0;
    }
    // The fence that opens the next piece pairs with one below that.
    int last = to - 1;
    while (to < source.size() && last >= from && !isFence(source.line(last))) {
      last--;
    }
    fences -= to < source.size() ? 1 : 0;
    int end = markedEnd(source, from, to);
    for (int line = from, seen = 0; line <= last - (to < source.size() ? 1 : 0); line++) {
      String text = source.line(line);
      if (isFence(text) && !Fences.isBare(text) && (line == 0 || source.line(line - 1).isEmpty())) {
        break;
      } else if (isFence(text)) {
        seen++;
        boolean unpaired = Fences.isBare(text) && (fences - seen) % 2 == 0;
        end = seen > 1 && unpaired && !source.line(line - 1).isEmpty() ? Math.max(line, end) : end;
      } else if (!text.isEmpty() && !isMarked(text)) {
        break;
      }
    }
    return end;
  }

  /**
   * The end of the lines directly below a fence, if they start with context or lead into a piece.
   */
  private static int markedEnd(Source source, int from, int to) {
    int end = from + 1;
    while (end < to && isMarked(source.line(end))) {
      end++;
    }
    boolean continues =
        end > from + 1
            && (source.line(from + 1).startsWith(" ") || (end == to && to < source.size()));
    return continues ? end : 0;
  }

  private static Problem leftOver(Source source, int from, int line) {
    boolean adjoins = from > 0 && from < line;
    for (int i = from; adjoins && i < line; i++) {
      adjoins = !source.line(i).isBlank();
    }
    if (adjoins && !isMarked(source.line(from))) {
      return Problem.syntax(
          source.at(from, 0),
          "this line ends the patch, but line "
              + source.at(line, 0).line()
              + " below it looks like a change",
          "If both belong to a hunk, start this one with a space to keep it, - to remove it, or + to add it.");
    }
    return Problem.syntax(
        source.at(line, 0),
        "this line looks like a change, but stands outside the patch",
        "Move it into the patch, below a header that names its file, or else remove it.");
  }

  private String unindented(Source source, int line) {
    String text = line < source.size() ? source.line(line) : "";
    return text.substring(Math.min(fenceIndent, Margin.width(text)));
  }

  private static boolean isFence(String text) {
    return Margin.width(text) == 0 && !Fences.marks(text).isEmpty();
  }

  private static boolean isMarked(String text) {
    return !text.isEmpty() && " +-".indexOf(text.charAt(0)) >= 0;
  }

  private static boolean isBullet(String text) {
    return text.length() > 2 && text.charAt(1) == ' ' && text.charAt(2) != ' ';
  }

  /** A horizontal rule, an underline, or the border of a table. */
  private static boolean isRule(String text) {
    for (int i = 0; i < text.length(); i++) {
      if ("-+=|: ".indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }

  /** As in "-v now prints each name" or "+1 to the rest of it". */
  private static boolean isSentence(String text) {
    return text.split(" ", -1).length >= SENTENCE_WORDS
        && text.matches("(-\\p{L}|[-+]\\d+),? [\\p{L}\\d ,.'`-]+[!?]?");
  }
}
