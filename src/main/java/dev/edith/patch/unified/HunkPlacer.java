package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.patch.Hunk;
import dev.edith.patch.Placements;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.text.search.NearMiss;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds where each hunk of a file belongs: at its stated line, else at its only match. Of several
 * matches Git takes the nearest. So does this, with a warning, but only if no other comes close.
 */
final class HunkPlacer {
  private static final int MATCHES_WEIGHED = 20;
  private static final int USUAL_CONTEXT = 3;

  private final Draft draft;
  private final String name;
  private final Lines lines;
  private final List<TextHunk> hunks;
  private final Placements placements;
  private final boolean exact;
  private @Nullable RunFinder finder;

  /** How far from its stated line the previous hunk was. */
  private int drift;

  HunkPlacer(
      Draft draft,
      String name,
      Lines lines,
      List<TextHunk> hunks,
      Placements placements,
      boolean exact) {
    this.draft = draft;
    this.name = name;
    this.lines = lines;
    this.hunks = hunks;
    this.placements = placements;
    this.exact = exact;
  }

  int place(TextHunk text) {
    Hunk hunk = text.hunk();
    int last = lines.size() - hunk.before().size();
    int start;
    if (text.speaksOfFinalNewline()) {
      start = atEnd(text, last);
    } else if (hunk.before().isEmpty()) {
      start = byNumber(text);
    } else if (hunk.trailingContext() == 0
        && hunk.leadingContext() >= USUAL_CONTEXT
        && fits(hunk, last)
        && (last == text.index() || !fits(hunk, text.index()))) {
      start = last;
    } else {
      start = byContent(text);
      checkEdges(text, start);
    }
    drift = start - text.index();
    return start;
  }

  private int atEnd(TextHunk text, int last) {
    if (!RunFinder.standsAt(lines, last, text.hunk().before())) {
      throw notFound(text.hunk(), "at the end of ");
    }
    boolean unterminated = !lines.isEmpty() && !lines.finalNewline();
    if (text.oldUnterminated() && !unterminated) {
      throw misfit(text.hunk(), name + " ends with a newline, but the diff expects none", last);
    }
    return last;
  }

  private int byNumber(TextHunk text) {
    int start = text.index() + drift;
    if (start < 0 || start > lines.size()) {
      String message = name + " has no line " + start + " to add these lines after";
      throw misfit(text.hunk(), message, Math.max(0, lines.size() - 1));
    }
    return start;
  }

  private int byContent(TextHunk text) {
    Hunk hunk = text.hunk();
    int stated = text.index();
    if (fits(hunk, stated) && (drift == 0 || !fits(hunk, stated + drift))) {
      return stated;
    }
    List<Integer> near = new ArrayList<>();
    near.addAll(finder().backwards(hunk.before(), stated - 1, MATCHES_WEIGHED));
    near.addAll(finder().forwards(hunk.before(), stated, MATCHES_WEIGHED));
    if (near.isEmpty()) {
      throw notFound(hunk, "in ");
    }
    int any = near.get(0);
    near.removeIf(start -> !placements.isFree(hunk, start));
    if (near.size() <= 1) {
      return near.isEmpty() ? any : near.get(0);
    }
    near.sort(Comparator.comparingInt(start -> Math.abs(start - stated)));
    int nearest = near.get(0);
    boolean foretold = drift != 0 && fits(hunk, stated + drift);
    boolean clear =
        foretold
            ? nearest == stated + drift
            : Math.abs(near.get(1) - stated) > 2 * Math.abs(nearest - stated);
    if (!clear || exact) {
      String message =
          "the hunk's line number does not tell which of its places in " + name + " is meant";
      throw NearMiss.ambiguous(message, name, finder().all(hunk.before()))
          .at(hunk.at())
          .hint("Correct the number in its header, or add context lines.");
    }
    String chosen = "the hunk is placed at " + name + ":" + (nearest + 1);
    String rival = ", nearest to its stated line, but it fits line " + (near.get(1) + 1) + " too";
    draft.warn(new Warning(hunk.at(), chosen + rival));
    return nearest;
  }

  /** Context that stops short says that the file does; a hand-written diff may just omit it. */
  private void checkEdges(TextHunk text, int start) {
    Hunk hunk = text.hunk();
    int end = start + hunk.before().size();
    boolean pastEnd =
        hunk.trailingContext() == 0 && hunk.leadingContext() > 0 && end < lines.size();
    boolean pastStart =
        text.index() == 0 && hunk.leadingContext() < hunk.trailingContext() && start > 0;
    if (!pastEnd && !pastStart) {
      return;
    }
    List<String> after = hunk.after();
    String place = name + ":" + (start + 1);
    if (after.size() > hunk.before().size()
        && RunFinder.standsAt(lines, pastEnd ? start : end - after.size(), after)) {
      throw misfit(hunk, place + " already has the lines that this hunk adds", start);
    }
    String edge = pastEnd ? "end" : "start";
    String message =
        "by its context the hunk belongs at the file's " + edge + ", but it fits " + place;
    if (exact) {
      throw misfit(hunk, message, start);
    }
    draft.warn(new Warning(hunk.at(), message));
  }

  private boolean fits(Hunk hunk, int start) {
    return RunFinder.standsAt(lines, start, hunk.before()) && placements.isFree(hunk, start);
  }

  private Problem notFound(Hunk hunk, String where) {
    return NearMiss.notFound("the hunk is not " + where + name, name, lines, hunk.before())
        .at(hunk.at())
        .hint("Make the diff again from the file as it is now.");
  }

  private Problem misfit(Hunk hunk, String message, int line) {
    return new Problem(Problem.Kind.NO_MATCH, message)
        .at(hunk.at())
        .inFile(name)
        .candidates(List.of(line + 1))
        .hint("Make the diff again from the file as it is now.");
  }

  private RunFinder finder() {
    if (finder == null) {
      Set<String> sought = new HashSet<>();
      for (TextHunk hunk : hunks) {
        sought.addAll(hunk.hunk().before());
      }
      finder = new RunFinder(lines, sought);
    }
    return finder;
  }
}
