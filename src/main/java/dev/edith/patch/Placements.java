package dev.edith.patch;

import dev.edith.change.LogLine;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The hunks of one file, each at its place in the file as it was, with no two changing one line.
 */
public final class Placements {
  /** A change that was made: the n-th hunk's k-th, whose new lines start at {@code line}. */
  public record Made(int hunk, int change, int line) {}

  private record Planned(Splice splice, int hunk, int change) implements Comparable<Planned> {
    @Override
    public int compareTo(Planned other) {
      int order = Integer.compare(splice.from(), other.splice.from());
      return order != 0 ? order : Integer.compare(splice.to(), other.splice.to());
    }
  }

  private final String file;
  private final List<Planned> planned = new ArrayList<>();

  /** Bit 2n + 1 stands for line n, and bit 2n for the gap above it. */
  private final BitSet removed = new BitSet();

  private final BitSet inserted = new BitSet();
  private int hunks;

  public Placements(String file) {
    this.file = file;
  }

  /** Whether the hunk, at this line, would leave alone all that the others change. */
  public boolean isFree(Hunk hunk, int start) {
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
  public LogLine add(Hunk hunk, int start, String note) {
    int first = start + hunk.leadingContext() + 1;
    if (!isFree(hunk, start)) {
      throw new Problem(
              Problem.Kind.AMBIGUOUS, "this hunk and another both change " + file + ":" + first)
          .at(hunk.at())
          .inFile(file)
          .candidates(List.of(first))
          .hint("Join them into one hunk, or give each the context that tells them apart.");
    }
    for (int k = 0; k < hunk.changes().size(); k++) {
      Splice change = hunk.changes().get(k);
      Splice splice = new Splice(start + change.from(), start + change.to(), change.lines());
      planned.add(new Planned(splice, hunks, k));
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
  public List<Made> applyTo(Lines lines) {
    planned.sort(null);
    List<Splice> splices = new ArrayList<>();
    List<Made> made = new ArrayList<>();
    int growth = 0;
    for (Planned next : planned) {
      Splice splice = next.splice();
      splices.add(splice);
      made.add(new Made(next.hunk(), next.change(), splice.from() + growth));
      growth += splice.lines().size() - (splice.to() - splice.from());
    }
    lines.splice(splices);
    return made;
  }
}
