package dev.edith.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;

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
    this.index = new LineIndex(lines, sought);
  }

  /** To be called after each edit of the lines, as {@link LineIndex#spliced}. */
  public void spliced(int from, int to, int count) {
    index.spliced(from, to, count);
  }

  public List<Integer> all(List<String> run) {
    return first(Integer.MAX_VALUE, run);
  }

  /** Whether the run stands in the lines at {@code start}, which may be out of bounds. */
  public static boolean standsAt(List<String> lines, int start, List<String> run) {
    return start >= 0
        && start <= lines.size() - run.size()
        && lines.subList(start, start + run.size()).equals(run);
  }

  /** Where the first {@code most} matches start. */
  public List<Integer> first(int most, List<String> run) {
    String[] pattern = run.toArray(new String[0]);
    int rarest = index.rarest(run);
    boolean dense = index.estimate(pattern[rarest]) > lines.size() / DENSE;
    int[] places = dense ? null : index.places(pattern[rarest]);
    int[] borders = borders(pattern);
    List<Integer> starts = new ArrayList<>();
    int matched = 0;
    for (int i = 0; starts.size() < most; i++) {
      if (matched == 0 && places != null) {
        int found = Arrays.binarySearch(places, i + rarest);
        int next = found >= 0 ? found : -found - 1;
        i = next == places.length ? lines.size() : places[next] - rarest;
      }
      if (i >= lines.size()) {
        break;
      }
      matched = advance(pattern, borders, matched, lines.get(i));
      if (matched == pattern.length) {
        starts.add(i - matched + 1);
        matched = borders[matched - 1];
      }
    }
    return starts;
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

  /** The position of the first start that is at least {@code line}. */
  public static int firstFrom(List<Integer> starts, int line) {
    int found = Collections.binarySearch(starts, line);
    return found >= 0 ? found : -found - 1;
  }
}
