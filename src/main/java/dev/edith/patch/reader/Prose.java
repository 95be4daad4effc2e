package dev.edith.patch.reader;

import dev.edith.patch.Fences;
import dev.edith.patch.FileLabel;
import dev.edith.patch.Hunk;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The text around the pieces of a patch, in any format. It is passed over only if nothing in it
 * looks like a change, since that would be dropped while the rest lands.
 */
final class Prose {
  private static final int SENTENCE_WORDS = 4;
  private static final List<String> OPENINGS =
      List.of("<<<<<<< SEARCH", "------- SEARCH", "*** Begin Patch", "diff --git", "--- a/", "``");

  /** The marks of the fence that is open, or empty. */
  private String fence = "";

  private int fenceLine;
  private int fenceIndent;

  /** Where a shorter fence has opened inside that one, as when a whole reply is quoted; or -1. */
  private int innerLine = -1;

  /** Whether the open fence holds hunks, so that each line with a - or a + is a change. */
  private boolean diffFence;

  private final List<Listing> listings = new ArrayList<>();

  /** The fences so far that are marked with a file's name, and hold no piece of the patch. */
  List<Listing> listings() {
    return listings;
  }

  /** Whether the text read so far ends inside a fence. */
  boolean inFence() {
    return !fence.isEmpty();
  }

  /** Refuses a text that stops inside a fence or a marker, or where a piece was announced. */
  void requireWhole(Source source, int end) {
    int last = source.skipBlank(source.size() - 1, end - 1);
    // A selection may have left out the fence that this one closes.
    boolean closing = fenceLine == end && last == end && Fences.isBare(source.line(end));
    if (inFence() && !closing) {
      throw truncated(source, fenceLine, "this fence is never closed");
    }
    String text = last < end ? "" : Spaces.trim(source.line(last));
    boolean rule = text.matches("[-*]*") && (text.isEmpty() || source.lines().finalNewline());
    boolean marker = !rule && OPENINGS.stream().anyMatch(opening -> opening.startsWith(text));

    if (marker || namesFile(text) || text.endsWith(":") || text.matches("<\\w+>|--- \\S+/\\S*")) {
      throw truncated(source, last, "nothing follows this line");
    }
  }

  private static boolean namesFile(String text) {
    return !Fences.isBullet(text) && FileLabel.isFile(FileLabel.of(text));
  }

  private static Problem truncated(Source source, int line, String sign) {
    return source.error(
        line,
        "the patch is truncated: " + sign,
        "Send the whole reply. If nothing was cut off, mend this line, or give --recount.");
  }

  /** Checks the lines above the first piece, but for those that are commit metadata. */
  void above(Source source, int to, Set<Integer> metadata) {
    check(source, 0, to, metadata, 0);
    // What git show prints above its diff is a commit message.
    listings.removeIf(
        listing ->
            metadata.contains(listing.at().line() - source.at(0, 0).line())
                || source.line(0).matches("commit \\p{XDigit}{7}.*"));
  }

  /** Checks the lines from the end of a piece up to the next one, or to the end of the text. */
  void below(Source source, int from, int to) {
    diffFence = inFence();
    check(source, from, to, Set.of(), strayEnd(source, from, to));
  }

