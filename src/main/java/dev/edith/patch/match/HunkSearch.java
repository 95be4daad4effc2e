package dev.edith.patch.match;

import dev.edith.patch.Hunk;
import dev.edith.patch.match.Anchors.Scope;
import dev.edith.text.RunFinder;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Seeks the hunks of one file, and their results. A level is indexed when it is first needed. */
public final class HunkSearch {
  /** What a match may overlook. Each level includes those before it. */
  enum Looseness {
    EXACT("nothing"),
    TRAILING("trailing whitespace"),
    LEADING("indentation"),
    TYPOGRAPHY("typographic punctuation");

    final String how;

    Looseness(String ignored) {
      this.how = "ignoring " + ignored;
    }

    /** What is left of some lines to compare. */
    List<String> keys(List<String> lines) {
      return switch (this) {
        case EXACT -> lines;
        case TRAILING -> lines.stream().map(String::stripTrailing).toList();
        case LEADING -> lines.stream().map(String::strip).toList();
        case TYPOGRAPHY -> lines.stream().map(line -> Typography.plain(line).strip()).toList();
      };
    }
  }

  /** The rising places of a run of lines, at the least looseness that has any. */
  record Matches(Looseness looseness, List<Integer> starts) {
    static final Matches NONE = new Matches(Looseness.EXACT, List.of());
  }

  private final List<String> lines;
  private final List<Hunk> hunks;
  final boolean exact;
  private final Map<Looseness, RunFinder> finders = new EnumMap<>(Looseness.class);
  private final Map<List<?>, List<Integer>> known = new HashMap<>();

  public HunkSearch(List<String> lines, List<Hunk> hunks, boolean exact) {
    this.lines = lines;
    this.hunks = hunks;
    this.exact = exact;
  }

  /** Whether the file has the lines anywhere. */
  public boolean has(List<String> run) {
    return !find(run, Scope.WHOLE_FILE, false).starts().isEmpty();
  }

  Matches find(List<String> run, Scope scope, boolean atEnd) {
    for (Looseness level : Looseness.values()) {
      if (run.isEmpty() || (exact && level != Looseness.EXACT)) {
        break;
      }
      RunFinder finder = finders.computeIfAbsent(level, this::index);
      List<Integer> all =
          known.computeIfAbsent(List.of(level, run), key -> finder.all(level.keys(run)));
      int from = atEnd ? RunFinder.firstFrom(all, lines.size() - run.size()) : 0;
      List<Integer> starts = scope.filter(all.subList(from, all.size()), run.size());
      if (!starts.isEmpty()) {
        return new Matches(level, starts);
      }
    }
    return Matches.NONE;
  }

  /** The places of a hunk's result, but for those that would be there before it is applied too. */
  Matches results(Hunk hunk, Scope scope, boolean atEnd, Matches old) {
    List<String> after = Hunk.hasWords(hunk.after()) ? hunk.after() : List.of();
    Matches found = find(hunk.changes().isEmpty() ? List.of() : after, scope, atEnd);
    List<Integer> starts = new ArrayList<>();
    for (int start : found.starts()) {
      int above = RunFinder.firstFrom(old.starts(), start + 1) - 1;
      boolean inMatch =
          above >= 0
              && found.looseness().compareTo(old.looseness()) >= 0
              && start + after.size() <= old.starts().get(above) + hunk.before().size();
      if (!inMatch && !hunk.isContextAlone(lines, start)) {
        starts.add(start);
      }
    }
    return new Matches(found.looseness(), starts);
  }

  /** Where the file has the result of a hunk whose old lines it lacks, as proof; else -1. */
  public int provenResult(Hunk hunk) {
    List<Integer> starts = results(hunk, Scope.WHOLE_FILE, false, Matches.NONE).starts();
    return starts.size() == 1 && statesOnePlace(hunk) ? starts.get(0) : -1;
  }

  /** Without unique context, a result may be a look-alike, and the old lines misquoted. */
  boolean statesOnePlace(Hunk hunk) {
    int size = hunk.before().size();
    return hunk.after().size() == lines.size()
        || occursOnce(hunk.before().subList(0, hunk.leadingContext()))
        || occursOnce(hunk.before().subList(size - hunk.trailingContext(), size));
  }

  private boolean occursOnce(List<String> run) {
    return Hunk.hasWords(run) && find(run, Scope.WHOLE_FILE, false).starts().size() == 1;
  }

  private RunFinder index(Looseness level) {
    Set<String> sought = new HashSet<>();
    for (Hunk hunk : hunks) {
      sought.addAll(level.keys(hunk.before()));
      sought.addAll(level.keys(hunk.addedLines()));
    }
    return new RunFinder(level.keys(lines), sought);
  }
}
