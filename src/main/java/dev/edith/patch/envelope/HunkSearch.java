package dev.edith.patch.envelope;

import dev.edith.patch.envelope.FileOperation.Chunk;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Seeks the hunks of one file at one level of looseness. */
final class HunkSearch {
  private final Looseness looseness;
  private final List<String> lines;
  private final RunFinder finder;

  HunkSearch(List<String> file, List<Chunk> chunks, Looseness looseness) {
    this.looseness = looseness;
    this.lines = keys(file);
    Set<String> sought = new HashSet<>();
    for (Chunk chunk : chunks) {
      sought.addAll(keys(chunk.hunk().before()));
    }
    this.finder = new RunFinder(lines, sought);
  }

  /** The first {@code most} places from a line on. The hunk must have lines to seek. */
  List<Integer> forwards(Chunk chunk, int from, int most) {
    List<String> run = keys(chunk.hunk().before());
    int last = lines.size() - run.size();
    return finder.forwards(run, chunk.atEnd() ? Math.max(from, last) : from, most);
  }

  /** The last place at which the hunk ends by line index {@code end}, or -1. */
  int last(Chunk chunk, int end) {
    List<String> run = keys(chunk.hunk().before());
    List<Integer> found = finder.backwards(run, end - run.size(), 1);
    return found.isEmpty() ? -1 : found.get(0);
  }

  private List<String> keys(List<String> texts) {
    if (looseness == Looseness.EXACT) {
      return texts;
    }
    List<String> keys = new ArrayList<>(texts.size());
    for (int i = 0; i < texts.size(); i++) {
      keys.add(looseness.key(texts.get(i)));
    }
    return keys;
  }
}
