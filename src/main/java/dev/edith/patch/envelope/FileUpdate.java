package dev.edith.patch.envelope;

import dev.edith.change.Draft;
import dev.edith.change.LogLine;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.Margin;
import dev.edith.patch.Placements;
import dev.edith.patch.Tally;
import dev.edith.patch.envelope.FileOperation.Anchor;
import dev.edith.patch.envelope.FileOperation.Chunk;
import dev.edith.patch.match.HunkSearch;
import dev.edith.patch.match.Looseness;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.text.search.NearMiss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Places the hunks of one {@code Update File}, all in the file as it was, and then makes them.
 *
 * <p>First come the hunks that have a place by themselves: anchored, loose, or additions alone. The
 * rest must fit between those in exactly one way, or else each be unique.
 */
final class FileUpdate {
  private static final int OPEN = -1;
  private static final int FAILED = -2;
  private static final int ALL = Integer.MAX_VALUE;

  private final Draft draft;
  private final Tally tally;
  private final String name;
  private final Lines lines;
  private final List<Chunk> chunks;

  private final AnchorFinder anchors;
  private final HunkSearch search;
  private final Placements anchored;
  private final int[] starts;

  /** The line, from 1, at which each hunk's result stands between its anchor and its match. */
  private final int[] passed;

  private final Looseness[] looseness;

  FileUpdate(Draft draft, Tally tally, TreePath path, List<Chunk> chunks, boolean exact) {
    this.tally = tally;
    this.draft = draft;
    this.name = path.toString();
    this.lines = draft.text(path);
    this.chunks = chunks;
    List<Hunk> hunks = new ArrayList<>();
    for (Chunk chunk : chunks) {
      hunks.add(chunk.hunk());
    }
    this.search = new HunkSearch(lines, hunks, exact);
    this.anchors = new AnchorFinder(name, lines, chunks);
    this.anchored = new Placements(name);
    this.starts = new int[chunks.size()];
    this.passed = new int[chunks.size()];
    this.looseness = new Looseness[chunks.size()];
    Arrays.fill(looseness, Looseness.EXACT);
  }

  void apply() {
    int failures = tally.failures();
    for (int i = 0; i < starts.length; i++) {
      try {
        starts[i] = chunks.get(i).anchors().isEmpty() ? placeAlone(i) : placeAnchored(i);
      } catch (Problem problem) {
        fail(i, problem);
      }
    }
    if (!placeInOrder(true) && !placeInOrder(false)) {
      placeEachUniquely();
    }
    Placements placements = new Placements(name);
    LogLine[] log = new LogLine[starts.length];
    // What goes to the end of the file goes below what other hunks add after its last line.
    for (boolean appending : new boolean[] {false, true}) {
      for (int i = 0; i < starts.length; i++) {
        try {
          if (starts[i] != FAILED && appends(chunks.get(i)) == appending) {
            log[i] = plan(i, placements);
          }
        } catch (Problem problem) {
          fail(i, problem);
        }
      }
    }
    if (tally.failures() > failures) {
      return;
    }
    lines.setFinalNewline(lines.finalNewline() || lines.isEmpty());
    placements.applyTo(lines);
    for (LogLine line : log) {
      draft.log(line);
    }
  }

  private void fail(int i, Problem problem) {
    tally.misfit(problem);
    starts[i] = FAILED;
  }

  private LogLine plan(int i, Placements placements) {
    Hunk hunk = looseness[i].fit(chunks.get(i).hunk(), name, lines, starts[i], draft);
    LogLine line = placements.add(hunk, starts[i], looseness[i].note());
    if (passed[i] > 0) {
      tally.repeats(hunk.at(), name, passed[i] - 1, false);
    } else {
      tally.fits(hunk.asIn(lines, starts[i]), name, lines, starts[i]);
    }
    tally.writes(hunk.at(), name, hunk.addedLines(), hunk.before());
    return line;
  }

  private int placeAlone(int i) {
    if (appends(chunks.get(i))) {
      return lines.size();
    }
    int first = firstMatch(i, 0);
    return first != FAILED && looseness[i] == Looseness.EXACT && !chunks.get(i).atEnd()
        ? OPEN
        : first;
  }

