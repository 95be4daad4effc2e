package dev.edith.git.commit;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.LogLine;
import dev.edith.text.Encoding;
import org.eclipse.jgit.diff.Edit;
import org.jspecify.annotations.Nullable;

/** Log lines for the instructions that change whole files. */
public final class LogLines {
  private LogLines() {}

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
}
