package dev.edith.patch.unified;

import dev.edith.patch.Hunk;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The numbers in {@code @@ -oldStart,oldCount +newStart,newCount @@}, which are 0 if it has none.
 *
 * @param heading the text after a header without numbers, such as a function's first line
 */
record HunkHeader(
    int oldStart, int oldCount, int newStart, int newCount, boolean numbered, String heading) {
  private static final int MOST_DIGITS = 9;

  /**
   * Reads any line that starts with {@code @@}, as in {@code @@ ... @@} and {@code @@ def f():}.
   */
  static HunkHeader of(String line) {
    HunkHeader numbered = parse(line);
    if (numbered != null) {
      return numbered;
    }
    int close = line.indexOf("@@", 2);
    String between = line.substring(2, close < 0 ? line.length() : close).strip();
    String behind = close < 0 ? "" : line.substring(close + 2).strip();
    boolean names = behind.isEmpty() && !between.startsWith("-") && Hunk.hasWords(List.of(between));
    return new HunkHeader(0, 0, 0, 0, false, names ? between : behind);
  }

  /** Null unless the line has all of its numbers. */
  static @Nullable HunkHeader parse(String line) {
    if (!line.startsWith("@@ -")) {
      return null;
    }
    int plus = line.indexOf(" +");
    int close = plus < 0 ? -1 : line.indexOf(" @@", plus);
    if (close < 0) {
      return null;
    }
    int[] old = range(line.substring("@@ -".length(), plus));
    int[] now = range(line.substring(plus + 2, close));
    boolean valid = (old[0] | old[1] | now[0] | now[1]) >= 0;
    return valid ? new HunkHeader(old[0], old[1], now[0], now[1], true, "") : null;
  }

  /** The index of the hunk's first line. An empty range is named by the line above it. */
  int index() {
    return oldCount == 0 ? oldStart : Math.max(0, oldStart - 1);
  }

  HunkHeader reversed() {
    return new HunkHeader(newStart, newCount, oldStart, oldCount, numbered, heading);
  }

  /** The value of plain digits, or -1. */
  static int number(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return -1;
      }
    }
    return text.isEmpty() || text.length() > MOST_DIGITS ? -1 : Integer.parseInt(text);
  }

  private static int[] range(String text) {
    int comma = text.indexOf(',');
    return comma < 0
        ? new int[] {number(text), 1}
        : new int[] {number(text.substring(0, comma)), number(text.substring(comma + 1))};
  }
}
