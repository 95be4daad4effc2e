package dev.edith.patch.lp1;

import dev.edith.change.Draft;
import dev.edith.change.LogLine;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.Tally;
import dev.edith.patch.lp1.Operation.Kind;
import dev.edith.patch.match.HunkSearch;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.search.NearMiss;
import dev.edith.text.search.RunFinder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One file of a draft under LP1's newline model. */
final class Lp1File {
  private final Draft draft;
  private final Tally tally;
  private final String name;
  private final Lines lines;
  private final RunFinder finder;
  private final Set<String> written = new HashSet<>();

  /** Opens the file, or creates it if its first operation may. */
  private Lp1File(Draft draft, Tally tally, TreePath path, Operation first, Set<String> sought) {
    this.draft = draft;
    this.tally = tally;
    boolean creates =
        (first.kind() == Kind.APPEND || first.kind() == Kind.PREPEND)
            && draft.type(path) == Tree.Type.ABSENT;
    if (creates) {
      draft.write(path, new byte[0]);
      tally.fits();
    }
    name = path.toString();
    lines = draft.text(path);
    if (creates) {
      lines.setFinalNewline(true);
    }
    requireUniformEndings(name, lines);
    finder = new RunFinder(lines, sought);
  }

  /** Applies the sections of a patch in order. */
  static void apply(List<Lp1Parser.Section> sections, Draft draft, Tally tally) {
    Set<String> sought = new HashSet<>();
    sections.forEach(it -> it.operations().forEach(each -> sought.addAll(each.match())));
    Map<TreePath, Lp1File> files = new HashMap<>();
    for (Lp1Parser.Section section : sections) {
      tally.attempt(
          section.at(),
          () -> {
            Operation first = section.operations().get(0);
            Lp1File file =
                files.computeIfAbsent(
                    draft.resolve(section.path()),
                    path -> new Lp1File(draft, tally, path, first, sought));
            section.operations().forEach(file::apply);
          });
    }
  }

  private static void requireUniformEndings(String name, Lines lines) {
    for (int i = 0; i < lines.size(); i++) {
      boolean bare = lines.get(i).indexOf('\r') >= 0;
      if (bare || lines.isCrlf(i) != lines.isCrlf(0)) {
        String fault = bare ? " has a bare CR" : " has mixed line ends, LF and CRLF,";
        throw new Problem(
                Problem.Kind.REFUSED, name + fault + " at line " + (i + 1) + ", which LP1 forbids")
            .inFile(name)
            .candidates(List.of(i + 1))
            .hint("Give the file one kind of line end, or use another patch format.");
      }
    }
  }

  void apply(Operation operation) {
    tally.attempt(
        operation.at(),
        () -> {
          int start = operation.match().isEmpty() ? 0 : find(operation);
          if (start >= 0) {
            tally.writes(operation.at(), name, operation.added(), lines);
            draft.log(apply(operation, start));
          }
        });
  }

  private LogLine apply(Operation operation, int start) {
    int end = start + operation.match().size();
    return switch (operation.kind()) {
      case REPLACE, ERASE -> splice(operation, start, end, operation.added());
      case INSERT_AFTER -> splice(operation, end, end, operation.added());
      case INSERT_BEFORE, PREPEND -> splice(operation, start, start, operation.added());
      case APPEND -> splice(operation, lines.size(), lines.size(), operation.added());
      case ADD_NEWLINE -> setFinalNewline(operation, true);
      case DROP_NEWLINE -> setFinalNewline(operation, false);
    };
  }

  private LogLine setFinalNewline(Operation operation, boolean wanted) {
    boolean had = lines.finalNewline();
    if (wanted && lines.isEmpty()) {
      LogLine log = splice(operation, 0, 0, List.of(""));
      lines.setFinalNewline(true);
      return log;
    }
    if (!wanted && had && lines.size() == 1 && lines.get(0).isEmpty()) {
      return splice(operation, 0, 1, List.of());
    }
    lines.setFinalNewline(wanted);
    if (had != wanted) {
      tally.fits();
    }
    String note = had == wanted ? "no change" : "";
    return new LogLine(operation.kind().logName, name, lines.size(), 0, 0, note);
  }

  private LogLine splice(Operation operation, int from, int to, List<String> added) {
    String note = lines.subList(from, to).equals(added) ? "no change" : "";
    if (note.isEmpty()) {
      // A patch that says the same lines twice means them twice.
      int done = written.containsAll(added) ? -1 : earlierResult(operation, from, to, added);
      tally.fitsUnlessAt(done, operation.at(), name, added);
      written.addAll(added);
    }
    lines.splice(from, to, added);
    finder.spliced(from, to, added.size());

    if (lines.isEmpty()) {
      lines.setFinalNewline(false);
    }
    return new LogLine(operation.kind().logName, name, from + 1, added.size(), to - from, note);
  }

  /** Where an earlier run seems to have put the lines that are to replace a range, or -1. */
  private int earlierResult(Operation operation, int from, int to, List<String> added) {
    if (from == to) {
      boolean above = operation.kind() == Kind.INSERT_BEFORE || operation.kind() == Kind.APPEND;
      int start = above ? from - added.size() : from;
      return RunFinder.standsAt(lines, start, added) ? start : -1;
    }
    return Hunk.between(operation.at(), operation.match(), added).resultAround(lines, from);
  }

  /** Tells the tally why a block is not there. */
  private void missing(Operation operation) {
    Hunk hunk = Hunk.between(operation.at(), operation.match(), operation.added());
    boolean sought = operation.kind() == Kind.REPLACE && tally.explains();
    int done = sought ? new HunkSearch(lines, List.of(hunk), true).provenResult(hunk) : -1;
    if (done < 0) {
      throw tally
          .notFound("the block is not in " + name, name, lines, operation.match())
          .hint("LP1 matches whole lines exactly, in the file as earlier operations left it.");
    }
    tally.present(operation.at(), name, done);
  }

  /** The line index of the match, or -1 if there is none. */
  private int find(Operation operation) {
    int wanted = operation.occurrence();
    List<Integer> starts =
        finder.forwards(operation.match(), 0, wanted == 0 ? Integer.MAX_VALUE : wanted);
    if (starts.isEmpty()) {
      missing(operation);
      return -1;
    }
    if (wanted == 0 && starts.size() > 1) {
      String message = "the block is in " + name + " " + starts.size() + " times";
      throw NearMiss.ambiguous(message, name, starts)
          .hint("Add lines to the block, or pick a match with a number after the command.");
    }
    if (starts.size() < wanted) {
      throw NearMiss.tooFew("the block", name, wanted, starts);
    }
    return starts.get(starts.size() - 1);
  }
}
