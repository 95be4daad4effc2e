package dev.edith.patch.match;

import dev.edith.patch.Hunk;
import dev.edith.patch.Tally;
import dev.edith.patch.match.HunkSearch.Matches;
import dev.edith.patch.match.Placer.Fit;
import dev.edith.patch.match.Placer.Request;
import dev.edith.patch.match.Position.Origin;
import dev.edith.text.Problem;
import dev.edith.text.search.NearMiss;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * The places at which one hunk could go, and the choice among them. Its lines, its anchors and its
 * line number must agree on one place, or else the hunk is refused.
 */
final class Candidates {
  private static final int GIT_CONTEXT = 3;

  private final Placer placer;
  private final String name;
  private final List<String> lines;
  private final HunkSearch search;
  private final Hunk hunk;
  private final Position position;
  private final int stated;
  private final boolean atEnd;
  private final Scope scope;
  private final Matches found;

  /** Throws if an anchor is not in the file. */
  Candidates(Placer placer, Request request) {
    this.placer = placer;
    name = placer.name;
    lines = placer.lines;
    search = placer.search;
    hunk = request.hunk();
    position = request.position();
    stated = position.line();
    // Git leaves out context only where the file ends.
    boolean endsShort = hunk.trailingContext() == 0 && hunk.leadingContext() >= GIT_CONTEXT;
    atEnd = position.atEnd() || (position.isFromGit() && endsShort && !standsAt(stated));
    Scope named = placer.anchors.scope(position, !hunk.before().isEmpty());
    Matches inside = search.find(hunk.before(), named, atEnd);
    boolean outdated =
        position.isFromGit()
            && (inside.starts().isEmpty() || inside.looseness() != Looseness.EXACT);
    scope = outdated ? Scope.WHOLE_FILE : named;
    found = outdated ? search.find(hunk.before(), scope, atEnd) : inside;
  }

  /** The exact matches, among which the order of the hunks may choose. */
  List<Integer> exactStarts() {
    return found.looseness() == Looseness.EXACT ? found.starts() : List.of();
  }

  /**
   * @param inOrder the one place that the order of the hunks leaves, or -1
   * @param drift how far from its stated line the hunk before this one was
   */
  Fit choose(int inOrder, int drift) {
    if (hunk.before().isEmpty()) {
      return chooseGap();
    } else if (found.starts().isEmpty()) {
      return refuse(this::notFound);
    } else if (standsAt(stated) && !atEnd && !matchesAt(stated)) {
      return refuse(() -> outsideScope(List.of(stated)));
    }
    int start = inOrder >= 0 ? inOrder : found.starts().size() == 1 ? found.starts().get(0) : -1;
    start = start >= 0 ? start : stated >= 0 ? byNumber(drift) : belowAnchor();
    if (start < 0) {
      String how = found.looseness() == Looseness.EXACT ? "" : ", " + found.looseness().how();
      String message = "the hunk fits " + name + " in " + found.starts().size() + " places" + how;
      return refuse(() -> ambiguous(message, found.starts()));
    }
    boolean confirmed = stated >= 0 && (start == stated || start == stated + drift);
    boolean atTop = stated == 0 && hunk.leadingContext() == 0 && hunk.trailingContext() > 0;
    if (position.isFromGit() && atTop && start > 0) {
      List<Integer> place = List.of(start);
      return refuse(() -> ambiguous("the hunk is for the top of " + name + ", but fits", place));
    }
    int rival = confirmed && found.looseness() == Looseness.EXACT ? -1 : rivalResult(start);
    if (rival >= 0) {
      List<Integer> both = List.of(rival, start);
      return refuse(() -> ambiguous(name + " has both the hunk's result and its old lines", both));
    }
    return new Fit(hunk, position, start, found.looseness(), null);
  }

  /** Lines that are only added need an anchor, or the file's end, and any number must agree. */
  private Fit chooseGap() {
    List<Integer> gaps = new ArrayList<>(atEnd ? List.of() : scope.firstLines());
    if (gaps.isEmpty()) {
      gaps.add(lines.size());
    }
    if (stated >= 0 || position.origin() != Origin.ENVELOPE) {
      gaps.removeIf(gap -> gap != stated && !lines.isEmpty());
    }
    if (gaps.size() == 1) {
      return new Fit(hunk, position, gaps.get(0), Looseness.EXACT, null);
    } else if (gaps.size() > 1) {
      List<Integer> heads = gaps.stream().map(gap -> gap - 1).toList();
      return refuse(() -> ambiguous("the hunk's anchor is in " + name + " several times", heads));
    }
    return refuse(
        () ->
            new Problem(Problem.Kind.AMBIGUOUS, "this hunk has no context to place it in " + name)
                .inFile(name)
                .hint(
                    "Add the lines that stand above and below the new ones, each after a space."));
  }

