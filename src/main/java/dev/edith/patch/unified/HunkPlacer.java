package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.patch.Hunk;
import dev.edith.patch.Margin;
import dev.edith.patch.Placements;
import dev.edith.patch.Tally;
import dev.edith.patch.match.HunkSearch;
import dev.edith.patch.match.Looseness;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.text.search.NearMiss;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds where each hunk of a file belongs: at its stated line, else at its only match. Of several
 * matches Git takes the nearest. So does this, with a warning, but only if no other comes close.
 */
final class HunkPlacer {
  /** Where a hunk goes, with its new lines indented for that place. */
  record Place(Hunk hunk, int start, Looseness looseness) {}

  private static final int MATCHES_WEIGHED = 20;
  private static final int USUAL_CONTEXT = 3;
  private static final int FAILED = -1;
  private static final String REMAKE = "Make the diff again from the file as it is now.";

  private final Draft draft;
  private final Tally tally;
  private final String name;
  private final Lines lines;
  private final HunkSearch search;
  private final Placements placements;
  private final boolean exact;
  private final boolean isBase;

  /** How far from its stated line the previous hunk was. */
  private int drift;

  /** How loosely the current hunk has matched. */
  private Looseness looseness = Looseness.EXACT;

  /** Where the file has the result of the current hunk, away from its match; else -1. */
  private int rivalResult;

  /** With {@code isBase}, the index line proves that the diff was made from just these lines. */
  HunkPlacer(
      Draft draft,
      Tally tally,
      String name,
      Lines lines,
      List<TextHunk> hunks,
      Placements placements,
      boolean exact,
      boolean isBase) {
    this.draft = draft;
    this.tally = tally;
    this.name = name;
    this.lines = lines;
    List<Hunk> sought = new ArrayList<>();
    for (TextHunk text : hunks) {
      sought.add(text.hunk());
    }
    this.search = new HunkSearch(lines, sought, exact);
    this.placements = placements;
    this.exact = exact;
    this.isBase = isBase;
  }

  /** Null if the tally has been told why the hunk has no place. */
  @Nullable Place place(TextHunk text) {
    looseness = Looseness.EXACT;
    rivalResult = -1;
    int start = start(text);
    if (start == FAILED) {
      return null;
    }
    drift = text.header().numbered() ? start - text.index() : 0;
    Hunk hunk = looseness.fit(text.hunk(), name, lines, start, draft);
    if (isBase) {
      tally.fits();
    } else if (rivalResult >= 0) {
      tally.repeats(hunk.at(), name, rivalResult, false);
    } else {
      tally.fits(hunk.asIn(lines, start), name, lines, start);
    }
    tally.writes(hunk.at(), name, hunk.addedLines(), hunk.before());
    return new Place(hunk, start, looseness);
  }

  private int start(TextHunk text) {
    Hunk hunk = text.hunk();
    int last = lines.size() - hunk.before().size();
    if (text.speaksOfFinalNewline()) {
      return atEnd(text, last);
    } else if (hunk.before().isEmpty()) {
      return byNumber(text);
    } else if (!text.header().numbered()) {
      return byContentAlone(text);
    } else if (hunk.trailingContext() == 0
        && hunk.leadingContext() >= USUAL_CONTEXT
        && fits(hunk, last)
        && (last == text.index() || !fits(hunk, text.index()))) {
      return last;
    }
    int start = byContent(text);
    return start == FAILED || isCutShort(text, start) ? FAILED : start;
  }

  private int atEnd(TextHunk text, int last) {
    Hunk hunk = text.hunk();
    boolean unterminated = !lines.isEmpty() && !lines.finalNewline();
    boolean stands = RunFinder.standsAt(lines, last, hunk.before());
    List<String> after = hunk.after();
    int done = lines.size() - after.size();
    boolean asBefore = stands && unterminated == text.oldUnterminated();
    if (!asBefore
        && unterminated == text.newUnterminated()
        && !after.isEmpty()
        && RunFinder.standsAt(lines, done, after)) {
      tally.present(hunk.at(), name, done);
      return FAILED;
    }
    if (!stands) {
      return notFound(hunk, "at the end of ");
    }
    if (text.oldUnterminated() && !unterminated) {
      throw misfit(hunk, name + " ends with a newline, but the diff expects none", last);
    }
    return last;
  }

