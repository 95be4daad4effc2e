package dev.edith.patch.envelope;

import dev.edith.patch.envelope.FileOperation.Anchor;
import dev.edith.patch.envelope.FileOperation.Chunk;
import dev.edith.text.search.KeyScanner;
import dev.edith.text.search.LineIndex;
import dev.edith.text.search.NearMiss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the lines of one file that {@code @@} lines name. */
final class AnchorFinder {
  private final String name;
  private final List<String> lines;
  private final Set<String> texts = new HashSet<>();
  private final LineIndex equal;
  private @Nullable LineIndex containing;

  AnchorFinder(String name, List<String> lines, List<Chunk> chunks) {
    this.name = name;
    this.lines = lines;
    for (Chunk chunk : chunks) {
      for (Anchor anchor : chunk.anchors()) {
        texts.add(anchor.text());
      }
    }
    equal = new LineIndex(texts.isEmpty() ? List.of() : lines, this::equalText);
  }

  /** The line of each anchor, the first sought from {@code from} and each next below the last. */
  List<Integer> resolve(List<Anchor> anchors, int from) {
    List<Integer> found = tryResolve(anchors, from);
    if (found.size() == anchors.size()) {
      return found;
    }
    Anchor failed = anchors.get(found.size());
    int start = found.isEmpty() ? from : found.get(found.size() - 1) + 1;
    List<Integer> several = within(containing().places(failed.text()), start, Integer.MAX_VALUE);
    if (several.isEmpty()) {
      String where = start == 0 ? name : name + " below line " + start;
      throw NearMiss.notFound(
              "this anchor is not in " + where, name, lines, start, List.of(failed.text()))
          .at(failed.at())
          .hint("After @@, copy one line of the file that stands above the change.");
    }
    throw NearMiss.ambiguous("this anchor is part of several lines of " + name, name, several)
        .at(failed.at())
        .hint("After @@, copy the whole line.");
  }

  /** Likewise, but the list stops before the first anchor that names no line. */
  List<Integer> tryResolve(List<Anchor> anchors, int from) {
    List<Integer> found = new ArrayList<>();
    int start = from;
    for (Anchor anchor : anchors) {
      List<Integer> lines = within(equal.places(anchor.text()), start, 1);
      if (lines.isEmpty()) {
        lines = within(containing().places(anchor.text()), start, 2);
      }
      if (lines.size() != 1) {
        break;
      }
      found.add(lines.get(0));
      start = lines.get(0) + 1;
    }
    return found;
  }

  /** The first line from {@code from} on that equals the anchor, or -1. */
  int nextEqual(Anchor anchor, int from) {
    List<Integer> found = within(equal.places(anchor.text()), from, 1);
    return found.isEmpty() ? -1 : found.get(0);
  }

  private List<String> equalText(String line) {
    String text = line.strip();
    return texts.contains(text) ? List.of(text) : List.of();
  }

  private LineIndex containing() {
    if (containing == null) {
      containing = new LineIndex(lines, new KeyScanner(texts)::keysIn);
    }
    return containing;
  }

  private static List<Integer> within(int[] places, int from, int most) {
    int found = Arrays.binarySearch(places, from);
    List<Integer> first = new ArrayList<>();
    for (int i = found >= 0 ? found : -found - 1; i < places.length && first.size() < most; i++) {
      first.add(places[i]);
    }
    return first;
  }
}
