package dev.edith.text.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds runs of whole lines. Matches may overlap.
 *
 * <p>This is Knuth-Morris-Pratt, which never looks back, and between attempts it jumps to the next
 * place of the run's rarest line. So a search costs at most the distance that it covers, and as a
 * rule only the length of the run.
 */
public final class RunFinder {
  /** Jumping gains nothing where more than one line in this many is a place to jump to. */
  private static final int DENSE = 8;

  private final List<String> lines;
  private final LineIndex index;

  /** Every line of every run that will be sought must be in {@code sought}. */
  public RunFinder(List<String> lines, Set<String> sought) {
    this.lines = lines;
    this.index = new LineIndex(lines, line -> sought.contains(line) ? List.of(line) : List.of());
  }

  /** To be called after each edit of the lines, as {@link LineIndex#spliced}. */
  public void spliced(int from, int to, int count) {
    index.spliced(from, to, count);
  }

  /** Where the first {@code most} matches at or after {@code from} start. */
  public List<Integer> forwards(List<String> run, int from, int most) {
    return search(run, Math.max(0, from), 1, most);
  }

  /** Where the last {@code most} matches at or before {@code from} start, the latest first. */
  public List<Integer> backwards(List<String> run, int from, int most) {
    return search(run, Math.min(from, lines.size() - run.size()) + run.size() - 1, -1, most);
  }

  public List<Integer> all(List<String> run) {
    return forwards(run, 0, Integer.MAX_VALUE);
  }

  /** Whether the run stands in the lines at {@code start}, which may be out of bounds. */
  public static boolean standsAt(List<String> lines, int start, List<String> run) {
    if (start < 0 || start > lines.size() - run.size()) {
      return false;
    }
    for (int i = 0; i < run.size(); i++) {
      if (!lines.get(start + i).equals(run.get(i))) {
        return false;
      }
    }
    return true;
  }

  private List<Integer> search(List<String> run, int first, int step, int most) {
    String[] pattern = new String[run.size()];
    for (int i = 0; i < pattern.length; i++) {
      pattern[i] = run.get(step > 0 ? i : pattern.length - 1 - i);
    }
    int rarest = index.rarest(Arrays.asList(pattern));
    boolean dense = index.estimate(pattern[rarest]) > lines.size() / DENSE;
    int[] places = dense ? null : index.places(pattern[rarest]);
    int[] borders = borders(pattern);
    List<Integer> starts = new ArrayList<>();
    int matched = 0;
    for (int i = first; starts.size() < most; i += step) {
      if (matched == 0) {
        i = jump(places, i, rarest * step, step);
      }
      if (i < 0 || i >= lines.size()) {
        break;
      }
      matched = advance(pattern, borders, matched, lines.get(i));
      if (matched == pattern.length) {
        starts.add(step > 0 ? i - matched + 1 : i);
        matched = borders[matched - 1];
      }
    }
    return starts;
  }

  /**
   * The first line from {@code line} on that has one of the places at the given distance, or -1.
   */
  private static int jump(int @Nullable [] places, int line, int distance, int step) {
    if (places == null) {
      return line;
    }
    int found = Arrays.binarySearch(places, line + distance);
    int next = found >= 0 ? found : step > 0 ? -found - 1 : -found - 2;
    return next < 0 || next == places.length ? -1 : places[next] - distance;
  }

  private static int[] borders(String[] pattern) {
    int[] borders = new int[pattern.length];
    for (int i = 1; i < pattern.length; i++) {
      borders[i] = advance(pattern, borders, borders[i - 1], pattern[i]);
    }
    return borders;
  }

  private static int advance(String[] pattern, int[] borders, int matched, String line) {
    for (int length = matched; ; length = borders[length - 1]) {
      if (pattern[length].equals(line)) {
        return length + 1;
      }
      if (length == 0) {
        return 0;
      }
    }
  }
}
