package dev.edith.change;

import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.function.Uncheck;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.diff.EditList;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;
import org.eclipse.jgit.merge.MergeAlgorithm;
import org.eclipse.jgit.merge.MergeFormatter;
import org.eclipse.jgit.merge.MergeResult;
import org.eclipse.jgit.util.QuotedString;
import org.jspecify.annotations.Nullable;

/** Compares and merges contents, and shows the changes of a draft as {@code git diff} would. */
public final class Diffs {
  /** The diff as it is, with bytes that are not UTF-8 escaped as in {@link Utf8}. */
  public static String unified(List<FileChange> changes) {
    StringBuilder out = new StringBuilder();
    byType(changes).forEach(change -> append(out, change));
    return out.toString();
  }

  /** A diff says a change between a file and a link as a deletion and a creation. */
  public static List<FileChange> byType(List<FileChange> changes) {
    List<FileChange> split = new ArrayList<>();
    for (FileChange change : changes) {
      Entry before = change.before();
      Entry after = change.after();
      if (before != null && after != null && before.getClass() != after.getClass()) {
        split.add(new FileChange(change.path(), before, null));
        before = null;
      }
      split.add(new FileChange(change.path(), before, after));
    }
    return split;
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
    return new BoundedDiff()
        .diff(RawTextComparator.DEFAULT, new RawText(before), new RawText(after));
  }

  /** Likewise, where endings do not count. */
  public static EditList edits(List<String> before, List<String> after) {
    return edits(Utf8.encode(Lines.terminated(before)), Utf8.encode(Lines.terminated(after)));
  }

  /** The least changes that turn some lines into others. */
  public static List<Splice> splices(List<String> before, List<String> after) {
    return edits(before, after).stream()
        .map(
            it ->
                new Splice(
                    it.getBeginA(), it.getEndA(), after.subList(it.getBeginB(), it.getEndB())))
        .toList();
  }

  private static String name(String prefix, FileChange change) {
    return QuotedString.GIT_PATH_MINIMAL.quote(prefix + change.path());
  }

  private static void append(StringBuilder out, FileChange change) {
    Entry before = change.before();
    Entry after = change.after();
    out.append(header(change));
    byte[] old = before == null ? new byte[0] : before.bytes();
    byte[] now = after == null ? new byte[0] : after.bytes();
    EditList edits = edits(old, now);
    if (edits.isEmpty()) {
      return;
    }
    String from = before == null ? "/dev/null" : name("a/", change);
    String to = after == null ? "/dev/null" : name("b/", change);
    if (Encoding.isBinary(old) || Encoding.isBinary(now)) {
      out.append("Binary files ").append(from).append(" and ").append(to).append(" differ\n");
    } else {
      out.append("--- ").append(from).append("\n+++ ").append(to).append('\n');
      ByteArrayOutputStream hunks = new ByteArrayOutputStream();
      Uncheck.run(() -> new DiffFormatter(hunks).format(edits, new RawText(old), new RawText(now)));
      out.append(Utf8.decode(hunks.toByteArray()));
    }
  }

  private static String mode(String label, @Nullable Entry entry) {
    return entry == null ? "" : label + Integer.toOctalString(entry.gitMode()) + "\n";
  }

  /** The three-way merge: what both sides have made of the base, or null if they conflict. */
  public static byte @Nullable [] merge(byte[] base, byte[] ours, byte[] theirs) {
    if (Arrays.equals(base, ours) || Arrays.equals(theirs, ours)) {
      return theirs;
    } else if (Arrays.equals(base, theirs)) {
      return ours;
    } else if (Encoding.isBinary(base) || Encoding.isBinary(ours) || Encoding.isBinary(theirs)) {
      return null;
    }
    MergeResult<RawText> result =
        new MergeAlgorithm()
            .merge(
                RawTextComparator.DEFAULT,
                new RawText(base),
                new RawText(ours),
                new RawText(theirs));
    if (result.containsConflicts()) {
      return null;
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<String> names = List.of("", "", "");
    Uncheck.run(() -> new MergeFormatter().formatMerge(out, result, names, StandardCharsets.UTF_8));
    return out.toByteArray();
  }
}
