package dev.edith.patch.unified;

import dev.edith.patch.Hunk;
import dev.edith.patch.match.HunkHeader;
import dev.edith.text.Location;
import java.util.List;

/**
 * A hunk of a unified diff, with what it says of line ends.
 *
 * @param statesEndings false if saving the diff has changed all its line ends to CRLF
 */
record TextHunk(Hunk hunk, HunkHeader header, List<Line> lines, boolean statesEndings) {
  /** A line's mark is a space, a minus or a plus, and its ending is LF, CRLF or empty. */
  record Line(char mark, String text, String ending) {
    Line reversed() {
      return new Line(mark == '+' ? '-' : mark == '-' ? '+' : mark, text, ending);
    }
  }

  static TextHunk of(Location at, HunkHeader header, List<Line> lines, boolean statesEndings) {
    List<String> marked = lines.stream().map(line -> line.mark() + line.text()).toList();
    return new TextHunk(Hunk.of(at, marked), header, lines, statesEndings);
  }

  TextHunk reversed() {
    List<Line> undone = lines.stream().map(Line::reversed).toList();
    return of(hunk.at(), header.reversed(), undone, statesEndings);
  }

  /** The lines that have one of these marks. */
  List<Line> marked(String marks) {
    return lines.stream().filter(line -> marks.indexOf(line.mark()) >= 0).toList();
  }

  /** Whether the header counts its lines rightly, as a program's does. */
  boolean isCounted() {
    return header.oldCount() == hunk.before().size() && header.newCount() == hunk.after().size();
  }

  /** Whether the file ends here without a newline, on the side that has these marks. */
  boolean isUnterminated(String marks) {
    return marked(marks).stream().anyMatch(line -> line.ending().isEmpty());
  }

  boolean speaksOfFinalNewline() {
    return isUnterminated(" -+");
  }
}
