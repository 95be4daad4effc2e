package dev.edith.patch.match;

import dev.edith.text.Location;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The numbers in {@code @@ -oldStart,oldCount +newStart,newCount @@}, which are 0 if it has none.
 *
 * @param heading the text that it quotes from the file, such as a function's first line
 */
public record HunkHeader(
    int oldStart, int oldCount, int newStart, int newCount, boolean numbered, String heading) {
  public static final HunkHeader NONE = new HunkHeader(0, 0, 0, 0, false, "");

  private static final Pattern NUMBERED =
      Pattern.compile(
          "@@ -(\\d{1,9})(?:,(\\d{1,9}))? \\+(\\d{1,9})(?:,(\\d{1,9}))?(?: ?@@(.*)|\\s*)",
          Pattern.DOTALL);

  /**
   * Reads any line that starts with {@code @@}, as in {@code @@ ... @@} and {@code @@ def f():}.
   */
  public static HunkHeader of(String line) {
    Matcher found = NUMBERED.matcher(line);
    if (found.matches()) {
      IntUnaryOperator number = i -> found.group(i) == null ? 1 : Integer.parseInt(found.group(i));
      String heading = found.group(5) == null ? "" : found.group(5).strip();
      return new HunkHeader(
          number.applyAsInt(1),
          number.applyAsInt(2),
          number.applyAsInt(3),
          number.applyAsInt(4),
          true,
          heading);
    }
    int close = line.indexOf("@@", 2);
    String between = line.substring(2, close < 0 ? line.length() : close).strip();
    String behind = close < 0 ? "" : line.substring(close + 2).strip();
    boolean names = behind.isEmpty() && !between.matches("[. …]*|-\\S* \\+.*");
    return new HunkHeader(0, 0, 0, 0, false, names ? between : behind);
  }

  /** The index of the hunk's first line. An empty range is named by the line above it. */
  public int index() {
    return oldCount == 0 ? oldStart : Math.max(0, oldStart - 1);
  }

  public List<Position.Anchor> anchors(Location at) {
    return heading.isEmpty() ? List.of() : List.of(new Position.Anchor(at, heading));
  }

  public Position position(List<Position.Anchor> anchors, boolean atEnd, Position.Origin origin) {
    int line = numbered ? index() : Position.UNSTATED;
    return new Position(line, numbered ? reversed().index() : line, anchors, atEnd, origin);
  }

  public HunkHeader reversed() {
    return new HunkHeader(newStart, newCount, oldStart, oldCount, numbered, heading);
  }
}
