package dev.edith.patch.searchreplace;

import dev.edith.patch.Format;
import dev.edith.patch.Hunk;
import dev.edith.patch.HunkHeader;
import dev.edith.patch.Margin;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One block: lines to find, and those to put in their place.
 *
 * @param header the line at which they start, which Roo Code's form may state
 */
record SearchBlock(
    Location at,
    BlockHeading heading,
    HunkHeader header,
    List<String> search,
    List<String> replace) {
  private static final String START_LINE = ":start_line:";
  private static final String SHAPE =
      "A block is <<<<<<< SEARCH, the old lines, =======, the new lines, and >>>>>>> REPLACE.";

  /** The index of the line that closes the block which opens at a line. */
  static int end(Source source, int opening) {
    int line = source.find(opening + 1, it -> Marker.SEARCH.is(it) || Marker.REPLACE.is(it));
    if (!Marker.REPLACE.is(source.lineOrEmpty(line))) {
      throw Format.unclosed(source, opening, line, SHAPE);
    }
    return line;
  }

  static SearchBlock read(Source source, int opening, int end) {
    int first = opening + 1;
    int startLine = 0;
    if (source.line(first).startsWith(START_LINE)) {
      startLine = startLine(source, first++);
      first += source.line(first).startsWith(":end_line:") ? 1 : 0;
      first += Margin.trim(source.line(first)).equals("-------") ? 1 : 0;
    }
    int divider = divider(source, opening, first, end);
    requireWholeConflicts(source, first, divider);
    return new SearchBlock(
        source.at(opening, 0),
        BlockHeading.above(source, opening),
        HunkHeader.forLine(startLine),
        content(source, first, divider),
        content(source, divider + 1, end));
  }

  /** Whether the file has both halves with a divider between them, so that it may be no divider. */
  boolean standsWholeIn(List<String> lines) {
    List<String> whole = new ArrayList<>(search);
    whole.add("=======");
    whole.addAll(replace);
    return Collections.indexOfSubList(lines, whole) >= 0;
  }

  Hunk hunk() {
    return new Hunk(at, header, search, Hunk.between(at, search, replace).changes());
  }

  private static int startLine(Source source, int line) {
    String digits = Margin.trim(source.line(line).substring(START_LINE.length()));
    if (!digits.matches("\\d{1,9}")) {
      throw Problem.syntax(
          source.at(line, 0), "this is no line number", "Write one, as in :start_line:12.");
    }
    return Integer.parseInt(digits);
  }

  /**
   * One that is as long as the opening marker goes first, as the others may underline a heading.
   */
  private static int divider(Source source, int opening, int first, int end) {
    String wanted =
        Margin.trim(source.line(opening)).replaceAll("[^<-]", "").replaceAll("[<-]", "=");
    List<Integer> all =
        IntStream.range(first, end).filter(i -> Marker.DIVIDER.is(source.line(i))).boxed().toList();
    List<Integer> alike =
        all.stream().filter(i -> Margin.trim(source.line(i)).equals(wanted)).toList();
    List<Integer> found = alike.isEmpty() ? all : alike;
    if (found.isEmpty()) {
      throw Problem.syntax(source.at(opening, 0), "this block has no ======= line", SHAPE);
    }
    if (found.size() > 1) {
      throw Problem.syntax(
          source.at(found.get(1), 0),
          "this block has a second ======= line",
          "Keep one. If the other is a line of the file, put a backslash before it.");
    }
    return found.get(0);
  }

  private static List<String> content(Source source, int from, int to) {
    return source.lines().subList(from, to).stream()
        .map(
            it -> it.startsWith("\\") && Marker.needsEscape(it.substring(1)) ? it.substring(1) : it)
        .toList();
  }

  /** Inside a merge conflict, a ======= line may be the file's as well as the block's. */
  private static void requireWholeConflicts(Source source, int first, int divider) {
    for (int line = divider - 1; line >= first && !source.line(line).contains(">>>>>>> "); line--) {
      if (source.line(line).startsWith("<<<<<<< ")) {
        throw Problem.syntax(
            source.at(divider, 0),
            "this ======= may be the block's, or belong to the merge conflict above it",
            "Search for the whole conflict, with a backslash before each of its three markers.");
      }
    }
  }
}
