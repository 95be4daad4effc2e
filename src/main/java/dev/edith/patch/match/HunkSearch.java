package dev.edith.patch.match;

import dev.edith.patch.Hunk;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Seeks the hunks of one file, and their results. A level is indexed when it is first needed. */
public final class HunkSearch {
  /** The places of a run of lines, at the least looseness that has any. */
  public record Matches(Looseness looseness, List<Integer> starts) {}

  private final List<String> lines;
  private final List<Hunk> hunks;
  private final List<Looseness> levels;
  private final Map<Looseness, RunFinder> finders = new EnumMap<>(Looseness.class);

  public HunkSearch(List<String> lines, List<Hunk> hunks, boolean exact) {
    this.lines = lines;
    this.hunks = hunks;
    this.levels = Looseness.levels(exact);
  }

  /** The first {@code most} places of a hunk's old or new lines, from a line index on. */
  public List<Integer> forwards(Looseness level, List<String> run, int from, int most) {
    return finder(level).forwards(keys(level, run), from, most);
  }

  /** The last {@code most} places at or before a line index, the latest first. */
  public List<Integer> backwards(Looseness level, List<String> run, int from, int most) {
    return finder(level).backwards(keys(level, run), from, most);
  }

  /** All places from a line index on. There may be none. */
  public Matches find(List<String> run, int from) {
    for (Looseness level : levels) {
      List<Integer> starts = forwards(level, run, from, Integer.MAX_VALUE);
      if (!starts.isEmpty()) {
        return new Matches(level, starts);
      }
    }
    return new Matches(Looseness.EXACT, List.of());
  }

  /**
   * Where the file has the hunk's result, from a line index on, or -1. The result must match more
   * strictly than the old lines do, which may then be a look-alike, and must not be a part of them.
   */
  public int result(Hunk hunk, Matches old, int from) {
    List<String> after = hunk.after();
    if (hunk.changes().isEmpty() || !Hunk.hasWords(after)) {
      return -1;
    }
    for (Looseness level : levels) {
      if (!old.starts().isEmpty() && level.compareTo(old.looseness()) >= 0) {
        break;
      }
      for (int start : forwards(level, after, from, Integer.MAX_VALUE)) {
        if (!isWithin(start, after.size(), old.starts(), hunk.before().size())
            && !hunk.isContextAlone(lines, start)) {
          return start;
        }
      }
    }
    return -1;
  }

  /**
   * Where a result stands that holds all matches, as when a hunk adds lines like its context; or
   * -1.
   */
  public int resultOver(Hunk hunk, List<Integer> starts) {
    List<String> after = hunk.after();
    if (after.size() <= hunk.before().size() || !Hunk.hasWords(hunk.addedLines())) {
      return -1;
    }
    int end = starts.get(starts.size() - 1) + hunk.before().size();
    List<Integer> results = backwards(Looseness.EXACT, after, starts.get(0), 1);
    return !results.isEmpty() && results.get(0) + after.size() >= end ? results.get(0) : -1;
  }

  /** Whether the result at {@code start} lies inside one of the matches of the old lines. */
  public static boolean isWithin(int start, int size, List<Integer> matches, int matchSize) {
    int found = Collections.binarySearch(matches, start);
    int above = found >= 0 ? found : -found - 2;
    return above >= 0 && start + size <= matches.get(above) + matchSize;
  }

  /** Of several places, the one that is less than half as far from a line as any other, or -1. */
  public static int clearlyNearest(List<Integer> starts, int line) {
    List<Integer> near = new ArrayList<>(starts);
    near.sort(Comparator.comparingInt(start -> Math.abs(start - line)));
    boolean clear = Math.abs(near.get(1) - line) > 2 * Math.abs(near.get(0) - line);
    return clear ? near.get(0) : -1;
  }

  private RunFinder finder(Looseness level) {
    RunFinder finder = finders.get(level);
    if (finder == null) {
      Set<String> sought = new HashSet<>();
      for (Hunk hunk : hunks) {
        sought.addAll(keys(level, hunk.before()));
        sought.addAll(keys(level, hunk.addedLines()));
      }
      finder = new RunFinder(keys(level, lines), sought);
      finders.put(level, finder);
    }
    return finder;
  }

  private static List<String> keys(Looseness level, List<String> texts) {
    if (level == Looseness.EXACT) {
      return texts;
    }
    List<String> keys = new ArrayList<>(texts.size());
    for (int i = 0; i < texts.size(); i++) {
      keys.add(level.key(texts.get(i)));
    }
    return keys;
  }
}
