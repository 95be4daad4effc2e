package dev.edith.patch.match;

import dev.edith.patch.Hunk;
import dev.edith.patch.HunkHeader;
import dev.edith.patch.match.Anchors.Scope;
import dev.edith.patch.match.HunkSearch.Looseness;
import dev.edith.patch.match.HunkSearch.Matches;
import dev.edith.patch.match.Placer.Origin;
import dev.edith.text.NearMiss;
import dev.edith.text.Problem;
import dev.edith.text.RunFinder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The places at which one hunk could go, and the choice among them. Its lines, its anchors and its
 * line number must agree on one place, or else the hunk is refused.
 */
public final class Fit {
  private static final int GIT_CONTEXT = 3;

  private final Placer placer;
  private final HunkSearch search;
  private final Hunk hunk;
  private final int stated;
  private final boolean fromGit;
  private final boolean atEnd;
  private Scope scope = Scope.WHOLE_FILE;
  private Matches found = Matches.NONE;
  private boolean anchored = true;
  private int start = -1;

  /** It is spelled out only when it is reported, as that may take a pass over the file. */
  private @Nullable Supplier<Problem> refusal;

  Fit(Placer placer, Hunk hunk, HunkSearch search, Anchors anchors) {
    this.placer = placer;
    this.search = search;
    this.hunk = hunk;
    stated = hunk.header().line();
    fromGit = placer.origin.isGit();
    // Git leaves out context only where the file ends.
    boolean endsShort = hunk.trailingContext() == 0 && hunk.leadingContext() >= GIT_CONTEXT;
    atEnd = hunk.header().atEnd() || (fromGit && endsShort && !standsAtStated());
    if (placer.origin == Origin.SAME_BLOB && standsAtStated()) {
      start = stated;
      return;
    }
    try {
      scope = anchors.scope(hunk);
    } catch (Problem noAnchor) {
      refusal = () -> noAnchor;
      anchored = false;
      return;
    }
    found = search.find(hunk.before(), scope, atEnd);
    if (fromGit && exactStarts().isEmpty()) {
      scope = Scope.WHOLE_FILE;
      found = search.find(hunk.before(), scope, atEnd);
    }
  }

  public Hunk hunk() {
    return hunk;
  }

  /** The index of the hunk's first line; if it is refused, that of a match, or -1. */
  public int start() {
    return isRefused() && !found.starts().isEmpty() ? found.starts().get(0) : start;
  }

  Looseness looseness() {
    return found.looseness();
  }

  public boolean isRefused() {
    return refusal != null;
  }

  /** The exact matches, among which the order of the hunks may choose. */
  List<Integer> exactStarts() {
    return looseness() == Looseness.EXACT ? found.starts() : List.of();
  }

  /**
   * Settles the place, and returns how far that is from the stated line.
   *
   * @param inOrder the one place that the order of the hunks leaves, or -1
   * @param drift the same distance for the hunk before this one
   */
  int choose(int inOrder, int drift) {
    if (start >= 0 || isRefused()) {
      return drift;
    }
    refusal = hunk.before().isEmpty() ? chooseGap() : chooseMatch(inOrder, drift);
    return stated >= 0 && !isRefused() ? start - stated : 0;
  }

  void reportRefusal() {
    int done = anchored ? provenResult() : -1;
    if (done < 0) {
      throw Objects.requireNonNull(refusal).get();
    }
    placer.patcher.present(placer.name, done);
  }

  private @Nullable Supplier<Problem> chooseMatch(int inOrder, int drift) {
    String name = placer.name;
    List<Integer> starts = found.starts();
    boolean exact = looseness() == Looseness.EXACT;
    if (starts.isEmpty()) {
      return this::notFound;
    } else if (standsAtStated() && !atEnd && !matchesAt(stated)) {
      return () -> outsideScope(List.of(stated));
    }
    start = starts.size() == 1 ? starts.get(0) : inOrder;
    if (start < 0) {
      start = stated >= 0 ? byNumber(drift) : belowAnchor();
    }
    if (start < 0) {
      String how = exact ? "" : ", " + looseness().how;
      return ambiguous("the hunk fits " + name + " in " + starts.size() + " places" + how, starts);
    }
    boolean atTop = stated == 0 && hunk.leadingContext() == 0 && hunk.trailingContext() > 0;
    if (fromGit && atTop && start > 0) {
      return ambiguous("the hunk is for the top of " + name + ", but fits", List.of(start));
    }
    boolean confirmed = exact && (stated < 0 || start == stated || start == stated + drift);
    int rival = confirmed ? -1 : rivalResult();
    return rival < 0
        ? null
        : ambiguous(name + " has both the hunk's result and its old lines", List.of(rival, start));
  }

