package dev.edith.change;

import dev.edith.text.Encoding;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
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
      Entry before = change.before();
      Entry after = change.after();
      if (before != null && after != null && before.getClass() != after.getClass()) {
        append(out, change.path(), before, null);
        append(out, change.path(), null, after);
      } else {
        append(out, change.path(), before, after);
      }
    }
    return out.toString();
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

  private static void append(
      StringBuilder out, TreePath path, @Nullable Entry before, @Nullable Entry after) {
    String a = QuotedString.GIT_PATH_MINIMAL.quote("a/" + path);
    String b = QuotedString.GIT_PATH_MINIMAL.quote("b/" + path);
    out.append("diff --git ").append(a).append(' ').append(b).append('\n');
    if (before == null || after == null) {
      appendMode(out, "deleted file mode ", before);
      appendMode(out, "new file mode ", after);
    } else if (before.gitMode() != after.gitMode()) {
      appendMode(out, "old mode ", before);
      appendMode(out, "new mode ", after);
    }
    RawText old = new RawText(before == null ? new byte[0] : before.bytes());
    RawText now = new RawText(after == null ? new byte[0] : after.bytes());
    EditList edits = edits(old, now);
    if (edits.isEmpty()) {
      return;
    }
    String from = before == null ? "/dev/null" : a;
    String to = after == null ? "/dev/null" : b;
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

  private static void appendMode(StringBuilder out, String label, @Nullable Entry entry) {
    if (entry != null) {
      out.append(label).append(Integer.toOctalString(entry.gitMode())).append('\n');
    }
  }

  private static String hunks(EditList edits, RawText before, RawText after) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (DiffFormatter formatter = new DiffFormatter(out)) {
      formatter.format(edits, before, after);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Utf8.decode(out.toByteArray());
  }
}
