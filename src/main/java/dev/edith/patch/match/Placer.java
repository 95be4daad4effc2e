package dev.edith.patch.match;

import dev.edith.change.Draft;
import dev.edith.patch.Hunk;
import dev.edith.patch.Tally;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.search.RunFinder;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Places the hunks of one file, be they from a diff, an envelope or SEARCH/REPLACE blocks: {@link
 * #locate} finds them all in the file as it is, {@link #plan} accepts each, and {@link #apply}
 * makes them.
 */
public final class Placer {
  public record Request(Hunk hunk, Position position) {}

  /**
   * Where a hunk goes, unless it is refused.
   *
   * @param start the index of its first line, or -1 if it matches nowhere
   * @param refusal tells the tally why it cannot go there
   */
  public record Fit(
      Hunk hunk, Position position, int start, Looseness looseness, @Nullable Runnable refusal) {}

  final Tally tally;
  final String name;
  final Lines lines;
  final boolean exact;
  final HunkSearch search;
  final Anchors anchors;
  private final Draft draft;
  private final List<Request> requests;
  private final Placements placements;

  public Placer(
      Draft draft, Tally tally, String name, Lines lines, List<Request> requests, boolean exact) {
    this.draft = draft;
    this.tally = tally;
    this.name = name;
    this.lines = lines;
    this.requests = requests;
    this.exact = exact;
    this.search = new HunkSearch(lines, requests.stream().map(Request::hunk).toList(), exact);
    this.anchors = new Anchors(name, lines, requests);
    this.placements = new Placements(name);
  }

  /** One fit for each request. With {@code inOrder}, their order may choose among equal matches. */
  public List<Fit> locate(boolean inOrder) {
    Fit[] fits = new Fit[requests.size()];
    Candidates[] candidates = new Candidates[fits.length];
    for (int i = 0; i < fits.length; i++) {
      Hunk hunk = requests.get(i).hunk();
      Position position = requests.get(i).position();
      try {
        if (position.origin() == Position.Origin.SAME_BLOB
            && RunFinder.standsAt(lines, position.line(), hunk.before())) {
          fits[i] = new Fit(hunk, position, position.line(), Looseness.EXACT, null);
        } else {
          candidates[i] = new Candidates(this, requests.get(i));
        }
      } catch (Problem noAnchor) {
        fits[i] = new Fit(hunk, position, -1, Looseness.EXACT, () -> tally.misfit(noAnchor));
      }
    }
    int[] earliest = pack(candidates, 1);
    int[] latest = pack(candidates, -1);
    for (int i = 0, drift = 0; i < fits.length; i++) {
      if (candidates[i] != null) {
        fits[i] = candidates[i].choose(inOrder && earliest[i] == latest[i] ? latest[i] : -1, drift);
        int stated = fits[i].position().line();
        drift = stated >= 0 && fits[i].refusal() == null ? fits[i].start() - stated : 0;
      }
    }
    return List.of(fits);
  }

  /** Whether the hunk would leave alone all that those which are planned change. */
  public boolean isFree(Fit fit) {
    return placements.isFree(fit.hunk(), fit.start());
  }

  /** Accepts and logs a hunk, or tells the tally why it is refused. */
  public void plan(Fit fit, String remark) {
    if (fit.refusal() != null) {
      fit.refusal().run();
      return;
    }
    try {
      int start = fit.start();
      Position position = fit.position();
      Hunk hunk = fit.looseness().fit(fit.hunk(), name, lines, start, draft);
      int offset = position.line() < 0 ? 0 : start - position.line();
      String moved = offset == 0 ? "" : "offset " + (offset > 0 ? "+" : "") + offset;
      String note = ((moved + " " + fit.looseness().note()).strip() + " " + remark).strip();
      draft.log(placements.add(hunk, start, note));
      boolean proven = position.origin() == Position.Origin.SAME_BLOB;
      int done = proven ? -1 : hunk.asIn(lines, start).resultAround(lines, start);
      if (!hunk.changes().isEmpty()) {
        tally.fitsUnlessAt(done, hunk.at(), name, hunk.addedLines());
      }
      if (!position.isFromGit()) {
        tally.writes(hunk.at(), name, hunk.addedLines(), lines);
      }

    } catch (Problem problem) {
      tally.misfit(problem);
    }
  }

  /** Makes all that is planned, and tells for each new line its hunk's index and then its own. */
  public void apply(BiConsumer<Integer, Integer> added) {
    placements.applyTo(lines, added);
  }

  /**
   * Puts the hunks in their order as near to one end of the file as they go. A hunk that gets the
   * same place from both ends has no other. All are -1 if the hunks are not in order.
   */
  private int[] pack(Candidates[] candidates, int step) {
    int[] packed = new int[candidates.length];
    Arrays.fill(packed, -1);
    int edge = step > 0 ? 0 : lines.size();
    for (int i = step > 0 ? 0 : packed.length - 1; i >= 0 && i < packed.length; i += step) {
      List<Integer> starts = candidates[i] == null ? List.of() : candidates[i].exactStarts();
      int size = requests.get(i).hunk().before().size();
      int next =
          HunkSearch.firstFrom(starts, step > 0 ? edge : edge - size + 1) + Math.min(step, 0);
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
