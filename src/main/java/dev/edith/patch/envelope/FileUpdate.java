package dev.edith.patch.envelope;

import dev.edith.change.Draft;
import dev.edith.change.LogLine;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.Placements;
import dev.edith.patch.envelope.FileOperation.Anchor;
import dev.edith.patch.envelope.FileOperation.Chunk;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.text.search.NearMiss;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Places the hunks of one {@code Update File}, all in the file as it was, and then makes them.
 *
 * <p>First come the hunks that have a place by themselves: anchored, loose, or additions alone. The
 * rest must fit between those in exactly one way, or else each be unique.
 */
final class FileUpdate {
  private static final int OPEN = -1;
  private static final int ALL = Integer.MAX_VALUE;

  private final Draft draft;
  private final String name;
  private final Lines lines;
  private final List<Chunk> chunks;
  private final List<Looseness> levels;
  private final AnchorFinder anchors;
  private final Map<Looseness, HunkSearch> searches = new EnumMap<>(Looseness.class);
  private final Placements anchored;
  private final int[] starts;
  private final Looseness[] looseness;

  FileUpdate(Draft draft, TreePath path, List<Chunk> chunks, boolean exact) {
    this.draft = draft;
    this.name = path.toString();
    this.lines = draft.text(path);
    this.chunks = chunks;
    this.levels = exact ? List.of(Looseness.EXACT) : List.of(Looseness.values());
    this.anchors = new AnchorFinder(name, lines, chunks);
    this.anchored = new Placements(name);
    this.starts = new int[chunks.size()];
    this.looseness = new Looseness[chunks.size()];
    Arrays.fill(looseness, Looseness.EXACT);
  }

  void apply() {
    for (int i = 0; i < starts.length; i++) {
      starts[i] = chunks.get(i).anchors().isEmpty() ? placeAlone(i) : placeAnchored(i);
    }
    if (!placeInOrder(true) && !placeInOrder(false)) {
      placeEachUniquely();
    }
    Placements placements = new Placements(name);
    LogLine[] log = new LogLine[starts.length];
    // What goes to the end of the file goes below what other hunks add after its last line.
    for (boolean appending : new boolean[] {false, true}) {
      for (int i = 0; i < starts.length; i++) {
        if (appends(chunks.get(i)) == appending) {
          log[i] = plan(i, placements);
        }
      }
    }
    lines.setFinalNewline(lines.finalNewline() || lines.isEmpty());
    placements.applyTo(lines);
    for (LogLine line : log) {
      draft.log(line);
    }
  }

  private LogLine plan(int i, Placements placements) {
    Hunk hunk = chunks.get(i).hunk();
    if (looseness[i] == Looseness.EXACT) {
      return placements.add(hunk, starts[i], "");
    }
    String how = "ignoring " + looseness[i].ignored;
    draft.warn(
        new Warning(
            hunk.at(), "the hunk matches " + name + ":" + (starts[i] + 1) + " only " + how));
    Hunk fitted =
        looseness[i] == Looseness.TRAILING ? hunk : Indents.fit(hunk, name, lines, starts[i]);
    return placements.add(fitted, starts[i], "matched " + how);
  }

  private int placeAlone(int i) {
    if (appends(chunks.get(i))) {
      return lines.size();
    }
    int first = firstMatch(i, 0);
    return looseness[i] == Looseness.EXACT && !chunks.get(i).atEnd() ? OPEN : first;
  }

  private int placeAnchored(int i) {
    Chunk chunk = chunks.get(i);
    List<Integer> named = anchors.resolve(chunk.anchors(), 0);
    int start = below(i, named.get(named.size() - 1));
    if (!anchored.isFree(chunk.hunk(), start)) {
      // An earlier hunk has changed that match, so this one can only mean a later one.
      int from = Math.max(start, starts[i - 1]) + 1;
      List<Integer> again = anchors.tryResolve(chunk.anchors(), from);
      named = again.size() == named.size() ? again : named;
      int later = nearest(i, Math.max(from, named.get(named.size() - 1)));
      start = later < 0 ? start : later;
    }
    anchored.add(chunk.hunk(), start, "");
    warnOfRival(i, named, start);
    warnOfNearerLooseMatch(chunk, named.get(named.size() - 1), start);
    return start;
  }

  private int below(int i, int anchor) {
    return chunks.get(i).hunk().before().isEmpty() ? nearest(i, anchor) : firstMatch(i, anchor);
  }

  /** The place for an anchor at this line, as loosely as the hunk has matched so far, or -1. */
  private int nearest(int i, int anchor) {
    Chunk chunk = chunks.get(i);
    if (chunk.hunk().before().isEmpty()) {
      return chunk.atEnd() ? lines.size() : Math.min(anchor + 1, lines.size());
    }
    List<Integer> found = search(looseness[i]).forwards(chunk, anchor, 1);
    return found.isEmpty() ? -1 : found.get(0);
  }

