package dev.edith.patch.unified;

import org.jspecify.annotations.Nullable;

/** The numbers in {@code @@ -oldStart,oldCount +newStart,newCount @@}. */
record HunkHeader(int oldStart, int oldCount, int newCount) {
  private static final int MOST_DIGITS = 9;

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
    return valid ? new HunkHeader(old[0], old[1], now[1]) : null;
  }

  /** The index of the hunk's first line. An empty range is named by the line above it. */
  int index() {
    return oldCount == 0 ? oldStart : Math.max(0, oldStart - 1);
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
