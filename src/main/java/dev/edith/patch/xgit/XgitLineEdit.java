package dev.edith.patch.xgit;

import dev.edith.change.LogLine;
import dev.edith.patch.Hunk;
import dev.edith.patch.xgit.Locator.Span;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.text.search.RunFinder;
import java.util.HashSet;
import java.util.List;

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
    boolean inserts = action == Action.INSERT_BEFORE || action == Action.INSERT_AFTER;
    targets.tally().writes(at, target.name(), body, target.lines());
    targets.draft().log(inserts ? insert(targets, target) : replace(targets, target));
  }

  private LogLine replace(XgitFiles targets, XgitFile target) {
    Span span;
    try {
      span = locator.find(target);
    } catch (Problem problem) {
      if (action == Action.DELETE && allowNoop && problem.kind() == Problem.Kind.NO_MATCH) {
        return new LogLine(name, target.name(), 0, 0, 0, "skipped: nothing to delete");
      }
      throw problem;
    }
    claim(targets, target, span);
    if (target.lines().subList(span.from(), span.to()).equals(body)) {
      return new LogLine(name, target.name(), span.from() + 1, 0, 0, allowNoop ? "" : "no change");
    }
    Hunk hunk = Hunk.between(at, target.lines().subList(span.from(), span.to()), body);
    targets
        .tally()
        .fitsUnlessAt(hunk.resultAround(target.lines(), span.from()), at, target.name(), body);
    return splice(targets, target, span.from(), span.to());
  }

  private LogLine insert(XgitFiles targets, XgitFile target) {
    Span line;
    try {
      line = locator.find(target);
    } catch (Problem problem) {
      int present = targets.tally().explains() ? insertedBefore(target) : -1;
      if (present < 0) {
        throw problem;
      }
      // The line aimed at is the one beside the body.
      int beside = action == Action.INSERT_AFTER ? present - 1 : present + body.size();
      claim(targets, target, new Span(beside, beside + 1));
      return skipped(targets, target, present);
    }
    claim(targets, target, line);
    int gap = gap(line);
    boolean above =
        locator.offset() < (action == Action.INSERT_BEFORE ? 1 : 0) && locator.line().number() == 0;
    int start = above ? gap - body.size() : gap;
    if (RunFinder.standsAt(target.lines(), start, body)) {
      return skipped(targets, target, start);
    }
    targets.tally().fits();
    return splice(targets, target, gap, gap);
  }

  /** Where an earlier run has put a body that holds the keys, and so spoils the search; or -1. */
  private int insertedBefore(XgitFile target) {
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
    if (!Hunk.hasWords(body)) {
      targets
          .tally()
          .doubtIfNew(
              new Problem(
                      Problem.Kind.AMBIGUOUS, place + " has these lines, but may need them twice")
                  .at(at)
                  .inFile(target.name())
                  .hint(
                      "If so, replace the line beside them with itself and both copies. If not, remove this."));
    }
    return new LogLine(name, target.name(), start + 1, 0, 0, "skipped: already there");
  }
}
