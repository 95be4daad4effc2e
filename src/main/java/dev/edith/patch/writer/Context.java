package dev.edith.patch.writer;

import dev.edith.text.search.RunFinder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines of a file, from {@code from} up to {@code to}, that tell one place from all others. */
public record Context(int from, int to) {
  /**
   * The shortest unique run that takes in the given range, or that touches it if it is empty.
   *
   * @param reach how many lines may be added on each side
   * @return null if those are too few
   */
  public static @Nullable Context least(
      List<String> lines, RunFinder finder, int from, int to, int reach) {
    if (from < to) {
      return around(lines, finder, from, to, reach);
    }
    Context above = from > 0 ? around(lines, finder, from - 1, from, reach) : null;
    Context below = to < lines.size() ? around(lines, finder, to, to + 1, reach) : null;
    return below == null || (above != null && above.size() <= below.size()) ? above : below;
  }

  public int size() {
    return to - from;
  }

  private static @Nullable Context around(
      List<String> lines, RunFinder finder, int from, int to, int reach) {
    int mostAbove = Math.min(reach, from);
    int mostBelow = Math.min(reach, lines.size() - to);
    // With n lines above, this many below are needed to rule out every other match.
    int[] needed = new int[mostAbove + 1];
    for (int rival : finder.all(lines.subList(from, to))) {
      if (rival != from) {
        int up = agreement(lines, from - 1, rival - 1, -1, mostAbove);
        int down = agreement(lines, to, rival + to - from, 1, mostBelow);
        if (up == mostAbove && down == mostBelow) {
          return null;
        }
        needed[up] = Math.max(needed[up], down + 1);
      }
    }
    Context best = null;
    for (int above = mostAbove, below = 0; above >= 0; above--) {
      below = Math.max(below, needed[above]);
      Context context = new Context(from - above, to + below);
      if (below <= mostBelow && (best == null || context.size() < best.size())) {
        best = context;
      }
    }
    return best;
  }

  private static int agreement(List<String> lines, int own, int rival, int step, int most) {
    int count = 0;
    for (int i = own, k = rival; count < most; i += step, k += step, count++) {
      if (k < 0 || k >= lines.size() || !lines.get(i).equals(lines.get(k))) {
        break;
      }
    }
    return count;
  }
}
