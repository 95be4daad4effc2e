package dev.edith.change;

import dev.edith.text.Encoding;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.function.Uncheck;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;
import org.eclipse.jgit.merge.MergeAlgorithm;
import org.eclipse.jgit.merge.MergeFormatter;
import org.eclipse.jgit.merge.MergeResult;
import org.jspecify.annotations.Nullable;

/** The three-way merge of a file's content. */
public final class Merges {
  private Merges() {}

  /** What both sides have made of the base, or null if they conflict. */
  public static byte @Nullable [] merge(byte[] base, byte[] ours, byte[] theirs) {
    if (Arrays.equals(base, ours) || Arrays.equals(theirs, ours)) {
      return theirs;
    }
    if (Arrays.equals(base, theirs)) {
      return ours;
    }
    if (Encoding.isBinary(base) || Encoding.isBinary(ours) || Encoding.isBinary(theirs)) {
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
