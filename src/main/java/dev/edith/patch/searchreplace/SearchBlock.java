package dev.edith.patch.searchreplace;

import dev.edith.patch.Hunk;
import dev.edith.patch.Margin;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;

/**
 * One block: lines to find, and those to put in their place.
 *
 * @param startLine where Roo Code's form says that the lines start, from 1; else 0
 */
record SearchBlock(
    Location at, BlockHeading heading, int startLine, List<String> search, List<String> replace) {
  private static final String START_LINE = ":start_line:";
  private static final String SHAPE =
      "A block is <<<<<<< SEARCH, the old lines, =======, the new lines, and >>>>>>> REPLACE.";

  /** The index of the line that closes the block which opens at a line. */
  static int end(Source source, int opening) {
    int line = opening + 1;
    while (line < source.size()
        && !Marker.REPLACE.is(source.line(line))
        && !Marker.SEARCH.is(source.line(line))) {
      line++;
    }
    if (line < source.size() && Marker.REPLACE.is(source.line(line))) {
      return line;
    }
    throw Problem.syntax(
        source.at(opening, 0),
        line == source.size()
            ? "the patch is truncated: this block is not closed"
            : "this block is not closed before line " + source.at(line, 0).line(),
        SHAPE);
  }

  static SearchBlock read(Source source, int opening, int end, BlockHeading heading) {
    int first = opening + 1;
    int startLine = 0;
    if (source.line(first).startsWith(START_LINE)) {
      startLine = startLine(source, first++);
      first += source.line(first).startsWith(":end_line:") ? 1 : 0;
      first += Margin.trim(source.line(first)).equals("-------") ? 1 : 0;
    }
    int divider = divider(source, opening, first, end);
    return new SearchBlock(
        source.at(opening, 0),
        heading,
        startLine,
        content(source, first, divider),
        content(source, divider + 1, end));
  }

  Hunk hunk() {
    return Hunk.between(at, search, replace);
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
    int wanted = Marker.SEARCH.length(Margin.trim(source.line(opening)));
    List<Integer> alike = new ArrayList<>();
    List<Integer> all = new ArrayList<>();
    for (int line = first; line < end; line++) {
      int length = Marker.DIVIDER.length(source.line(line));
      if (length > 0) {
        all.add(line);
      }
      if (length == wanted) {
        alike.add(line);
      }
    }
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
    List<String> lines = new ArrayList<>();
    for (String line : source.lines().subList(from, to)) {
      lines.add(line.startsWith("\\") && isEscaped(line) ? line.substring(1) : line);
    }
    return List.copyOf(lines);
  }

  /** Roo Code also escapes the markers of a merge conflict, which have other words. */
  private static boolean isEscaped(String line) {
    return Marker.needsEscape(line.substring(1))
        || line.startsWith("\\<<<<<<<")
        || line.startsWith("\\>>>>>>>");
  }
}