  private void check(Source source, int from, int to, Set<Integer> metadata, int strayEnd) {
    boolean signature = false;
    int label = -1;
    for (int line = from; line < to; line++) {
      String text = source.line(line);
      // A name in a tag, or below a piece in its fence, starts a part that must hold a piece too.
      boolean closes = text.startsWith("</") || (inFence() && Fences.closes(text, fence));
      if (label >= 0 && closes) {
        throw leftOver(source, label, label);
      }
      boolean framed = text.startsWith("<") || (inFence() && fenceLine < from);
      if (!Fences.marks(text).isEmpty()) {
        label = -1;
      } else if (framed && namesFile(text)) {
        label = line;
      }
      if (metadata.contains(line) || passesFence(source, line, from)) {
        continue;
      }
      if (from > 0 && Reasoning.isClosingTag(text)) {
        throw source.error(line, "this ends reasoning that holds a patch", "Send only the answer.");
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
    boolean context = diffFence && line > from && Spaces.indentEnd(text) > fenceIndent;
    if (marks.isEmpty() || context) {
      return false;
    } else if (inFence() && !Fences.closes(text, fence)) {
      if (innerLine >= 0 && Fences.isBare(text)) {
        noteListing(source, from, innerLine, line);
      }
      innerLine = innerLine >= 0 && Fences.isBare(text) ? -1 : line;
      return false;
    } else if (inFence() && fenceLine >= from) {
      int opened = source.at(fenceLine, 0).line();
      listings.removeIf(inner -> inner.at().line() > opened);
      noteListing(source, from, fenceLine, line);
    }
    innerLine = -1;
    fence = inFence() ? "" : marks;
    fenceLine = line;
    fenceIndent = inFence() ? Spaces.indentEnd(text) : 0;
    String info = Fences.info(text);
    diffFence =
        inFence()
            && (info.matches("(?i)diff.*|udiff|patch") || startsLikeHunk(source, line + 1, info));
    return true;
  }

  private void noteListing(Source source, int from, int open, int close) {
    if (open >= from && close > open + 1) {
      List<String> lines =
          IntStream.range(open + 1, close).mapToObj(i -> unindented(source, i)).toList();
      new Listing.Finder(source, from, open, close, lines).find().ifPresent(listings::add);
    }
  }

  /** Code in a named language may well start with a dash, as a list in YAML does. */
  private boolean startsLikeHunk(Source source, int first, String language) {
    String text = unindented(source, source.find(first, it -> !it.isEmpty() && !it.equals("...")));
    return Hunk.isMarked(text)
        && (text.isBlank() || !isRule(text))
        && (language.isEmpty() || !text.startsWith("-"));
  }

  private boolean isChange(Source source, int line, boolean inHunk) {
    String text = unindented(source, line);
    if (!text.startsWith("+") && !text.startsWith("-")) {
      String below = unindented(source, line + 1);
      boolean contextDiff = text.equals("***************") && below.endsWith(" ****");
      return contextDiff || (text.startsWith("@@") && (diffFence || Hunk.isMarked(below)));
    }
    if (diffFence || inHunk) {
      return true;
    }
    String next = unindented(source, line + 1);
    boolean replaces = text.startsWith("-") && next.startsWith("+") && !isRule(text);
    if (replaces
        || isRule(text)
        || Fences.isBullet(text)
        || text.startsWith("--")
        || text.startsWith("->")) {
      return replaces;
    }
    return next.startsWith("+") || !isSentence(text);
  }

  /** A removed and an added line, indented. Above a diff, git show prints a message like that. */
  private static boolean isIndentedChange(Source source, int line) {
    String text = source.line(line);
    int indent = Spaces.indentEnd(text);
    return indent > 1
        && text.startsWith("-", indent)
        && !isRule(text)
        && source.lineOrEmpty(line + 1).startsWith(text.substring(0, indent) + "+");
  }

  /**
   * A fence that was meant as context, but has lost its space, ends a hunk early. The hunk then
   * runs on to a later fence, which would open nothing. Returns the line of that, or 0.
   */
  private static int strayEnd(Source source, int from, int to) {
    int end = 0;
    for (int line = from + 1;
        line <= to && line < source.size() && Hunk.isMarked(source.lineOrEmpty(from - 1));
        line++) {
      String text = source.line(line);
      boolean adjoins = !source.line(line - 1).isEmpty();
      end =
          adjoins && (Fences.isBare(text) || (line == to && Hunk.isMarked(source.line(line - 1))))
              ? line
              : end;
      if (!text.isEmpty()
          && !Hunk.isMarked(text)
          && (Fences.marks(text).isEmpty() || (!adjoins && !Fences.isBare(text)))) {
        break;
      }
    }
    return end;
  }

  private static Problem leftOver(Source source, int from, int line) {
    boolean adjoins = from > 0 && from < line;
    for (int i = from; adjoins && i < line; i++) {
      adjoins = !source.line(i).isBlank();
    }
    if (adjoins && !Hunk.isMarked(source.line(from))) {
      return source.error(
          from,
          "this line ends the patch, but line "
              + source.at(line, 0).line()
              + " below it looks like a change",
          "If both belong to a hunk, start this one with a space to keep it, - to remove it, or + to add it.");
    }
    return source.error(
        line,
        "this line looks like a change, but stands outside the patch",
        "Move it into the patch, below a header that names its file, or else remove it.");
  }

  private String unindented(Source source, int line) {
    String text = source.lineOrEmpty(line);
    return text.substring(Math.min(fenceIndent, Spaces.indentEnd(text)));
  }

  /** A horizontal rule, an underline, or the border of a table. */
  private static boolean isRule(String text) {
    return text.matches("[-+=|: ]*");
  }

  /** As in "-v now prints each name" or "+1 to the rest of it". */
  private static boolean isSentence(String text) {
    return text.split(" ", -1).length >= SENTENCE_WORDS
        && text.matches("(-\\p{L}|[-+]\\d+),? [\\p{L}\\d ,.'`-]+[!?]?");
  }
}
