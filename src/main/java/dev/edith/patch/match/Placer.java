package dev.edith.patch.match;

import dev.edith.change.LogLine;
import dev.edith.patch.Hunk;
import dev.edith.patch.Patcher;
import dev.edith.patch.match.HunkSearch.Looseness;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Problem;
import dev.edith.text.RunFinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * Places the hunks of one file, be they from a diff, an envelope or SEARCH/REPLACE blocks: {@link
 * #locate} finds them all in the file as it is, {@link #plan} accepts each, with no two changing
 * one line, and {@link #apply} makes them.
 */
public final class Placer {
  /** What kind of patch states the places, which says how far they can be trusted. */
  public enum Origin {
    /** Its anchors must exist, and lines that it only adds go below them or to the end. */
    ENVELOPE,
    /** SEARCH/REPLACE blocks, which do not mark the lines that they keep. */
    BLOCK,
    /** A diff that a person or a model may have written. */
    WRITTEN,
    /** Git's diff of another version of the file, in which the anchor may have been elsewhere. */
    GIT,
    /** Git's diff of just this content, as its blob id proves. */
    SAME_BLOB;

    boolean isGit() {
      return this == GIT || this == SAME_BLOB;
    }
  }

  private record Planned(Splice splice, Iterator<Boolean> crlf) {}

  final Patcher patcher;
  final String name;
  final Lines lines;
  final Origin origin;
  private final List<Planned> planned = new ArrayList<>();

  /** Bit 2n + 1 stands for line n, and bit 2n for the gap above it. */
  private final BitSet removed = new BitSet();

  private final BitSet inserted = new BitSet();

  public Placer(Patcher patcher, String name, Lines lines, Origin origin) {
    this.patcher = patcher;
    this.name = name;
    this.lines = lines;
    this.origin = origin;
  }

  /** One fit for each hunk. */
  public List<Fit> locate(List<Hunk> hunks, boolean exact) {
    HunkSearch search = new HunkSearch(lines, hunks, exact);
    Anchors anchors = new Anchors(this, hunks);
    List<Fit> fits = hunks.stream().map(hunk -> new Fit(this, hunk, search, anchors)).toList();
    int[] earliest = pack(fits, 1);
    int[] latest = pack(fits, -1);
    for (int i = 0, drift = 0; i < fits.size(); i++) {
      boolean inOrder = origin == Origin.ENVELOPE && earliest[i] == latest[i];
      drift = fits.get(i).choose(inOrder ? latest[i] : -1, drift);
    }
    return fits;
  }

  /**
   * Makes the hunks that have one exact match or, only if none has, a loose one. The others are
   * returned, to wait for a later round, as they may search for what these write.
   */
  public List<Hunk> applyBest(List<Hunk> hunks) {
    List<Fit> fits = locate(hunks, patcher.options().exact());
    Optional<Looseness> best =
        fits.stream().filter(fit -> !fit.isRefused()).map(Fit::looseness).min(Enum::compareTo);
    List<Hunk> waiting = new ArrayList<>();
    for (Fit fit : fits) {
      Hunk hunk = fit.hunk();
      // A line number counts in the file as it was, so it is of no use in a later round.
      boolean numbered = hunk.header().numbered() && fit.start() >= 0;
      boolean ready = !fit.isRefused() && fit.looseness() == best.orElseThrow();
      if (best.isEmpty() || numbered || (ready && isFree(hunk, fit.start()))) {
        plan(fit);
      } else {
        waiting.add(new Hunk(hunk.at(), hunk.before(), hunk.changes()));
      }
    }
    apply();
    return waiting;
  }

  /** Whether the hunk would leave alone all that those which are planned change. */
  private boolean isFree(Hunk hunk, int start) {
    for (Splice change : hunk.changes()) {
      int from = 2 * (start + change.from());
      int to = 2 * (start + change.to());
      if (from == to && removed.get(from)) {
        return false;
      }
      for (int bit = from + 1; bit < to; bit++) {
        if (removed.get(bit) || inserted.get(bit)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Accepts and logs a hunk, or notes why it is refused. */
  public void plan(Fit fit) {
    patcher.attempt(fit.hunk().at(), () -> plan(fit, "", List.of()));
  }

  /** Likewise, within an attempt, and with the line ends that its added lines are to have. */
  public void plan(Fit fit, String remark, List<Boolean> crlf) {
    if (fit.isRefused()) {
      fit.reportRefusal();
      return;
    }
    int start = fit.start();
    Hunk hunk = fit.hunk();
    int offset = hunk.header().numbered() ? start - hunk.header().line() : 0;
    String note = offset == 0 ? "" : "offset " + (offset > 0 ? "+" : "") + offset;
    if (fit.looseness() != Looseness.EXACT) {
      hunk =
          new Indents(name, origin == Origin.BLOCK ? hunk.lineByLine() : hunk, lines, start)
              .fitted();
      patcher.warn("the hunk matches " + name + ":" + (start + 1) + " only " + fit.looseness().how);
      note += " matched " + fit.looseness().how;
    }
    int first = start + hunk.leadingContext() + 1;
    if (!isFree(hunk, start)) {
      String message = "this hunk and another both change " + name + ":" + first;
      throw Problem.ambiguous(name, message)
          .candidates(List.of(first))
          .hint("Join them into one hunk, or give each the context that tells them apart.");
    } else if (hunk.changes().isEmpty()) {
      patcher.draft().log(new LogLine("update", name, start + 1, 0, 0, "no change"));
      return;
    }
    reserve(hunk, start, crlf.iterator());
    note = (note + " " + remark).strip();
    patcher.draft().log(new LogLine("update", name, first, hunk.added(), hunk.removed(), note));
    int done = origin == Origin.SAME_BLOB ? -1 : hunk.resultAround(lines, start);
    patcher.fitsUnlessAt(done, name, hunk.addedLines());
    if (!origin.isGit()) {
      patcher.writes(name, hunk.addedLines(), lines);
    }
  }

  /** Makes all that is planned in one pass. Insertions at one place keep their hunks' order. */
  public void apply() {
    planned.sort(
        Comparator.<Planned>comparingInt(it -> it.splice().from())
            .thenComparingInt(it -> it.splice().to()));
    lines.splice(planned.stream().map(Planned::splice).toList());
    int growth = 0;
    for (Planned next : planned) {
      Splice splice = next.splice();
      for (int i = 0; i < splice.lines().size() && next.crlf().hasNext(); i++) {
        lines.setCrlf(splice.from() + growth + i, next.crlf().next());
      }
      growth += splice.lines().size() - (splice.to() - splice.from());
    }
  }

  private void reserve(Hunk hunk, int start, Iterator<Boolean> crlf) {
    for (Splice change : hunk.changes()) {
      Splice splice = new Splice(start + change.from(), start + change.to(), change.lines());
      planned.add(new Planned(splice, crlf));
      if (splice.from() == splice.to()) {
        inserted.set(2 * splice.from());
      } else {
        removed.set(2 * splice.from() + 1, 2 * splice.to());
      }
    }
  }

  /**
   * Puts the hunks in their order as near to one end of the file as they go. A hunk that gets the
   * same place from both ends has no other. All are -1 if the hunks are not in order.
   */
  private int[] pack(List<Fit> fits, int step) {
    int[] packed = new int[fits.size()];
    Arrays.fill(packed, -1);
    int edge = step > 0 ? 0 : lines.size();
    for (int i = step > 0 ? 0 : packed.length - 1; i >= 0 && i < packed.length; i += step) {
      List<Integer> starts = fits.get(i).exactStarts();
      int size = fits.get(i).hunk().before().size();
      int next = RunFinder.firstFrom(starts, step > 0 ? edge : edge - size + 1) + Math.min(step, 0);
      if (next >= 0 && next < starts.size()) {
        packed[i] = starts.get(next);
        edge = packed[i] + (step > 0 ? size : 0);
      } else if (!starts.isEmpty()) {
        Arrays.fill(packed, -1);
        break;
      }
    }
    return packed;
  }
}
