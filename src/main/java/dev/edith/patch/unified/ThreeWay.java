package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.change.LogLine;
import dev.edith.change.Merges;
import dev.edith.patch.Destination;
import dev.edith.patch.Tally;
import dev.edith.text.Encoding;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Merges the change that a diff makes to its own old blob into the file as it is now. */
final class ThreeWay {
  private ThreeWay() {}

  /** The merged content; null if there is nothing to merge, or no old blob to start from. */
  static byte @Nullable [] merge(
      Draft draft, Tally tally, FileDiff file, String name, byte[] ours, Destination destination) {
    boolean differs = !BlobIds.names(file.oldId(), ours) && Encoding.isText(ours);
    byte[] base = differs ? destination.blob(file.oldId()) : null;
    if (base == null || !Encoding.isText(base)) {
      return null;
    }
    Tally onBase = new Tally();
    byte[] theirs = new TextUpdate(draft, onBase, file, name, base, true).apply(false);
    if (!onBase.problems().isEmpty()) {
      return null;
    }
    if (BlobIds.names(file.newId(), theirs)) {
      destination.remember(file.newId(), theirs);
    }
    // A checkout may have converted the line ends.
    boolean converted = hasCrlf(ours) && !hasCrlf(base) && !hasCrlf(theirs);
    byte[] merged =
        Merges.merge(converted ? toCrlf(base) : base, ours, converted ? toCrlf(theirs) : theirs);
    if (merged == null) {
      throw new Problem(Problem.Kind.NO_MATCH, "the diff conflicts with a later change to " + name)
          .inFile(name)
          .hint(
              "Make the diff again from the file as it is now, or resolve the conflict with git apply --3way.");
    }
    if (Arrays.equals(merged, ours)) {
      tally.present(file.at(), name, 0);
      return ours;
    }
    int added = file.hunks().stream().mapToInt(text -> text.hunk().added()).sum();
    int removed = file.hunks().stream().mapToInt(text -> text.hunk().removed()).sum();
    tally.fits();
    draft.log(new LogLine("update", name, 0, added, removed, "merged three ways"));
    return merged;
  }

  private static boolean hasCrlf(byte[] bytes) {
    return Utf8.decode(bytes).contains("\r\n");
  }

  private static byte[] toCrlf(byte[] bytes) {
    return Utf8.encode(Utf8.decode(bytes).replace("\n", "\r\n"));
  }
}
