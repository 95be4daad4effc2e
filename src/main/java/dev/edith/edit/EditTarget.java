package dev.edith.edit;

import dev.edith.change.Draft;
import dev.edith.change.LogLine;
import dev.edith.change.TreePath;
import dev.edith.text.Limits;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;

/** The file that a section is editing, and the part of it that its instructions still see. */
final class EditTarget {
  private final Draft draft;
  final String name;
  final Lines lines;
  private int from;

  /** How many lines at the end a BEFORE hides. Edits above them leave this count as it is. */
  private int hiddenAtEnd;

  private long growth;

  EditTarget(Draft draft, TreePath path) {
    this.draft = draft;
    this.name = path.toString();
    this.lines = draft.text(path);
  }

  /**
   * Edits the lines, and logs it.
   *
   * @param kept the index at which each splice has its old line among the new ones, or -1
   */
  void splice(String operation, List<Splice> splices, int kept) {
    int line = splices.get(0).from() + (kept == 0 ? 2 : 1);
    int unchanged = kept < 0 ? 0 : splices.size();
    int added = splices.stream().mapToInt(each -> each.lines().size()).sum();
    int removed = splices.stream().mapToInt(each -> each.to() - each.from()).sum();
    draft.log(new LogLine(operation, name, line, added - unchanged, removed - unchanged, ""));
    lines.splice(splices);
  }

  /** The index of the first line that instructions see. */
  int from() {
    return from;
  }

  /** The index of the first line below those that instructions see. */
  int to() {
    return Math.max(from, lines.size() - hiddenAtEnd);
  }

  /** Hides a line, and all above it or else all below it. */
  void confine(boolean isAfter, int line) {
    from = isAfter ? line + 1 : from;
    hiddenAtEnd = isAfter ? hiddenAtEnd : lines.size() - line;
  }

  /** Whether an AFTER came before, so that the author has already chosen among equal lines. */
  boolean isConfined() {
    return from > 0;
  }

  /** The part that instructions see, for messages. */
  String describe() {
    if (hiddenAtEnd == 0) {
      return isConfined() ? name + " below line " + from : name;
    }
    return name + (isConfined() ? " between lines " + from + " and " : " above line ") + (to() + 1);
  }

  /** Counts added characters, to stop a file that multiplies before it fills the memory. */
  void grow(long characters, Location at) {
    growth += characters;
    if (growth > Limits.FILE_BYTES) {
      throw Limits.tooLarge("the edited " + name, Limits.FILE_BYTES).inFile(name).at(at);
    }
  }

  void warn(Location at, String message) {
    draft.warn(new Warning(at, message));
  }

  void warnAmbiguous(String operation, Location at, int first, int second) {
    String what = operation + " is ambiguous: ";
    String places = name + ":" + (first + 1) + ", and there is another at line " + (second + 1);
    String hint =
        "Choose one with an AFTER line above it, such as the function's first, or write ALL.";
    String warning =
        "it edits its first match, " + places + "; choose one with AFTER, or write ALL";
    Problem problem = Problem.ambiguous(name, what + "it has a match at " + places);
    draft.ambiguous(problem.at(at).hint(hint), new Warning(at, what + warning));
  }
}
