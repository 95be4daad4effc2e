package dev.edith.patch.unified;

import dev.edith.patch.Hunk;
import dev.edith.patch.HunkHeader;
import dev.edith.text.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A hunk of a unified diff, with what it says of line ends.
 *
 * @param lines each with its mark, and with the LF or CRLF that it has in the file, if any
 * @param statesEndings false if saving the diff has changed all its line ends to CRLF
 */
record TextHunk(Hunk hunk, List<String> lines, boolean statesEndings) {
  static TextHunk of(Location at, HunkHeader header, List<String> lines, boolean statesEndings) {
    List<String> marked = new ArrayList<>();
    for (String line : lines) {
      int ending = line.endsWith("\r\n") ? 2 : 1;
      marked.add(line.endsWith("\n") ? line.substring(0, line.length() - ending) : line);
    }
    // Only the file's last line can lack its newline.
    boolean atEnd = lines.stream().anyMatch(line -> !line.endsWith("\n"));
    return new TextHunk(Hunk.of(at, header.endingFile(atEnd), marked), lines, statesEndings);
  }

  TextHunk mapped(HunkHeader other, UnaryOperator<String> change) {
    return of(hunk.at(), other, lines.stream().map(change).toList(), statesEndings);
  }

  TextHunk reversed() {
    Map<Character, String> opposite = Map.of(' ', " ", '+', "-", '-', "+");
    return mapped(hunk.header().reversed(), it -> opposite.get(it.charAt(0)) + it.substring(1));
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
    HunkHeader header = hunk.header();
    return header.oldCount() == hunk.before().size() && header.newCount() == hunk.after().size();
  }

  private Stream<String> marked(String marks) {
    return lines.stream().filter(line -> marks.indexOf(line.charAt(0)) >= 0);
  }
}