  private int byNumber(TextHunk text) {
    int start = text.index() + drift;
    if (!text.header().numbered() && !lines.isEmpty()) {
      throw new Problem(
              Problem.Kind.AMBIGUOUS,
              "this hunk has neither line numbers nor context to place it in " + name)
          .at(text.hunk().at())
          .inFile(name)
          .hint("Add the lines that stand above and below the new ones, each after a space.");
    }
    if (start < 0 || start > lines.size()) {
      String message = name + " has no line " + start + " to add these lines after";
      throw misfit(text.hunk(), message, Math.max(0, lines.size() - 1));
    }
    // Once the hunks above are in, the result stands at the new number.
    rivalResult =
        text.newIndex() != start && RunFinder.standsAt(lines, text.newIndex(), text.hunk().after())
            ? text.newIndex()
            : -1;
    return start;
  }

  private int byContent(TextHunk text) {
    Hunk hunk = text.hunk();
    int stated = text.index();
    if (fits(hunk, stated) && (drift == 0 || !fits(hunk, stated + drift))) {
      return stated;
    }
    List<Integer> near = near(hunk.before(), stated);
    if (near.isEmpty()) {
      return loosely(text);
    }
    if (!isBase && isLookAlike(text, near)) {
      return FAILED;
    }
    int any = near.get(0);
    near.removeIf(start -> !placements.isFree(hunk, start));
    if (near.size() <= 1) {
      return near.isEmpty() ? any : near.get(0);
    }
    int nearest = near.get(0);
    boolean foretold = drift != 0 && fits(hunk, stated + drift);
    boolean clear =
        foretold ? nearest == stated + drift : HunkSearch.clearlyNearest(near, stated) >= 0;
    if (!clear || exact) {
      throw ambiguous(hunk, search.find(hunk.before(), 0).starts());
    }
    String chosen = "the hunk is placed at " + name + ":" + (nearest + 1);
    String rival = ", nearest to its stated line, but it fits line " + (near.get(1) + 1) + " too";
    draft.warn(new Warning(hunk.at(), chosen + rival));
    return nearest;
  }

  /** Whether the hunk's result stands nearer to its stated line than any of its matches. */
  private boolean isLookAlike(TextHunk text, List<Integer> matches) {
    Hunk hunk = text.hunk();
    List<String> after = hunk.after();
    int nearest = matches.get(0);
    if (!Hunk.hasWords(after) || hunk.resultAround(lines, nearest) >= 0) {
      return false;
    }
    List<Integer> sorted = matches.stream().sorted().toList();
    for (int done : near(after, text.newIndex())) {
      if (!HunkSearch.isWithin(done, after.size(), sorted, hunk.before().size())
          && !hunk.isContextAlone(lines, done)) {
        int toResult = Math.abs(done - text.newIndex());
        int toMatch = Math.abs(nearest - text.index());
        if (2 * toResult < toMatch) {
          tally.present(hunk.at(), name, done);
          return true;
        }
        if (toResult <= toMatch) {
          throw NearMiss.ambiguous(
                  "the hunk's result and its old lines are about equally near in " + name,
                  name,
                  List.of(done, nearest))
              .at(hunk.at())
              .hint("It may be applied already. If not, correct the number in its header.");
        }
        rivalResult = done;
        return false;
      }
    }
    return false;
  }

  /** A loose match must be at the stated line, or the only one. */
  private int loosely(TextHunk text) {
    List<Integer> starts = matches(text.hunk());
    if (starts.size() > 1 && !starts.contains(text.index() + drift)) {
      throw ambiguous(text.hunk(), starts);
    }
    return starts.isEmpty() ? FAILED : starts.size() > 1 ? text.index() + drift : starts.get(0);
  }

