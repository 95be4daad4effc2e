package dev.edith.patch.xgit;

import dev.edith.change.LogLine;
import dev.edith.patch.Hunk;
import dev.edith.patch.Patcher;
import dev.edith.patch.xgit.Locator.Span;
import dev.edith.text.Problem;
import dev.edith.text.RunFinder;
import java.util.HashSet;
import java.util.List;

/** A {@code line.*} or {@code block.*} instruction. */
final class XgitLineEdit {
  private static final int COPIES_TRIED = 8;
  private static final String PARAMETERS =
      "keys lineno nthl offset icase start_keys start_lineno nthb end_keys end_lineno"
          + " ensure_nl allow_noop strict";

  final Locator locator;
  private final Block block;
  private final boolean inserts;
  private final boolean after;
  private final List<String> body;
  private final boolean ensureNewline;
  private final boolean allowNoop;
  private final boolean strict;

  XgitLineEdit(Block block) {
    this.block = block;
    after = block.instruction.endsWith("_after") || block.instruction.equals("line.append");
    inserts = after || block.instruction.startsWith("line.insert");
    block.takes(PARAMETERS.split(" "));
    boolean deletes = block.instruction.contains("delete");
    if (deletes) {
      block.withoutBody();
    }
    body = deletes ? List.of() : block.body();
    locator = Locator.read(block);
    ensureNewline = block.flag("ensure_nl", true);
    allowNoop = block.flag("allow_noop", false);
    strict = block.flag("strict", false);
  }

  void applyTo(XgitFile target, Patcher patcher) {
    patcher.writes(target.name, body, target.lines);
    patcher.draft().log(inserts ? insert(target, patcher) : replace(target, patcher));
  }

  private LogLine replace(XgitFile target, Patcher patcher) {
    Span span;
    try {
      span = locator.find(target);
    } catch (Problem problem) {
      if (body.isEmpty() && allowNoop && problem.kind() == Problem.Kind.NO_MATCH) {
        return unchanged(target, -1, "skipped: nothing to delete");
      }
      throw problem;
    }
    aimAt(target, span.from(), span.to());
    List<String> old = target.lines.subList(span.from(), span.to());
    if (old.equals(body)) {
      return unchanged(target, span.from(), allowNoop ? "" : "no change");
    }
    int done = Hunk.between(block.at, old, body).resultAround(target.lines, span.from());
    patcher.fitsUnlessAt(done, target.name, body);
    return splice(target, span.from(), span.to());
  }

  private LogLine insert(XgitFile target, Patcher patcher) {
    Span line;
    try {
      line = locator.find(target);
    } catch (Problem problem) {
      int present = patcher.explains() ? insertedBefore(target) : -1;
      if (present < 0) {
        throw problem;
      }
      // The line aimed at is the one beside the body.
      int beside = after ? present - 1 : present + body.size();
      aimAt(target, beside, beside + 1);
      return skipped(target, patcher, present);
    }
    aimAt(target, line.from(), line.to());
    int gap = gap(line);
    boolean above = locator.offset() < (after ? 0 : 1) && locator.line().number() == 0;
    int start = above ? gap - body.size() : gap;
    if (RunFinder.standsAt(target.lines, start, body)) {
      return skipped(target, patcher, start);
    }
    patcher.fits();
    LogLine log = splice(target, gap, gap);
    target.claim(block.at, strict, gap, gap + body.size());
    return log;
  }

  /** Where an earlier run has put a body that holds the keys, and so spoils the search; or -1. */
  private int insertedBefore(XgitFile target) {
    RunFinder finder = new RunFinder(target.lines, new HashSet<>(body));
    for (int start : finder.first(COPIES_TRIED, body)) {
      try {
        if (gap(locator.find(target.without(start, start + body.size()))) == start) {
          return start;
        }
      } catch (Problem nowhere) {
        // This copy is not what spoils it.
      }
    }
    return -1;
  }

  private int gap(Span line) {
    return after ? line.to() : line.from();
  }

  private void aimAt(XgitFile target, int from, int to) {
    target.requireUnclaimed(strict, from, to);
    target.claim(block.at, strict, from, to);
  }

  private LogLine splice(XgitFile target, int from, int to) {
    target.splice(from, to, body);
    target.lines.setFinalNewline(ensureNewline || target.lines.finalNewline());
    return new LogLine(block.instruction, target.name, from + 1, body.size(), to - from, "");
  }

  private LogLine skipped(XgitFile target, Patcher patcher, int start) {
    String place = target.name + ":" + (start + 1);
    patcher.warn(block.instruction + " is skipped, as " + place + " already has its lines");
    if (!Hunk.hasWords(body)) {
      patcher.doubtIfNew(
          Problem.ambiguous(target.name, place + " has these lines, but may need them twice")
              .hint(
                  "If so, replace the line beside them with itself and both copies. If not, remove this."));
    }
    return unchanged(target, start, "skipped: already there");
  }

  private LogLine unchanged(XgitFile target, int line, String note) {
    return new LogLine(block.instruction, target.name, line + 1, 0, 0, note);
  }
}
