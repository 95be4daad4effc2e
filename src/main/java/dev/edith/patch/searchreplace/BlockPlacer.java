package dev.edith.patch.searchreplace;

import dev.edith.change.Diffs;
import dev.edith.change.Draft;
import dev.edith.change.LogLine;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.Placements;
import dev.edith.patch.Tally;
import dev.edith.patch.match.HunkSearch;
import dev.edith.patch.match.Looseness;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.text.search.NearMiss;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.diff.Edit;

/**
 * Applies the blocks of one file, whatever their order.
 *
 * <p>Each round makes all blocks that have one exact match in the file as the round finds it. The
 * others wait for the next, as they may search for what an earlier block writes. Only when no exact
 * match is left is a loose one taken.
 */
final class BlockPlacer {
  private final Draft draft;
  private final Tally tally;
  private final String name;
  private final Lines lines;
  private final boolean exact;
  private final Map<Location, Integer> doneAt = new HashMap<>();

  BlockPlacer(Draft draft, Tally tally, TreePath path, boolean exact) {
    this.draft = draft;
    this.tally = tally;
    this.name = path.toString();
    this.lines = draft.text(path);
    this.exact = exact;
  }

  void apply(List<SearchBlock> blocks) {
    List<SearchBlock> waiting = distinct(blocks);
    for (boolean first = true; !waiting.isEmpty(); first = false) {
      List<Hunk> hunks = new ArrayList<>();
      for (SearchBlock block : waiting) {
        hunks.add(block.hunk());
      }
      HunkSearch search = new HunkSearch(lines, hunks, exact);
      List<SearchBlock> left = round(waiting, search, false, first);
      if (left.size() == waiting.size()) {
        left = round(waiting, search, true, false);
      }
      if (left.size() == waiting.size()) {
        left.forEach(block -> explain(block, search));
        return;
      }
      waiting = left;
    }
  }

  /** Leaves out the blocks that change nothing, and those that are said twice. */
  private List<SearchBlock> distinct(List<SearchBlock> blocks) {
    List<SearchBlock> distinct = new ArrayList<>();
    Set<List<?>> seen = new HashSet<>();
    for (SearchBlock block : blocks) {
      if (block.search().equals(block.replace())) {
        draft.log(new LogLine("update", name, 0, 0, 0, "skipped: both halves are equal"));
      } else if (seen.add(List.of(block.startLine(), block.search(), block.replace()))) {
        distinct.add(block);
      } else {
        draft.warn(new Warning(block.at(), "this block repeats an earlier one, and is skipped"));
      }
    }
    return distinct;
  }

  /** Makes the blocks that have a place, and returns the others. */
  private List<SearchBlock> round(
      List<SearchBlock> blocks, HunkSearch search, boolean loose, boolean first) {
    List<SearchBlock> left = new ArrayList<>();
    Placements placements = new Placements(name);
    for (SearchBlock block : blocks) {
      HunkSearch.Matches found =
          loose
              ? search.find(block.search(), 0)
              : new HunkSearch.Matches(
                  Looseness.EXACT,
                  search.forwards(Looseness.EXACT, block.search(), 0, Integer.MAX_VALUE));
      if (first) {
        noteResult(block, found, search);
      }
      // A block whose result was there from the start may yet find what another block has written.
      boolean isIn = doneAt.containsKey(block.at()) && (loose || first || block.startLine() > 0);
      int start = isIn ? -1 : choose(block, found);
      if (start < 0 || !place(block, start, found, placements)) {
        left.add(block);
      }
    }
    if (left.size() < blocks.size()) {
      placements.applyTo(lines);
    }
    return left;
  }

  /** Notes whether the file has the block's result before any block has changed it. */
  private void noteResult(SearchBlock block, HunkSearch.Matches exactly, HunkSearch search) {
    int stated = block.startLine() - 1;
    int done = -1;
    if (exactly.starts().isEmpty()) {
      done = search.result(block.hunk(), search.find(block.search(), 0), 0);
    } else if (!exactly.starts().contains(stated)
        && Hunk.hasWords(block.replace())
        && RunFinder.standsAt(lines, stated, block.replace())
        && block.hunk().resultAround(lines, exactly.starts().get(0)) != stated
        && !block.hunk().isContextAlone(lines, stated)) {
      done = stated;
    }
    if (done >= 0) {
      doneAt.put(block.at(), done);
    }
  }

  private int choose(SearchBlock block, HunkSearch.Matches found) {
    List<Integer> starts = found.starts();
    int stated = block.startLine() - 1;
    if (starts.size() <= 1) {
      return starts.isEmpty() ? -1 : starts.get(0);
    }
    if (starts.contains(stated)) {
      return stated;
    }
    return stated < 0 || exact ? -1 : HunkSearch.clearlyNearest(starts, stated);
  }

  /** Returns false if another block of this round changes the same lines. */
  private boolean place(
      SearchBlock block, int start, HunkSearch.Matches found, Placements placements) {
    Looseness looseness = found.looseness();
    Hunk hunk = looseness == Looseness.EXACT ? block.hunk() : lineByLine(block);
    if (!placements.isFree(hunk, start)) {
      return false;
    }
    try {
      hunk = looseness.fit(hunk, name, lines, start, draft);
    } catch (Problem problem) {
      tally.misfit(problem);
      return true;
    }
    if (found.starts().size() > 1 && start != block.startLine() - 1) {
      String place = name + ":" + (start + 1);
      draft.warn(
          new Warning(
              block.at(),
              "the block is placed at "
                  + place
                  + ", nearest to its stated line, but it fits elsewhere too"));
    }
    tally.fits(hunk.asIn(lines, start), name, lines, start);
    tally.writes(block.at(), name, block.replace(), block.search());
    draft.log(placements.add(hunk, start, looseness.note()));
    return true;
  }

  /** A loose match leaves alone each line that both halves have. */
  private static Hunk lineByLine(SearchBlock block) {
    List<Splice> changes = new ArrayList<>();
    for (Edit edit : Diffs.edits(block.search(), block.replace())) {
      changes.add(
          new Splice(
              edit.getBeginA(),
              edit.getEndA(),
              block.replace().subList(edit.getBeginB(), edit.getEndB())));
    }
    return new Hunk(block.at(), block.search(), changes);
  }

  private void explain(SearchBlock block, HunkSearch search) {
    Integer done = doneAt.get(block.at());
    List<Integer> starts = search.find(block.search(), 0).starts();
    if (done == null && starts.size() > 1 && search.resultOver(block.hunk(), starts) >= 0) {
      done = starts.get(0);
    }
    if (done != null) {
      tally.present(block.at(), name, done);
    } else if (starts.isEmpty()) {
      tally.missing(
          block.hunk(),
          tally
              .notFound("the SEARCH lines are not in " + name, name, lines, 0, block.search())
              .hint("Copy whole lines from the file, and let no two blocks change the same ones."));
    } else {
      tally.misfit(
          NearMiss.ambiguous(
                  "the SEARCH lines are in " + name + " " + starts.size() + " times", name, starts)
              .at(block.at())
              .hint("Add the lines around them to both halves, until they match once."));
    }
  }
}
