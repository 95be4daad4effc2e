package dev.edith.change;

import dev.edith.text.Encoding;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.apache.commons.io.function.Uncheck;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.diff.EditList;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;
import org.eclipse.jgit.util.QuotedString;
import org.jspecify.annotations.Nullable;

/** Shows the changes of a draft as {@code git diff} would. */
public final class Diffs {
  private Diffs() {}

  /** The diff as it is, with bytes that are not UTF-8 escaped as in {@link Utf8}. */
  public static String unified(List<FileChange> changes) {
    StringBuilder out = new StringBuilder();
    for (FileChange change : changes) {
      byType(change).forEach(each -> append(out, each));
    }
    return out.toString();
  }

  /** A diff says a change between a file and a link as a deletion and a creation. */
  public static List<FileChange> byType(FileChange change) {
    Entry before = change.before();
    Entry after = change.after();
    return before != null && after != null && before.getClass() != after.getClass()
        ? List.of(
            new FileChange(change.path(), before, null), new FileChange(change.path(), null, after))
        : List.of(change);
  }

  /** The line {@code diff --git}, and those about modes. */
  public static String header(FileChange change) {
    Entry before = change.before();
    Entry after = change.after();
    String names = "diff --git " + name("a/", change) + " " + name("b/", change) + "\n";
    if (before == null || after == null) {
      return names + mode("deleted file mode ", before) + mode("new file mode ", after);
    }
    return before.gitMode() == after.gitMode()
        ? names
        : names + mode("old mode ", before) + mode("new mode ", after);
  }

  /** The ranges of lines that differ, endings included. */
  public static EditList edits(byte[] before, byte[] after) {
    return edits(new RawText(before), new RawText(after));
  }

  /** Likewise, where endings do not count. */
  public static EditList edits(List<String> before, List<String> after) {
    return edits(terminated(before), terminated(after));
  }

  private static EditList edits(RawText before, RawText after) {
    return new BoundedDiff().diff(RawTextComparator.DEFAULT, before, after);
  }

  private static String name(String prefix, FileChange change) {
    return QuotedString.GIT_PATH_MINIMAL.quote(prefix + change.path());
  }

  private static void append(StringBuilder out, FileChange change) {
    Entry before = change.before();
    Entry after = change.after();
    out.append(header(change));
    RawText old = new RawText(before == null ? new byte[0] : before.bytes());
    RawText now = new RawText(after == null ? new byte[0] : after.bytes());
    EditList edits = edits(old, now);
    if (edits.isEmpty()) {
      return;
    }
    String from = before == null ? "/dev/null" : name("a/", change);
    String to = after == null ? "/dev/null" : name("b/", change);
    if (Encoding.isBinary(old.getRawContent()) || Encoding.isBinary(now.getRawContent())) {
      out.append("Binary files ").append(from).append(" and ").append(to).append(" differ\n");
    } else {
      out.append("--- ").append(from).append("\n+++ ").append(to).append('\n');
      out.append(hunks(edits, old, now));
    }
  }

  private static byte[] terminated(List<String> lines) {
    return Utf8.encode(lines.isEmpty() ? "" : String.join("\n", lines) + "\n");
  }

  private static String mode(String label, @Nullable Entry entry) {
    return entry == null ? "" : label + Integer.toOctalString(entry.gitMode()) + "\n";
  }

  private static String hunks(EditList edits, RawText before, RawText after) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Uncheck.run(() -> new DiffFormatter(out).format(edits, before, after));
    return Utf8.decode(out.toByteArray());
  }
}
