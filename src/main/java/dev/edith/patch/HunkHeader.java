package dev.edith.patch;

import dev.edith.text.Location;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the lines that start with {@code @@} state about a hunk.
 *
 * @param line the index of the hunk's first line, or -1 without numbers; the counts are then 0
 * @param resultLine the same once the whole patch is applied
 * @param anchors lines above the hunk, each within the block of the one before
 * @param atEnd whether the hunk ends where the file does, which the lines below it tell
 */
public record HunkHeader(
    int line, int oldCount, int resultLine, int newCount, List<Anchor> anchors, boolean atEnd) {
  public static final HunkHeader NONE = forLine(0);
  private static final Pattern NUMBERED =
      Pattern.compile(
          "@@ -(\\d{1,9})(?:,(\\d{1,9}))? \\+(\\d{1,9})(?:,(\\d{1,9}))?(?: ?@@(.*)|\\s*)",
          Pattern.DOTALL);

  /** The text after an {@code @@}, which quotes a line of the file. */
  public record Anchor(Location at, String text) {}

  /** States only a line's number, from 1, or with 0 nothing. */
  public static HunkHeader forLine(int number) {
    return new HunkHeader(number - 1, 0, number - 1, 0, List.of(), false);
  }

  /** Reads any such line, also {@code @@ ... @@} and {@code @@ def f():}. */
  public static HunkHeader of(String text, Location at) {
    Matcher found = NUMBERED.matcher(text);
    if (found.matches()) {
      IntUnaryOperator number = i -> found.group(i) == null ? 1 : Integer.parseInt(found.group(i));
      int old = number.applyAsInt(2);
      int now = number.applyAsInt(4);
      List<Anchor> anchors = anchors(at, found.group(5) == null ? "" : found.group(5).strip());
      return new HunkHeader(
          index(number.applyAsInt(1), old),
          old,
          index(number.applyAsInt(3), now),
          now,
          anchors,
          false);
    }
    int close = text.indexOf("@@", 2);
    String between = text.substring(2, close < 0 ? text.length() : close).strip();
    String behind = close < 0 ? "" : text.substring(close + 2).strip();
    boolean names = behind.isEmpty() && !between.matches("[. …]*|-\\S* \\+.*");
    return new HunkHeader(-1, 0, -1, 0, anchors(at, names ? between : behind), false);
  }

  public static boolean hasNumbers(String text) {
    return NUMBERED.matcher(text).matches();
  }

  public boolean numbered() {
    return line >= 0;
  }

  /** What this and the header directly below it state together. */
  public HunkHeader and(HunkHeader next) {
    HunkHeader from = next.numbered() ? next : this;
    List<Anchor> both = Stream.concat(anchors.stream(), next.anchors.stream()).toList();
    return new HunkHeader(from.line, from.oldCount, from.resultLine, from.newCount, both, false);
  }

  public HunkHeader endingFile(boolean ends) {
    return new HunkHeader(line, oldCount, resultLine, newCount, anchors, ends);
  }

  public HunkHeader reversed() {
    return new HunkHeader(resultLine, newCount, line, oldCount, anchors, atEnd);
  }

  /** An empty range is named by the line above it. */
  private static int index(int start, int count) {
    return count == 0 ? start : Math.max(0, start - 1);
  }

  private static List<Anchor> anchors(Location at, String text) {
    return text.isEmpty() ? List.of() : List.of(new Anchor(at, text));
  }
}