  private int placeAnchored(int i) {
    Chunk chunk = chunks.get(i);
    List<Integer> named = anchors.resolve(chunk.anchors(), 0);
    int start = below(i, named.get(named.size() - 1));
    if (start == FAILED || isLookAlike(i, named.get(named.size() - 1), start)) {
      return FAILED;
    }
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

  /** Whether the anchor's block has the hunk's result, and the match lies in a later block. */
  private boolean isLookAlike(int i, int anchor, int start) {
    Hunk hunk = chunks.get(i).hunk();
    if (hunk.before().isEmpty() || hunk.changes().isEmpty() || !Hunk.hasWords(hunk.after())) {
      return false;
    }
    List<Integer> results = search.forwards(Looseness.EXACT, hunk.after(), anchor, 1);
    int done = results.isEmpty() ? start : results.get(0);
    if (done + hunk.after().size() > start || hunk.isContextAlone(lines, done)) {
      return false;
    }
    if (Margin.isPastBlock(lines, anchor, start) && !Margin.isPastBlock(lines, anchor, done)) {
      tally.present(hunk.at(), name, done);
      return true;
    }
    passed[i] = done + 1;
    return false;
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
    List<Integer> found = forwards(looseness[i], chunk, anchor, 1);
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
          && (k == 0 || !Margin.isPastBlock(lines, named.get(k - 1), rival))) {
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
    if (chunk.hunk().before().isEmpty() || !Margin.isPastBlock(lines, anchor, start)) {
      return;
    }
    int loose = forwards(Looseness.TYPOGRAPHY, chunk, anchor, 1).get(0);
    if (loose < start && !Margin.isPastBlock(lines, anchor, loose)) {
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

  /** The first match from a line on, at the least looseness that has one; else notes why not. */
  private int firstMatch(int i, int from) {
    Chunk chunk = chunks.get(i);
    Hunk hunk = chunk.hunk();
    List<Integer> exact = forwards(Looseness.EXACT, chunk, from, 1);
    if (!exact.isEmpty()) {
      return exact.get(0);
    }
    HunkSearch.Matches loose = search.find(hunk.before(), first(chunk, hunk.before(), from));
    int done = search.result(hunk, loose, first(chunk, hunk.after(), from));
    if (done >= 0) {
      tally.present(hunk.at(), name, done);
      return FAILED;
    }
    if (loose.starts().size() > 1) {
      throw ambiguous(chunk, loose.starts(), ", " + loose.looseness().how());
    }
    if (!loose.starts().isEmpty()) {
      looseness[i] = loose.looseness();
      return loose.starts().get(0);
    }
    String where = chunk.atEnd() ? "at the end of " : "in ";
    String below = from > 0 ? " from line " + (from + 1) + " on" : "";
    tally.missing(
        hunk,
        tally
            .notFound("the hunk is not " + where + name + below, name, lines, from, hunk.before())
            .hint("Copy its context and removed lines from the file as it is before this update."));
    return FAILED;
  }

  /** The earliest and the latest placement in order agree just if there is no other. */
  private boolean placeInOrder(boolean withPlaced) {
    int[] earliest = starts.clone();
    int next = 0;
    for (int i = 0; i < starts.length; i++) {
      if (starts[i] == OPEN) {
        List<Integer> found = forwards(Looseness.EXACT, chunks.get(i), next, 1);
        if (found.isEmpty()) {
          return false;
        }
        earliest[i] = found.get(0);
      } else if (!withPlaced || starts[i] == FAILED || appends(chunks.get(i))) {
        continue;
      } else if (starts[i] < next) {
        return false;
      }
      next = earliest[i] + chunks.get(i).hunk().before().size();
    }
    int end = lines.size();
    for (int i = starts.length - 1; i >= 0; i--) {
      if (starts[i] == OPEN && last(chunks.get(i), end) != earliest[i]) {
        return false;
      }
      if (starts[i] == OPEN || (withPlaced && starts[i] != FAILED && !appends(chunks.get(i)))) {
        end = earliest[i];
      }
    }
    System.arraycopy(earliest, 0, starts, 0, starts.length);
    return true;
  }

  private void placeEachUniquely() {
    for (int i = 0; i < starts.length; i++) {
      if (starts[i] == OPEN) {
        List<Integer> found = forwards(Looseness.EXACT, chunks.get(i), 0, ALL);
        starts[i] = found.get(0);
        if (found.size() > 1 && search.resultOver(chunks.get(i).hunk(), found) >= 0) {
          tally.present(chunks.get(i).hunk().at(), name, starts[i]);
          starts[i] = FAILED;
        } else if (found.size() > 1) {
          fail(i, ambiguous(chunks.get(i), found, ""));
        }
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

  private List<Integer> forwards(Looseness level, Chunk chunk, int from, int most) {
    List<String> run = chunk.hunk().before();
    return search.forwards(level, run, first(chunk, run, from), most);
  }

  /** The first line index from {@code from} on at which some lines of the chunk may start. */
  private int first(Chunk chunk, List<String> run, int from) {
    return chunk.atEnd() ? Math.max(from, lines.size() - run.size()) : from;
  }

  /** The last place at which the hunk ends by line index {@code end}, or -1. */
  private int last(Chunk chunk, int end) {
    List<String> run = chunk.hunk().before();
    List<Integer> found = search.backwards(Looseness.EXACT, run, end - run.size(), 1);
    return found.isEmpty() ? -1 : found.get(0);
  }

  private static boolean appends(Chunk chunk) {
    return chunk.hunk().before().isEmpty() && (chunk.anchors().isEmpty() || chunk.atEnd());
  }
}
