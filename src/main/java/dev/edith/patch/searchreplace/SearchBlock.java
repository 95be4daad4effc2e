package dev.edith.patch.searchreplace;

import dev.edith.patch.Hunk;
import dev.edith.patch.HunkHeader;
import dev.edith.patch.LineParser;
import dev.edith.patch.Opening;
import dev.edith.text.Source;
import dev.edith.text.Spaces;
import java.util.List;
import java.util.stream.IntStream;

/** One block: lines to find, those to put in their place, and what the text above it says. */
public record SearchBlock(BlockHeading heading, Hunk hunk) {
  private static final String START_LINE = ":start_line:";
  private static final String SHAPE =
      "A block is <<<<<<< SEARCH, the old lines, =======, the new lines, and >>>>>>> REPLACE.";

  public static Opening.Reading read(Opening opening) {
    Source source = opening.source();
    int end = source.find(opening.line() + 1, it -> Marker.SEARCH.is(it) || Marker.REPLACE.is(it));
    if (!Marker.REPLACE.is(source.lineOrEmpty(end))) {
      throw LineParser.unclosed(source, opening.line(), end, SHAPE);
    }
    Hunk hunk = hunk(source, opening.line(), end);
    SearchBlock block = new SearchBlock(BlockHeading.above(source, opening.line()), hunk);
    return opening.read(new SearchReplaceChange(List.of(block)), end + 1);
  }

  /** In Roo Code's form, it states the line at which it starts. */
  private static Hunk hunk(Source source, int opening, int end) {
    int first = opening + 1;
    int startLine = 0;
    if (source.line(first).startsWith(START_LINE)) {
      startLine = startLine(source, first++);
      first += source.line(first).startsWith(":end_line:") ? 1 : 0;
      first += Spaces.trim(source.line(first)).equals("-------") ? 1 : 0;
    }
    int divider = divider(source, opening, first, end);
    requireWholeConflicts(source, first, divider);
    List<String> search = content(source, first, divider);
    Hunk hunk = Hunk.between(source.at(opening, 0), search, content(source, divider + 1, end));
    return new Hunk(hunk.at(), HunkHeader.forLine(startLine), search, hunk.changes());
  }

  private static int startLine(Source source, int line) {
    String digits = Spaces.trim(source.line(line).substring(START_LINE.length()));
    if (!digits.matches("\\d{1,9}")) {
      throw source.error(line, "this is no line number", "Write one, as in :start_line:12.");
    }
    return Integer.parseInt(digits);
  }

  /** One as long as the opening marker goes first, as the others may underline a heading. */
  private static int divider(Source source, int opening, int first, int end) {
    String wanted =
        Spaces.trim(source.line(opening)).replaceAll("[^<-]", "").replaceAll("[<-]", "=");
    List<Integer> all =
        IntStream.range(first, end).filter(i -> Marker.DIVIDER.is(source.line(i))).boxed().toList();
    List<Integer> alike =
        all.stream().filter(i -> Spaces.trim(source.line(i)).equals(wanted)).toList();
    List<Integer> found = alike.isEmpty() ? all : alike;
    if (found.isEmpty()) {
      throw source.error(opening, "this block has no ======= line", SHAPE);
    }
    if (found.size() > 1) {
      throw source.error(
          found.get(1),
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
        throw source.error(
            divider,
            "this ======= may be the block's, or belong to the merge conflict above it",
            "Search for the whole conflict, with a backslash before each of its three markers.");
      }
    }
  }
}
