package dev.edith.patch.unified;

import dev.edith.patch.Hunk;
import dev.edith.patch.match.HunkHeader;
import dev.edith.patch.match.Placer;
import dev.edith.text.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A hunk of a unified diff, with what it says of line ends.
 *
 * @param lines each with its mark, and with the LF or CRLF that it has in the file, if any
 * @param statesEndings false if saving the diff has changed all its line ends to CRLF
 */
record TextHunk(
    @Override Hunk hunk, @Override HunkHeader header, List<String> lines, boolean statesEndings)
    implements Placer.Request {
  static TextHunk of(Location at, HunkHeader header, List<String> lines, boolean statesEndings) {
    List<String> marked = new ArrayList<>();
    for (String line : lines) {
      int ending = line.endsWith("\r\n") ? 2 : 1;
      marked.add(line.endsWith("\n") ? line.substring(0, line.length() - ending) : line);
    }
    return new TextHunk(Hunk.of(at, marked), header, lines, statesEndings);
  }

  TextHunk mapped(HunkHeader other, UnaryOperator<String> change) {
    return of(hunk.at(), other, lines.stream().map(change).toList(), statesEndings);
  }

  TextHunk reversed() {
    return mapped(
        header.reversed(), line -> " -+".charAt(" +-".indexOf(line.charAt(0))) + line.substring(1));
  }

  /** Only the file's last line can lack its newline. */
  @Override
  public boolean atEnd() {
    return isUnterminated(" -+");
  }

  /** Whether the file ends here without a newline, on the side that has these marks. */
  boolean isUnterminated(String marks) {
    return marked(marks).anyMatch(line -> !line.endsWith("\n"));
  }

  /** For each line with one of these marks, whether it ends with CRLF. */
  List<Boolean> crlf(String marks) {
    return marked(marks).map(line -> line.endsWith("\r\n")).toList();
  }

  boolean isBinary() {
    return marked(" -").anyMatch(line -> line.contains("\0"));
  }

  /** Whether the header counts its lines rightly, as a program's does. */
  boolean isCounted() {
    return header.oldCount() == hunk.before().size() && header.newCount() == hunk.after().size();
  }

  private Stream<String> marked(String marks) {
    return lines.stream().filter(line -> marks.indexOf(line.charAt(0)) >= 0);
  }
}
