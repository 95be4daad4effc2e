package dev.edith.text.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Knows which lines hold the terms that a patch will seek, so that many searches cost one pass.
 *
 * <p>The index follows edits of which it is told. It only notes each one, and moves a term's places
 * when that term is next asked for. Once that has cost as much as a new pass, it makes one.
 */
public final class LineIndex {
  /** How many places can be moved across one edit in the time that it takes to index a line. */
  private static final int MOVES_PER_LINE = 64;

  private record Shift(int from, int to, int growth) {}

  /** The lines that held one term, each as it was numbered after {@code seen} edits. */
  private static final class Places {
    int[] lines = new int[1];
    int[] seen = new int[1];
    int size;
    int currentAt = -1;

    void add(int line, int edits) {
      if (size == lines.length) {
        lines = Arrays.copyOf(lines, size * 2 + 1);
        seen = Arrays.copyOf(seen, size * 2 + 1);
      }
      lines[size] = line;
      seen[size++] = edits;
    }
  }

  private final List<String> lines;
  private final Function<String, List<String>> terms;
  private final Map<String, Places> places = new HashMap<>();
  private final List<Shift> shifts = new ArrayList<>();
  private long moves;

  /** The function gives the terms that a line holds, each once. */
  public LineIndex(List<String> lines, Function<String, List<String>> terms) {
    this.lines = lines;
    this.terms = terms;
    index(0, lines.size());
  }

  /**
   * Notes that {@code count} new lines now stand where those from {@code from} to {@code to} did.
   */
  public void spliced(int from, int to, int count) {
    shifts.add(new Shift(from, to, count - (to - from)));
    if (moves > (long) MOVES_PER_LINE * lines.size()) {
      moves = 0;
      places.clear();
      shifts.clear();
      index(0, lines.size());
    } else {
      index(from, from + count);
    }
  }

  /** An upper bound on the number of lines that hold the term. */
  public int estimate(String term) {
    Places found = places.get(term);
    return found == null ? 0 : found.size;
  }

  /** The position in the list, which is not empty, of the term that the fewest lines hold. */
  public int rarest(List<String> sought) {
    int rarest = 0;
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < sought.size(); i++) {
      int estimate = estimate(sought.get(i));
      if (estimate < least) {
        least = estimate;
        rarest = i;
      }
    }
    return rarest;
  }

  /** The lines that hold the term, in rising order. The caller must not alter the array. */
  public int[] places(String term) {
    Places found = places.get(term);
    if (found == null) {
      return new int[0];
    }
    if (found.currentAt != shifts.size()) {
      update(found);
    }
    return found.lines;
  }

  private void update(Places found) {
    int[] moved = new int[found.size];
    int kept = 0;
    for (int i = 0; i < found.size; i++) {
      int line = follow(found.lines[i], found.seen[i]);
      if (line >= 0) {
        moved[kept++] = line;
      }
    }
    found.lines = Arrays.copyOf(moved, kept);
    found.size = kept;
    found.currentAt = shifts.size();
    Arrays.sort(found.lines);
    Arrays.fill(found.seen, shifts.size());
  }

  /** Where a line is after the edits from number {@code edit} on, or -1 if one removed it. */
  private int follow(int line, int edit) {
    int now = line;
    moves += shifts.size() - edit;
    for (int i = edit; i < shifts.size(); i++) {
      Shift shift = shifts.get(i);
      if (now >= shift.to()) {
        now += shift.growth();
      } else if (now >= shift.from()) {
        return -1;
      }
    }
    return now;
  }

  private void index(int from, int to) {
    for (int line = from; line < to; line++) {
      List<String> held = terms.apply(lines.get(line));
      for (int i = 0; i < held.size(); i++) {
        Places found = places.get(held.get(i));
        if (found == null) {
          found = new Places();
          places.put(held.get(i), found);
        }
        found.add(line, shifts.size());
      }
    }
  }
}
