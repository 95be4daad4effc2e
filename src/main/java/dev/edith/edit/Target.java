package dev.edith.edit;

import dev.edith.change.Draft;
import dev.edith.change.LogLine;
import dev.edith.change.TreePath;
import dev.edith.text.Limits;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Warning;

/** The file that a section is editing, and the part of it that its instructions still see. */
final class Target {
  private final Draft draft;
  private final String name;
  private final Lines lines;
  private int from;
  private long growth;

  Target(Draft draft, TreePath path) {
    this.draft = draft;
    this.name = path.toString();
    this.lines = draft.text(path);
  }

  String name() {
    return name;
  }

  Lines lines() {
    return lines;
  }

  /** The index of the first line that instructions see. */
  int from() {
    return from;
  }

  void confineBelow(int index) {
    from = index + 1;
  }

  /** Whether an AFTER came before, so that the author has already chosen among equal lines. */
  boolean isConfined() {
    return from > 0;
  }

  /** The part that instructions see, for messages. */
  String describe() {
    return isConfined() ? name + " below line " + from : name;
  }

  /** Counts added characters, to stop a file that multiplies before it fills the memory. */
  void grow(long characters, Location at) {
    growth += characters;
    if (growth > Limits.FILE_BYTES) {
      throw Limits.tooLarge("the edited " + name, Limits.FILE_BYTES).inFile(name).at(at);
    }
  }

  void log(String operation, int index, int added, int removed) {
    draft.log(new LogLine(operation, name, index + 1, added, removed, ""));
  }

  void warn(Location at, String message) {
    draft.warn(new Warning(at, message));
  }

  void warnAmbiguous(String operation, Location at, int first, int second) {
    warn(
        at,
        operation
            + " is ambiguous: it edits its first match, "
            + (name + ":" + (first + 1))
            + (", and there is another at line " + (second + 1))
            + "; choose one with AFTER, or write ALL");
  }
}
