package dev.edith.change;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.EditList;
import org.eclipse.jgit.diff.HashedSequence;
import org.eclipse.jgit.diff.HashedSequenceComparator;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.LowLevelDiffAlgorithm;
import org.eclipse.jgit.diff.Sequence;
import org.jspecify.annotations.Nullable;

/**
 * JGit's histogram diff, in time that is about linear. That alone takes the product of the lines
 * and the edits, so a large region is cut first: at the lines that each side has once, and where
 * those are too far apart, into halves. The result is always right, but may not be the shortest.
 */
final class BoundedDiff extends LowLevelDiffAlgorithm {
  private static final int PIECE_LINES = 1000;
  private static final int REPEATED = -1;

  /** The places of a line that each side has once, and a chain of such lines below it. */
  private record Twin(int a, int b, @Nullable Twin next) {}

  @Override
  public <S extends Sequence> void diffNonCommon(
      EditList edits,
      HashedSequenceComparator<S> lines,
      HashedSequence<S> a,
      HashedSequence<S> b,
      Edit region) {
    Sides<S> sides = new Sides<>(edits, lines, a, b);
    int fromA = region.getBeginA();
    int fromB = region.getBeginB();
    for (Twin twin = isSmall(region) ? null : sides.chain(region); twin != null; twin = twin.next) {
      sides.diff(new Edit(fromA, twin.a, fromB, twin.b));
      fromA = twin.a + 1;
      fromB = twin.b + 1;
    }
    sides.diff(new Edit(fromA, region.getEndA(), fromB, region.getEndB()));
  }

  private static boolean isSmall(Edit region) {
    return region.getLengthA() + region.getLengthB() <= PIECE_LINES;
  }

  private record Sides<S extends Sequence>(
      EditList edits, HashedSequenceComparator<S> lines, HashedSequence<S> a, HashedSequence<S> b) {
    void diff(Edit gap) {
      Edit region = lines.reduceCommonStartEnd(a, b, gap);
      if (region.getType() != Edit.Type.REPLACE) {
        append(region);
      } else if (isSmall(region)) {
        EditList own = new EditList();
        new HistogramDiff().diffNonCommon(own, lines, a, b, region);
        own.forEach(this::append);
      } else {
        int middleA = region.getBeginA() + region.getLengthA() / 2;
        int middleB = region.getBeginB() + region.getLengthB() / 2;
        diff(new Edit(region.getBeginA(), middleA, region.getBeginB(), middleB));
        diff(new Edit(middleA, region.getEndA(), middleB, region.getEndB()));
      }
    }

    /** Joins an edit to the one before it, where only a cut stands between them. */
    void append(Edit edit) {
      if (!edits.isEmpty() && edits.get(edits.size() - 1).getEndA() == edit.getBeginA()) {
        Edit last = edits.remove(edits.size() - 1);
        edits.add(new Edit(last.getBeginA(), edit.getEndA(), last.getBeginB(), edit.getEndB()));
      } else if (!edit.isEmpty()) {
        edits.add(edit);
      }
    }

    /** A longest chain of twins in one order, by patience sorting from the bottom up. */
    @Nullable Twin chain(Edit region) {
      Map<Integer, Integer> inA = onlyPlaces(a, region.getBeginA(), region.getEndA());
      Map<Integer, Integer> inB = onlyPlaces(b, region.getBeginB(), region.getEndB());
      Twin[] byLength = new Twin[region.getLengthA() + 1];
      int[] negatedHeads = new int[region.getLengthA()];
      int longest = 0;
      for (int line = region.getEndA() - 1; line >= region.getBeginA(); line--) {
        int hash = lines.hash(a, line);
        int twin =
            inA.getOrDefault(hash, REPEATED) == line ? inB.getOrDefault(hash, REPEATED) : REPEATED;
        if (twin != REPEATED && lines.equals(a, line, b, twin)) {
          int below = -Arrays.binarySearch(negatedHeads, 0, longest, -twin) - 1;
          negatedHeads[below] = -twin;
          byLength[below + 1] = new Twin(line, twin, byLength[below]);
          longest = Math.max(longest, below + 1);
        }
      }
      return byLength[longest];
    }

    Map<Integer, Integer> onlyPlaces(HashedSequence<S> side, int from, int to) {
      Map<Integer, Integer> places = new HashMap<>();
      for (int line = from; line < to; line++) {
        places.merge(lines.hash(side, line), line, (first, second) -> REPEATED);
      }
      return places;
    }
  }
}
