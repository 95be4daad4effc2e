package dev.edith.patch.writer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.patch.unified.BlobIds;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import org.eclipse.jgit.util.io.BinaryHunkOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a diff in Git's style. So that it survives inside a scenario, what would hold a CR, a NUL
 * or bytes that are not UTF-8 becomes a binary patch.
 */
public final class UnifiedWriter {
  private static final String NO_BLOB = "0".repeat(40);

  public static String write(List<FileChange> changes) {
    RoundTrip out = new RoundTrip("", "");
    for (FileChange change : Diffs.byType(changes)) {
      String text = Diffs.unified(List.of(change));
      boolean plain =
          text.indexOf('\r') < 0 && text.indexOf('\0') < 0 && Utf8.nextEscape(text, 0) < 0;
      if (!(plain && out.offer(text, change)) && !out.offer(binary(change), change)) {
        throw RoundTrip.unsayable("a diff", change, "this change").hint("");
      }
    }
    return out.operations();
  }

  private static String binary(FileChange change) {
    Entry before = change.before();
    Entry after = change.after();
    byte[] bytes = after == null ? new byte[0] : after.bytes();
    ByteArrayOutputStream literal = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(new BinaryHunkOutputStream(literal))) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String index = "index " + id(before) + ".." + id(after);
    if (before != null && after != null && before.gitMode() == after.gitMode()) {
      index += " " + Integer.toOctalString(after.gitMode());
    }
    String head = Diffs.header(change) + index + "\nGIT binary patch\nliteral " + bytes.length;
    return head + "\n" + literal.toString(US_ASCII) + "\n";
  }

  private static String id(@Nullable Entry entry) {
    return entry == null ? NO_BLOB : BlobIds.sha1(entry.bytes());
  }
}
