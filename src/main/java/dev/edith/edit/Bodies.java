package dev.edith.edit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where each body stands in a list of lines, that is, which lines a plain instruction matches. */
final class Bodies {
  private final List<String> lines;
  private final List<String> bodies = new ArrayList<>();
  private final Map<String, List<Integer>> places = new HashMap<>();

  Bodies(List<String> lines) {
    this.lines = lines;
    for (int i = 0; i < lines.size(); i++) {
      bodies.add(bodyOf(lines.get(i)));
      places.computeIfAbsent(bodies.get(i), unused -> new ArrayList<>(1)).add(i);
    }
  }

  static String bodyOf(String line) {
    int start = LinePattern.indentEnd(line);
    return line.substring(start, Math.max(start, LinePattern.contentEnd(line)));
  }

  int size() {
    return lines.size();
  }

  String line(int index) {
    return lines.get(index);
  }

  String body(int index) {
    return bodies.get(index);
  }

  /** The last line before {@code index} with this body, or -1. */
  int previous(String body, int index) {
    int before = countBefore(body, index);
    return before == 0 ? -1 : places.getOrDefault(body, List.of()).get(before - 1);
  }

  /** How many lines in the range have this body. */
  int count(String body, int from, int to) {
    return countBefore(body, to) - countBefore(body, from);
  }

  private int countBefore(String body, int index) {
    int found = Collections.binarySearch(places.getOrDefault(body, List.of()), index);
    return found < 0 ? -found - 1 : found;
  }
}
