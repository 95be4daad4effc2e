package dev.edith.edit;

import dev.edith.text.RunFinder;
import dev.edith.text.Spaces;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where each body stands in a list of lines, that is, which lines a plain instruction matches. */
final class Bodies {
  final List<String> lines = new ArrayList<>();
  private final List<String> bodies = new ArrayList<>();
  private final Map<String, List<Integer>> places = new HashMap<>();

  Bodies(List<String> lines) {
    lines.forEach(this::add);
  }

  void add(String line) {
    String body = Spaces.trim(line);
    places.computeIfAbsent(body, unused -> new ArrayList<>(1)).add(lines.size());
    bodies.add(body);
    lines.add(line);
  }

  void truncate(int size) {
    for (int last = lines.size() - 1; last >= size; last--) {
      lines.remove(last);
      List<Integer> equal = placesOf(bodies.remove(last));
      equal.remove(equal.size() - 1);
    }
  }

  int size() {
    return lines.size();
  }

  String body(int index) {
    return bodies.get(index);
  }

  /** The last line before {@code index} with this body, or -1. */
  int previous(String body, int index) {
    List<Integer> before = between(body, 0, index);
    return before.isEmpty() ? -1 : before.get(before.size() - 1);
  }

  /** The lines in the range that have this body, in rising order. */
  List<Integer> between(String body, int from, int to) {
    List<Integer> all = placesOf(body);
    return all.subList(RunFinder.firstFrom(all, Math.min(from, to)), RunFinder.firstFrom(all, to));
  }

  private List<Integer> placesOf(String body) {
    return places.getOrDefault(body, List.of());
  }
}