  private void warnOfRival(int i, List<Integer> named, int start) {
    List<Anchor> stack = chunks.get(i).anchors();
    boolean seeks = !chunks.get(i).hunk().before().isEmpty();
    for (int k = 0; k < stack.size(); k++) {
      int rival = anchors.nextEqual(stack.get(k), seeks ? start + 1 : named.get(k) + 1);
      List<Integer> rest =
          rival < 0 ? List.of() : anchors.tryResolve(stack.subList(k, stack.size()), rival);
      int other = rest.size() < stack.size() - k ? -1 : nearest(i, rest.get(rest.size() - 1));
      if (other >= 0
          && other != start
          && (k == 0 || !anchors.isPastBlock(named.get(k - 1), rival))) {
        String used = "this anchor is taken as " + name + ":" + (named.get(k) + 1);
        draft.warn(
            new Warning(
                stack.get(k).at(), used + ", but the hunk fits line " + (rival + 1) + " too"));
        return;
      }
    }
  }

  /** A stricter match goes first, even if it lies below the block that the anchor opens. */
  private void warnOfNearerLooseMatch(Chunk chunk, int anchor, int start) {
    if (chunk.hunk().before().isEmpty() || !anchors.isPastBlock(anchor, start)) {
      return;
    }
    int loose = search(Looseness.TYPOGRAPHY).forwards(chunk, anchor, 1).get(0);
    if (loose < start && !anchors.isPastBlock(anchor, loose)) {
      String message =
          "the hunk is placed at "
              + name
              + ":"
              + (start + 1)
              + ", outside its anchor's block; line "
              + (loose + 1)
              + " is inside, but matches only loosely";
      draft.warn(new Warning(chunk.hunk().at(), message));
    }
  }

  /** The first match from a line on, at the least looseness that has one. */
  private int firstMatch(int i, int from) {
    Chunk chunk = chunks.get(i);
    for (Looseness level : levels) {
      HunkSearch search = search(level);
      List<Integer> found = search.forwards(chunk, from, level == Looseness.EXACT ? 1 : ALL);
      if (found.size() > 1) {
        throw ambiguous(chunk, found, ", ignoring " + level.ignored);
      }
      if (found.size() == 1) {
        looseness[i] = level;
        return found.get(0);
      }
    }
    List<String> wanted = chunk.hunk().before();
    String where = chunk.atEnd() ? "at the end of " : "in ";
    String below = from > 0 ? " from line " + (from + 1) + " on" : "";
    throw NearMiss.notFound("the hunk is not " + where + name + below, name, lines, from, wanted)
        .at(chunk.hunk().at())
        .hint("Copy its context and removed lines from the file as it is before this update.");
  }

  /** The earliest and the latest placement in order agree just if there is no other. */
  private boolean placeInOrder(boolean withPlaced) {
    int[] earliest = starts.clone();
    int next = 0;
    for (int i = 0; i < starts.length; i++) {
      if (starts[i] == OPEN) {
        List<Integer> found = search(Looseness.EXACT).forwards(chunks.get(i), next, 1);
        if (found.isEmpty()) {
          return false;
        }
        earliest[i] = found.get(0);
      } else if (!withPlaced || appends(chunks.get(i))) {
        continue;
      } else if (starts[i] < next) {
        return false;
      }
      next = earliest[i] + chunks.get(i).hunk().before().size();
    }
    int end = lines.size();
    for (int i = starts.length - 1; i >= 0; i--) {
      if (starts[i] == OPEN && search(Looseness.EXACT).last(chunks.get(i), end) != earliest[i]) {
        return false;
      }
      if (starts[i] == OPEN || (withPlaced && !appends(chunks.get(i)))) {
        end = earliest[i];
      }
    }
    System.arraycopy(earliest, 0, starts, 0, starts.length);
    return true;
  }

  private void placeEachUniquely() {
    for (int i = 0; i < starts.length; i++) {
      if (starts[i] == OPEN) {
        List<Integer> found = search(Looseness.EXACT).forwards(chunks.get(i), 0, ALL);
        if (found.size() > 1) {
          throw ambiguous(chunks.get(i), found, "");
        }
        starts[i] = found.get(0);
      }
    }
  }

  private Problem ambiguous(Chunk chunk, List<Integer> found, String how) {
    String message = "the hunk fits " + name + " in " + found.size() + " places" + how;
    return NearMiss.ambiguous(message, name, found)
        .at(chunk.hunk().at())
        .hint(
            how.isEmpty()
                ? "Add context lines, or name a line above the change after @@."
                : "Copy its lines exactly from the file, or add context lines.");
  }

  private HunkSearch search(Looseness level) {
    HunkSearch search = searches.get(level);
    if (search == null) {
      search = new HunkSearch(lines, chunks, level);
      searches.put(level, search);
    }
    return search;
  }

  private static boolean appends(Chunk chunk) {
    return chunk.hunk().before().isEmpty() && (chunk.anchors().isEmpty() || chunk.atEnd());
  }
}
