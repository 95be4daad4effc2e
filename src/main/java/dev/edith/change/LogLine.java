package dev.edith.change;

/**
 * What one operation did.
 *
 * @param line where in the file, from 1; 0 for the file as a whole
 * @param note why it was skipped or how loosely it matched; usually empty
 */
public record LogLine(
    String operation, String file, int line, int added, int removed, String note) {
  @Override
  public String toString() {
    String place = line > 0 ? file + ":" + line : file;
    String counts = " (+" + added + "/-" + removed + ")";
    return operation + " " + place + counts + (note.isEmpty() ? "" : " " + note);
  }
}
