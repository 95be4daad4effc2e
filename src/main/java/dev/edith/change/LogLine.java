package dev.edith.change;

import dev.edith.text.Encoding;
import org.eclipse.jgit.diff.Edit;
import org.jspecify.annotations.Nullable;

/**
 * What one operation did.
 *
 * @param line where in the file, from 1; 0 for the file as a whole
 * @param note why it was skipped or how loosely it matched; usually empty
 */
public record LogLine(
    String operation, String file, int line, int added, int removed, String note) {
  /** The line for an instruction that changes a whole file. */
  public static LogLine of(String operation, FileChange change) {
    int added = 0;
    int removed = 0;
    for (Edit edit : Diffs.edits(text(change.before()), text(change.after()))) {
      added += edit.getLengthB();
      removed += edit.getLengthA();
    }
    String note = change.before() == null ? "created" : change.after() == null ? "deleted" : "";
    return new LogLine(operation, change.path().toString(), 0, added, removed, note);
  }

  private static byte[] text(@Nullable Entry entry) {
    return entry == null || Encoding.isBinary(entry.bytes()) ? new byte[0] : entry.bytes();
  }

  @Override
  public String toString() {
    String place = line > 0 ? file + ":" + line : file;
    String counts = " (+" + added + "/-" + removed + ")";
    return operation + " " + place + counts + (note.isEmpty() ? "" : " " + note);
  }
}
