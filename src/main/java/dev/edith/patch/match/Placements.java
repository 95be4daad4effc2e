package dev.edith.patch.match;

import dev.edith.change.LogLine;
import dev.edith.patch.Hunk;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The hunks of one file, each at its place in the file as it was, with no two changing one line.
 */
final class Placements {
  private record Planned(Splice splice, int hunk) {}

  private final String file;
  private final List<Planned> planned = new ArrayList<>();

  /** Bit 2n + 1 stands for line n, and bit 2n for the gap above it. */
  private final BitSet removed = new BitSet();

  private final BitSet inserted = new BitSet();
  private int hunks;

  Placements(String file) {
    this.file = file;
  }

  /** Whether the hunk, at this line, would leave alone all that the others change. */
  boolean isFree(Hunk hunk, int start) {
    for (Splice change : hunk.changes()) {
      int from = 2 * (start + change.from());
      int to = 2 * (start + change.to());
      if (from == to && removed.get(from)) {
        return false;
      }
      for (int bit = from + 1; bit < to; bit++) {
        if (removed.get(bit) || inserted.get(bit)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Plans the hunk at a line index, and says so for the log. */
  LogLine add(Hunk hunk, int start, String note) {
    int first = start + hunk.leadingContext() + 1;
    if (!isFree(hunk, start)) {
      throw new Problem(
              Problem.Kind.AMBIGUOUS, "this hunk and another both change " + file + ":" + first)
          .at(hunk.at())
          .inFile(file)
          .candidates(List.of(first))
          .hint("Join them into one hunk, or give each the context that tells them apart.");
    }
    for (Splice change : hunk.changes()) {
      Splice splice = new Splice(start + change.from(), start + change.to(), change.lines());
      planned.add(new Planned(splice, hunks));
      if (splice.from() == splice.to()) {
        inserted.set(2 * splice.from());
      } else {
        removed.set(2 * splice.from() + 1, 2 * splice.to());
      }
    }
    hunks++;
    return hunk.changes().isEmpty()
        ? new LogLine("update", file, start + 1, 0, 0, "no change")
        : new LogLine("update", file, first, hunk.added(), hunk.removed(), note);
  }

  /** Makes all changes in one pass. Insertions at one place keep the order of their hunks. */
  void applyTo(Lines lines, BiConsumer<Integer, Integer> added) {
    planned.sort(
        Comparator.<Planned>comparingInt(it -> it.splice().from())
            .thenComparingInt(it -> it.splice().to()));
    lines.splice(planned.stream().map(Planned::splice).toList());
    int growth = 0;
    for (Planned next : planned) {
      Splice splice = next.splice();
      for (int i = 0; i < splice.lines().size(); i++) {
        added.accept(next.hunk(), splice.from() + growth + i);
      }
      growth += splice.lines().size() - (splice.to() - splice.from());
    }
  }
}
