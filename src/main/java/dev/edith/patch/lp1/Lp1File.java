package dev.edith.patch.lp1;

import dev.edith.change.LogLine;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.Patcher;
import dev.edith.patch.match.HunkSearch;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.NearMiss;
import dev.edith.text.Problem;
import dev.edith.text.RunFinder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One file of a draft under LP1's newline model. */
final class Lp1File {
  /**
   * One operation.
   *
   * @param command its letter, or {@code N +} or {@code N -}
   * @param occurrence which match, from 1; 0 asks for the only one
   * @param match empty where the command seeks nothing
   */
  record Operation(
      Location at, String command, int occurrence, List<String> match, List<String> added) {}

  record Section(Location at, String path, List<Operation> operations) {}

  /** The commands, with their names in the log. */
  static final Map<String, String> COMMANDS =
      Map.of(
          "R", "replace",
          "I", "insert-after",
          "P", "insert-before",
          "E", "erase",
          "T", "append",
          "B", "prepend",
          "N +", "add-final-newline",
          "N -", "drop-final-newline");

  private final Patcher patcher;
  private final String name;
  private final Lines lines;
  private final RunFinder finder;
  private final Set<String> written = new HashSet<>();

  /** Opens the file, or creates it if its first operation may. */
  private Lp1File(Patcher patcher, TreePath path, Section section, Set<String> sought) {
    boolean creates =
        section.operations.get(0).command.matches("[TB]")
            && patcher.draft().type(path) == Tree.Type.ABSENT;
    if (creates) {
      patcher.draft().write(path, new byte[0]);
      patcher.fits();
    }
    this.patcher = patcher;
    name = path.toString();
    lines = patcher.draft().text(path);
    lines.setFinalNewline(creates || lines.finalNewline());
    requireUniformEndings();
    finder = new RunFinder(lines, sought);
  }

  /** Applies the sections of a patch in order. */
  static void apply(List<Section> sections, Patcher patcher) {
    Set<String> sought = new HashSet<>();
    sections.forEach(it -> it.operations.forEach(each -> sought.addAll(each.match)));
    Map<TreePath, Lp1File> files = new HashMap<>();
    for (Section section : sections) {
      patcher.attempt(
          section.at,
          () -> {
            TreePath path = patcher.draft().resolve(section.path);
            Lp1File file =
                files.computeIfAbsent(path, it -> new Lp1File(patcher, it, section, sought));
            section.operations.forEach(each -> patcher.attempt(each.at, () -> file.apply(each)));
          });
    }
  }

  private void requireUniformEndings() {
    for (int i = 0; i < lines.size(); i++) {
      boolean bare = lines.get(i).indexOf('\r') >= 0;
      if (bare || lines.isCrlf(i) != lines.isCrlf(0)) {
        String fault = bare ? " has a bare CR" : " has mixed line ends, LF and CRLF,";
        throw Problem.refused(name, fault + " at line " + (i + 1) + ", which LP1 forbids")
            .candidates(List.of(i + 1))
            .hint("Give the file one kind of line end, or use another patch format.");
      }
    }
  }

  private void apply(Operation operation) {
    int start = operation.match.isEmpty() ? 0 : find(operation);
    if (start < 0) {
      return;
    }
    int end = start + operation.match.size();
    patcher.writes(name, operation.added, lines);
    switch (operation.command) {
      case "R", "E" -> splice(operation, start, end, operation.added);
      case "I" -> splice(operation, end, end, operation.added);
      case "P", "B" -> splice(operation, start, start, operation.added);
      case "T" -> splice(operation, lines.size(), lines.size(), operation.added);
      default -> setFinalNewline(operation, operation.command.equals("N +"));
    }
  }

  private void setFinalNewline(Operation operation, boolean wanted) {
    boolean had = lines.finalNewline();
    if (wanted && lines.isEmpty()) {
      splice(operation, 0, 0, List.of(""));
    } else if (!wanted && had && lines.equals(List.of(""))) {
      splice(operation, 0, 1, List.of());
    } else {
      patcher.fitsIf(had != wanted);
      log(operation, lines.size(), 0, 0, had != wanted);
    }
    lines.setFinalNewline(wanted);
  }

  private void splice(Operation operation, int from, int to, List<String> added) {
    boolean changes = !lines.subList(from, to).equals(added);
    if (changes) {
      // A patch that says the same lines twice means them twice.
      int done = written.containsAll(added) ? -1 : earlierResult(operation, from, to, added);
      patcher.fitsUnlessAt(done, name, added);
      written.addAll(added);
    }
    lines.splice(from, to, added);
    finder.spliced(from, to, added.size());
    lines.setFinalNewline(lines.finalNewline() && !lines.isEmpty());
    log(operation, from + 1, added.size(), to - from, changes);
  }

  private void log(Operation operation, int line, int added, int removed, boolean changes) {
    String what = COMMANDS.getOrDefault(operation.command, "");
    patcher.draft().log(new LogLine(what, name, line, added, removed, changes ? "" : "no change"));
  }

  /** Where an earlier run seems to have put the lines that are to replace a range, or -1. */
  private int earlierResult(Operation operation, int from, int to, List<String> added) {
    if (from == to) {
      int start = operation.command.matches("[PT]") ? from - added.size() : from;
      return RunFinder.standsAt(lines, start, added) ? start : -1;
    }
    return Hunk.between(operation.at, operation.match, added).resultAround(lines, from);
  }

  /** The line index of the match, or -1 if the file has the result in its place. */
  private int find(Operation operation) {
    int wanted = operation.occurrence;
    List<Integer> starts = finder.first(wanted == 0 ? Integer.MAX_VALUE : wanted, operation.match);
    if (starts.isEmpty()) {
      Hunk hunk = Hunk.between(operation.at, operation.match, operation.added);
      boolean sought = operation.command.equals("R") && patcher.explains();
      int done = sought ? new HunkSearch(lines, List.of(hunk), true).provenResult(hunk) : -1;
      if (done < 0) {
        throw patcher
            .notFound("the block is not in " + name, name, lines, operation.match)
            .hint("LP1 matches whole lines exactly, in the file as earlier operations left it.");
      }
      patcher.present(name, done);
      return -1;
    }
    if (wanted == 0 && starts.size() > 1) {
      String message = "the block is in " + name + " " + starts.size() + " times";
      throw NearMiss.ambiguous(message, name, starts)
          .hint("Add lines to the block, or pick a match with a number after the command.");
    } else if (starts.size() < wanted) {
      throw NearMiss.tooFew("the block", name, wanted, starts);
    }
    return starts.get(starts.size() - 1);
  }
}