  /** Git takes the match that is nearest to the stated line; for its diffs, so does this. */
  private int byNumber(int drift) {
    boolean shifted = drift != 0 && matchesAt(stated + drift);
    if (matchesAt(stated) && !shifted) {
      return stated;
    } else if (placer.exact) {
      return -1;
    }
    List<Integer> near = nearestFirst(found.starts(), stated);
    boolean clear = Math.abs(near.get(1) - stated) > 2 * Math.abs(near.get(0) - stated);
    boolean asGit = clear && position.isFromGit() && found.looseness() == Looseness.EXACT;
    return (shifted ? near.get(0) == stated + drift : asGit) ? near.get(0) : -1;
  }

  /** Of several matches, an anchor picks only one that follows it directly. */
  private int belowAnchor() {
    List<Integer> below = scope.firstLines();
    int first = found.starts().get(0);
    return below.size() == 1 && first <= below.get(0) ? first : -1;
  }

  /** A result that the patch may mean as well as the match, which is then a look-alike; or -1. */
  private int rivalResult(int start) {
    if (stated < 0 && found.looseness() == Looseness.EXACT) {
      return -1;
    }
    Matches results = search.results(hunk, scope, atEnd, found);
    int looser = results.looseness().compareTo(found.looseness());
    if (results.starts().isEmpty() || looser > 0 || (looser == 0 && stated < 0)) {
      return -1;
    }
    int nearest = nearestFirst(results.starts(), position.resultLine()).get(0);
    boolean farther = Math.abs(nearest - position.resultLine()) > Math.abs(start - stated);
    return farther && (position.isFromGit() || start == stated) ? -1 : nearest;
  }

  /** Where the whole result stands at the one place that the hunk states, or -1. */
  private int provenResult() {
    List<Integer> results = search.results(hunk, scope, atEnd, found).starts();
    if (results.contains(position.resultLine())) {
      return position.resultLine();
    } else if (results.size() != 1) {
      return -1;
    }
    int done = results.get(0);
    List<Integer> old = found.starts();
    if (old.isEmpty()) {
      return atEnd || search.statesOnePlace(hunk) ? done : -1;
    }
    int oldEnd = old.get(old.size() - 1) + hunk.before().size();
    return done <= old.get(0) && oldEnd <= done + hunk.after().size() ? done : -1;
  }

  private Fit refuse(Supplier<Problem> why) {
    Tally tally = placer.tally;
    Runnable report =
        () -> {
          int done = provenResult();
          if (done >= 0) {
            tally.present(hunk.at(), name, done);
          } else {
            tally.misfit(why.get().at(hunk.at()));
          }
        };
    int start = found.starts().isEmpty() ? -1 : found.starts().get(0);
    return new Fit(hunk, position, start, found.looseness(), report);
  }

  private Problem notFound() {
    List<Integer> elsewhere = search.find(hunk.before(), Scope.WHOLE_FILE, atEnd).starts();
    if (!elsewhere.isEmpty()) {
      return outsideScope(elsewhere);
    }
    String message = "the hunk is not " + (atEnd ? "at the end of " : "in ") + name;
    return placer
        .tally
        .notFound(message, name, lines, hunk.before())
        .hint("Copy whole lines from the file as it is now, and let no two hunks change the same.");
  }

  private Problem outsideScope(List<Integer> starts) {
    String anchor = position.anchors().get(position.anchors().size() - 1).text();
    String head = " (line " + scope.firstLines().get(0) + ")";
    return NearMiss.ambiguous(
            "the hunk names '" + anchor + "'" + head + ", but fits " + name + " outside that block",
            name,
            starts)
        .hint("Make the text after @@, the line number and the hunk's lines agree on one place.");
  }

  private Problem ambiguous(String message, List<Integer> starts) {
    String number = stated < 0 ? "" : ", or correct its line number";
    return NearMiss.ambiguous(message, name, starts)
        .hint("Add the lines around the change until the hunk fits one place" + number + ".");
  }

  private boolean standsAt(int line) {
    return RunFinder.standsAt(lines, line, hunk.before());
  }

  private boolean matchesAt(int line) {
    int index = HunkSearch.firstFrom(found.starts(), line);
    return index < found.starts().size() && found.starts().get(index) == line;
  }

  /** The two starts on either side of a line. */
  private static List<Integer> nearestFirst(List<Integer> starts, int line) {
    int index = HunkSearch.firstFrom(starts, line);
    return starts.subList(Math.max(0, index - 2), Math.min(starts.size(), index + 2)).stream()
        .sorted(Comparator.comparingInt(start -> Math.abs(start - line)))
        .toList();
  }
}
