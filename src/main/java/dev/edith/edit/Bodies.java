package dev.edith.edit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where each body stands in a list of lines, that is, which lines a plain instruction matches. */
final class Bodies {
  /** Holds the first {@code start} lines, if they are shared with another text. */
  private final @Nullable Bodies head;

  private final int start;
  private final List<String> lines;
  private final List<String> bodies = new ArrayList<>();
  private final Map<String, List<Integer>> places = new HashMap<>();

  Bodies(List<String> lines) {
    this(null, 0, lines);
  }

  /**
   * The first {@code start} lines of {@code head}, which are not indexed again, and then others.
   */
  Bodies(@Nullable Bodies head, int start, List<String> lines) {
    this.head = head;
    this.start = start;
    this.lines = lines;
    for (int i = 0; i < lines.size(); i++) {
      bodies.add(bodyOf(lines.get(i)));
      places.computeIfAbsent(bodies.get(i), unused -> new ArrayList<>(1)).add(start + i);
    }
  }

  static String bodyOf(String line) {
    int start = LinePattern.indentEnd(line);
    return line.substring(start, Math.max(start, LinePattern.contentEnd(line)));
  }

  int size() {
    return start + lines.size();
  }

  String line(int index) {
    return head != null && index < start ? head.line(index) : lines.get(index - start);
  }

  String body(int index) {
    return head != null && index < start ? head.body(index) : bodies.get(index - start);
  }

  /** The last line before {@code index} with this body, or -1. */
  int previous(String body, int index) {
    int before = ownBefore(body, index);
    if (before > 0) {
      return own(body).get(before - 1);
    }
    return head == null ? -1 : head.previous(body, Math.min(index, start));
  }

  /** The lines in the range that have this body, in rising order. */
  IntStream between(String body, int from, int to) {
    IntStream own = IntStream.range(ownBefore(body, from), ownBefore(body, to)).map(own(body)::get);
    return head == null || from >= start
        ? own
        : IntStream.concat(head.between(body, from, Math.min(to, start)), own);
  }

  /** How many lines in the range have this body. */
  int count(String body, int from, int to) {
    return countBefore(body, to) - countBefore(body, from);
  }

  private int countBefore(String body, int index) {
    return ownBefore(body, index)
        + (head == null ? 0 : head.countBefore(body, Math.min(index, start)));
  }

  private List<Integer> own(String body) {
    return places.getOrDefault(body, List.of());
  }

  private int ownBefore(String body, int index) {
    int found = Collections.binarySearch(own(body), index);
    return found < 0 ? -found - 1 : found;
  }
}