  /** Lines that are only added need an anchor, or the file's end, and any number must agree. */
  private @Nullable Supplier<Problem> chooseGap() {
    List<Integer> gaps = new ArrayList<>(atEnd ? List.of() : scope.firstLines());
    if (gaps.isEmpty()) {
      gaps.add(placer.lines.size());
    }
    if (stated >= 0 || placer.origin != Origin.ENVELOPE) {
      gaps.removeIf(gap -> gap != stated && !placer.lines.isEmpty());
    }
    if (gaps.size() == 1) {
      start = gaps.get(0);
      return null;
    } else if (gaps.size() > 1) {
      List<Integer> heads = gaps.stream().map(gap -> gap - 1).toList();
      return ambiguous("the hunk's anchor is in " + placer.name + " several times", heads);
    }
    return () ->
        Problem.ambiguous(placer.name, "this hunk has no context to place it in " + placer.name)
            .hint("Add the lines that stand above and below the new ones, each after a space.");
  }

  /** Git takes the match that is nearest to the stated line; for its diffs, so does this. */
  private int byNumber(int drift) {
    boolean shifted = drift != 0 && matchesAt(stated + drift);
    if (matchesAt(stated) && !shifted) {
      return stated;
    } else if (search.exact) {
      return -1;
    }
    List<Integer> near = nearestFirst(found.starts(), stated);
    boolean clear = Math.abs(near.get(1) - stated) > 2 * Math.abs(near.get(0) - stated);
    boolean asGit = clear && fromGit && looseness() == Looseness.EXACT;
    return (shifted ? near.get(0) == stated + drift : asGit) ? near.get(0) : -1;
  }

  /** Of several matches, an anchor picks only one that follows it directly. */
  private int belowAnchor() {
    List<Integer> below = scope.firstLines();
    int first = found.starts().get(0);
    return below.size() == 1 && first <= below.get(0) ? first : -1;
  }

  /** A result that the patch may mean as well as the match, which is then a look-alike; or -1. */
  private int rivalResult() {
    Matches results = search.results(hunk, scope, atEnd, found);
    int looser = results.looseness().compareTo(looseness());
    if (results.starts().isEmpty() || looser > 0 || (looser == 0 && stated < 0)) {
      return -1;
    }
    int resultLine = hunk.header().resultLine();
    int nearest = nearestFirst(results.starts(), resultLine).get(0);
    boolean farther = Math.abs(nearest - resultLine) > Math.abs(start - stated);
    return farther && (fromGit || start == stated) ? -1 : nearest;
  }

  /** Where the whole result stands at the one place that the hunk states, or -1. */
  private int provenResult() {
    List<Integer> results = search.results(hunk, scope, atEnd, found).starts();
    if (results.contains(hunk.header().resultLine())) {
      return hunk.header().resultLine();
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

  private Problem notFound() {
    List<Integer> elsewhere = search.find(hunk.before(), Scope.WHOLE_FILE, atEnd).starts();
    if (!elsewhere.isEmpty()) {
      return outsideScope(elsewhere);
    }
    String message = "the hunk is not " + (atEnd ? "at the end of " : "in ") + placer.name;
    Problem problem = placer.patcher.notFound(message, placer.name, placer.lines, hunk.before());
    return problem.hint(
        "Copy whole lines from the file as it is now, and let no two hunks change the same.");
  }

  private Problem outsideScope(List<Integer> starts) {
    List<HunkHeader.Anchor> anchors = hunk.header().anchors();
    String message =
        "the hunk names '%s' (line %s), but fits %s outside that block"
            .formatted(
                anchors.get(anchors.size() - 1).text(), scope.firstLines().get(0), placer.name);
    return NearMiss.ambiguous(message, placer.name, starts)
        .hint("Make the text after @@, the line number and the hunk's lines agree on one place.");
  }

  private Supplier<Problem> ambiguous(String message, List<Integer> starts) {
    String number = stated < 0 ? "" : ", or correct its line number";
    String hint = "Add the lines around the change until the hunk fits one place" + number + ".";
    return () -> NearMiss.ambiguous(message, placer.name, starts).hint(hint);
  }

  private boolean standsAtStated() {
    return RunFinder.standsAt(placer.lines, stated, hunk.before());
  }

  private boolean matchesAt(int line) {
    return Collections.binarySearch(found.starts(), line) >= 0;
  }

  /** The two starts on either side of a line. */
  private static List<Integer> nearestFirst(List<Integer> starts, int line) {
    int index = RunFinder.firstFrom(starts, line);
    return starts.subList(Math.max(0, index - 2), Math.min(starts.size(), index + 2)).stream()
        .sorted(Comparator.comparingInt(start -> Math.abs(start - line)))
        .toList();
  }
}
