package dev.edith.patch.xgit;

import dev.edith.change.LogLine;
import dev.edith.patch.Hunk;
import dev.edith.patch.Tally;
import dev.edith.patch.xgit.Locator.Span;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.text.search.RunFinder;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@code line.*} or {@code block.*} instruction. */
record XgitLineEdit(
    @Override Location at,
    String name,
    String path,
    Action action,
    Locator locator,
    List<String> body,
    boolean ensureNewline,
    boolean allowNoop,
    boolean strict)
    implements XgitInstruction {

  enum Action {
    INSERT_BEFORE,
    INSERT_AFTER,
    REPLACE,
    DELETE
  }

  private static final int COPIES_TRIED = 8;

  @Override
  public void applyTo(XgitFiles targets) {
    XgitFile target = targets.open(targets.draft().resolve(path));
    if (locator.wholeRange() && (locator.line().isGiven() || locator.offset() != 0)) {
      String ignored = " replaces the whole range, and ignores keys, lineno and offset";
      targets.draft().warn(new Warning(at, name + ignored));
    }
    boolean inserts = action == Action.INSERT_BEFORE || action == Action.INSERT_AFTER;
    targets.tally().writes(at, target.name(), body, target.lines());
    LogLine line = inserts ? insert(targets, target) : replace(targets, target);
    if (line != null) {
      targets.draft().log(line);
    }
  }

  /** Null if the tally has been told that there is nothing to replace. */
  private @Nullable LogLine replace(XgitFiles targets, XgitFile target) {
    Span span;
    try {
      span = locator.find(target);
    } catch (Problem problem) {
      if (action == Action.DELETE && allowNoop && problem.kind() == Problem.Kind.NO_MATCH) {
        return new LogLine(name, target.name(), 0, 0, 0, "skipped: nothing to delete");
      }
      if (problem.kind() != Problem.Kind.NO_MATCH) {
        throw problem;
      }
      missing(targets.tally(), target, problem.at(at));
      return null;
    }
    claim(targets, target, span);
    if (target.lines().subList(span.from(), span.to()).equals(body)) {
      targets.tally().skipped();
      return new LogLine(name, target.name(), span.from() + 1, 0, 0, allowNoop ? "" : "no change");
    }
    int done = earlierResult(target, span);
    if (done >= 0) {
      targets.tally().repeats(at, target.name(), done, false);
    } else {
      targets.tally().fits();
    }
    return splice(targets, target, span.from(), span.to());
  }

  private void missing(Tally tally, XgitFile target, Problem problem) {
    int done = Hunk.hasWords(body) ? Collections.indexOfSubList(target.lines(), body) : -1;
    if (action == Action.DELETE) {
      tally.gone(problem);
    } else if (done >= 0) {
      tally.present(at, target.name(), done);
    } else {
      tally.misfit(problem);
    }
  }

  /** Where an earlier run seems to have put the body that is to replace the span, or -1. */
  private int earlierResult(XgitFile target, Span span) {
    List<String> lines = target.lines();
    int around =
        Hunk.between(at, lines.subList(span.from(), span.to()), body)
            .resultAround(lines, span.from());
    int nth = locator.line().nth();
    if (around >= 0 || nth == 0 || locator.wholeRange() || !Hunk.hasWords(body)) {
      return around;
    }
    // Once the n-th match is replaced, the next one has its number.
    Span range = locator.range(target);
    int from =
        nth == 1
            ? range.from()
            : target.matches(locator.line().keys(), range, nth).get(nth - 2) + 1;
    int done =
        Collections.indexOfSubList(lines.subList(Math.min(from, span.from()), span.from()), body);
    return done < 0 ? -1 : from + done;
  }

  private LogLine insert(XgitFiles targets, XgitFile target) {
    Span line;
    int present;
    try {
      present = insertedBefore(target);
      line = present < 0 ? locator.find(target) : new Span(present, present + body.size());
    } catch (Problem problem) {
      present = locator.hasRange() ? insertedIntoRange(target) : -1;
      if (present < 0) {
        throw problem;
      }
      line = new Span(present, present + body.size());
    }
    if (present >= 0) {
      // The line aimed at is the one beside the body.
      int beside = action == Action.INSERT_AFTER ? line.from() - 1 : line.to();
      claim(targets, target, new Span(beside, beside + 1));
      return skipped(targets, target, present);
    }
    claim(targets, target, line);
    int gap = gap(line);
    boolean above = action == Action.INSERT_BEFORE && locator.line().number() == 0;
    int start = above ? gap - body.size() : gap;
    if (RunFinder.standsAt(target.lines(), start, body)) {
      return skipped(targets, target, start);
    }
    targets.tally().fits();
    return splice(targets, target, gap, gap);
  }

  /**
   * Where an earlier run has put the body, or -1. That is beside a line that would be the one
   * match, were the body's own lines not there.
   */
  private int insertedBefore(XgitFile target) {
    if (locator.line().number() > 0) {
      return -1;
    }
    int nth = Math.max(1, locator.line().nth());
    List<Integer> found =
        target.matches(locator.line().keys(), locator.range(target), nth + body.size() + 1);
    int own = 0;
    for (String text : body) {
      own += locator.line().keys().match(text) ? 1 : 0;
    }
    int distance = locator.offset() + (action == Action.INSERT_AFTER ? 1 : 0);
    int position = nth - 1 + (distance > 0 ? 0 : own);
    if (position >= found.size() || (locator.line().nth() == 0 && found.size() != own + 1)) {
      return -1;
    }
    int start = found.get(position) + distance - (distance > 0 ? 0 : body.size());
    return RunFinder.standsAt(target.lines(), start, body) ? start : -1;
  }

  /** The same for a body that holds the keys of the range, and so has spoilt the search. */
  private int insertedIntoRange(XgitFile target) {
    RunFinder finder = new RunFinder(target.lines(), new HashSet<>(body));
    for (int start : finder.forwards(body, 0, COPIES_TRIED)) {
      if (wouldInsertAt(target.without(new Span(start, start + body.size())), start)) {
        return start;
      }
    }
    return -1;
  }

  private boolean wouldInsertAt(XgitFile target, int gap) {
    try {
      return gap(locator.find(target)) == gap;
    } catch (Problem nowhere) {
      return false;
    }
  }

  private int gap(Span line) {
    return action == Action.INSERT_AFTER ? line.to() : line.from();
  }

  private void claim(XgitFiles targets, XgitFile target, Span span) {
    targets.claims(target).check(this, target.name(), span);
    targets.claims(target).add(this, span);
  }

  private LogLine splice(XgitFiles targets, XgitFile target, int from, int to) {
    targets.splice(target, from, to, body);
    if (from == to) {
      targets.claims(target).add(this, new Span(from, from + body.size()));
    }
    if (ensureNewline) {
      target.lines().setFinalNewline(true);
    }
    return new LogLine(name, target.name(), from + 1, body.size(), to - from, "");
  }

  private LogLine skipped(XgitFiles targets, XgitFile target, int start) {
    String place = target.name() + ":" + (start + 1);
    targets
        .draft()
        .warn(new Warning(at, name + " is skipped, as " + place + " already has its lines"));
    targets.tally().skipped();
    return new LogLine(name, target.name(), start + 1, 0, 0, "skipped: already there");
  }
}