  /**
   * A hunk without numbers must fit once, in the file or else in the block that its heading opens.
   */
  private int byContentAlone(TextHunk text) {
    Hunk hunk = text.hunk();
    List<Integer> starts = matches(hunk);
    int head = starts.isEmpty() ? -1 : onlyLineWith(text.header().heading());
    List<Integer> inside =
        starts.stream().filter(start -> head >= 0 && isInBlock(head, start)).toList();
    if (head >= 0 && inside.isEmpty() && Hunk.hasWords(hunk.after())) {
      for (int done : search.forwards(Looseness.EXACT, hunk.after(), head, 1)) {
        if (isInBlock(head, done) && !hunk.isContextAlone(lines, done)) {
          tally.present(hunk.at(), name, done);
          return FAILED;
        }
      }
    }
    if (starts.size() > 1 && inside.size() != 1) {
      throw NearMiss.ambiguous(
              "the hunk fits " + name + " in " + starts.size() + " places", name, starts)
          .at(hunk.at())
          .hint("Add context lines, or give its header line numbers.");
    }
    return starts.isEmpty() ? FAILED : inside.size() == 1 ? inside.get(0) : starts.get(0);
  }

  /** The places of a hunk, as loosely as need be. If there are none, the tally is told why. */
  private List<Integer> matches(Hunk hunk) {
    HunkSearch.Matches found = search.find(hunk.before(), 0);
    int done = isBase ? -1 : search.result(hunk, found, 0);
    if (done < 0 && !isBase && found.starts().size() > 1) {
      done = search.resultOver(hunk, found.starts());
    }
    if (done >= 0) {
      tally.present(hunk.at(), name, done);
      return List.of();
    }
    if (found.starts().isEmpty()) {
      notFound(hunk, "in ");
    }
    looseness = found.looseness();
    return found.starts();
  }

  private int onlyLineWith(String heading) {
    int found = -1;
    for (int i = 0; i < lines.size() && !heading.isEmpty(); i++) {
      if (lines.get(i).contains(heading)) {
        if (found >= 0) {
          return -1;
        }
        found = i;
      }
    }
    return found;
  }

  private boolean isInBlock(int head, int line) {
    return line >= head && !Margin.isPastBlock(lines, head, line);
  }

  /**
   * Context that stops short says that the file does; a hand-written diff may just omit it. Returns
   * whether the lines beyond it are those that the hunk adds.
   */
  private boolean isCutShort(TextHunk text, int start) {
    Hunk hunk = text.hunk();
    int end = start + hunk.before().size();
    boolean pastEnd =
        hunk.trailingContext() == 0 && hunk.leadingContext() > 0 && end < lines.size();
    boolean pastStart =
        text.index() == 0 && hunk.leadingContext() < hunk.trailingContext() && start > 0;
    if (!pastEnd && !pastStart) {
      return false;
    }
    List<String> after = hunk.after();
    if (after.size() > hunk.before().size()
        && RunFinder.standsAt(lines, pastEnd ? start : end - after.size(), after)) {
      tally.present(hunk.at(), name, start);
      return true;
    }
    String edge = pastEnd ? "end" : "start";
    String message =
        "by its context the hunk belongs at the file's "
            + edge
            + ", but it fits "
            + name
            + ":"
            + (start + 1);
    if (exact) {
      throw misfit(hunk, message, start);
    }
    draft.warn(new Warning(hunk.at(), message));
    return false;
  }

  /** The exact places around a line, the nearest first. */
  private List<Integer> near(List<String> run, int line) {
    List<Integer> near =
        new ArrayList<>(search.backwards(Looseness.EXACT, run, line - 1, MATCHES_WEIGHED));
    near.addAll(search.forwards(Looseness.EXACT, run, line, MATCHES_WEIGHED));
    near.sort(Comparator.comparingInt(start -> Math.abs(start - line)));
    return near;
  }

  private boolean fits(Hunk hunk, int start) {
    return RunFinder.standsAt(lines, start, hunk.before()) && placements.isFree(hunk, start);
  }

  private int notFound(Hunk hunk, String where) {
    tally.missing(
        hunk,
        tally
            .notFound("the hunk is not " + where + name, name, lines, 0, hunk.before())
            .hint(REMAKE));
    return FAILED;
  }

  private Problem ambiguous(Hunk hunk, List<Integer> starts) {
    String message =
        "the hunk's line number does not tell which of its places in " + name + " is meant";
    return NearMiss.ambiguous(message, name, starts)
        .at(hunk.at())
        .hint("Correct the number in its header, or add context lines.");
  }

  private Problem misfit(Hunk hunk, String message, int line) {
    return new Problem(Problem.Kind.NO_MATCH, message)
        .at(hunk.at())
        .inFile(name)
        .candidates(List.of(line + 1))
        .hint(REMAKE);
  }
}
