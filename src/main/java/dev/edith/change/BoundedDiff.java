package dev.edith.change;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.EditList;
import org.eclipse.jgit.diff.HashedSequence;
import org.eclipse.jgit.diff.HashedSequenceComparator;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.LowLevelDiffAlgorithm;
import org.eclipse.jgit.diff.Sequence;

/**
 * JGit's histogram diff, in time that is about linear. That alone takes the product of the lines
 * and the edits, so a large region is cut first: at the lines that each side has once, and where
 * those are too far apart, into equal pieces. The result is always right, but may not be the
 * shortest.
 */
final class BoundedDiff extends LowLevelDiffAlgorithm {
  private static final int PIECE_LINES = 1000;
  private static final int REPEATED = -1;

  @Override
  public <S extends Sequence> void diffNonCommon(
      EditList edits,
      HashedSequenceComparator<S> lines,
      HashedSequence<S> a,
      HashedSequence<S> b,
      Edit region) {
    List<Edit> found = new ArrayList<>();
    for (Edit gap : size(region) <= PIECE_LINES ? List.of(region) : gaps(lines, a, b, region)) {
      for (Edit piece : pieces(lines.reduceCommonStartEnd(a, b, gap))) {
        EditList own = new EditList();
        if (lines.reduceCommonStartEnd(a, b, piece).getType() == Edit.Type.REPLACE) {
          new HistogramDiff().diffNonCommon(own, lines, a, b, piece);
        } else if (!piece.isEmpty()) {
          own.add(piece);
        }
        found.addAll(own);
      }
    }
    found.forEach(edit -> append(edits, edit));
  }

  /** The stretches between the longest chain of lines that each side has once, in one order. */
  private static <S extends Sequence> List<Edit> gaps(
      HashedSequenceComparator<S> lines, HashedSequence<S> a, HashedSequence<S> b, Edit region) {
    Map<Integer, Integer> inA = onlyPlaces(lines, a, region.getBeginA(), region.getEndA());
    Map<Integer, Integer> inB = onlyPlaces(lines, b, region.getBeginB(), region.getEndB());
    int[] twins = new int[a.size()];
    Arrays.fill(twins, REPEATED);
    inA.forEach(
        (hash, line) -> {
          int twin = inB.getOrDefault(hash, REPEATED);
          if (line != REPEATED && twin != REPEATED && lines.equals(a, line, b, twin)) {
            twins[line] = twin;
          }
        });
    List<Edit> gaps = new ArrayList<>();
    int fromA = region.getBeginA();
    int fromB = region.getBeginB();
    for (int line : longestRising(twins)) {
      if (line > fromA || twins[line] > fromB) {
        gaps.add(new Edit(fromA, line, fromB, twins[line]));
      }
      fromA = line + 1;
      fromB = twins[line] + 1;
    }
    gaps.add(new Edit(fromA, region.getEndA(), fromB, region.getEndB()));
    return gaps;
  }

  private static <S extends Sequence> Map<Integer, Integer> onlyPlaces(
      HashedSequenceComparator<S> lines, HashedSequence<S> side, int from, int to) {
    Map<Integer, Integer> places = new HashMap<>();
    for (int line = from; line < to; line++) {
      places.merge(lines.hash(side, line), line, (first, second) -> REPEATED);
    }
    return places;
  }

  /** The indexes of a longest rising run among the values, which are distinct or REPEATED. */
  private static Deque<Integer> longestRising(int[] values) {
    int[] lastValue = new int[values.length];
    int[] lastIndex = new int[values.length];
    int[] previous = new int[values.length];
    int length = 0;
    for (int i = 0; i < values.length; i++) {
      if (values[i] != REPEATED) {
        int place = -Arrays.binarySearch(lastValue, 0, length, values[i]) - 1;
        lastValue[place] = values[i];
        lastIndex[place] = i;
        previous[i] = place == 0 ? -1 : lastIndex[place - 1];
        length = Math.max(length, place + 1);
      }
    }
    Deque<Integer> run = new ArrayDeque<>();
    for (int i = length == 0 ? -1 : lastIndex[length - 1]; i >= 0; i = previous[i]) {
      run.push(i);
    }
    return run;
  }

  private static List<Edit> pieces(Edit gap) {
    int count = size(gap) / PIECE_LINES + 1;
    List<Edit> pieces = new ArrayList<>();
    for (long i = 0; i < count; i++) {
      pieces.add(
          new Edit(
              gap.getBeginA() + (int) (gap.getLengthA() * i / count),
              gap.getBeginA() + (int) (gap.getLengthA() * (i + 1) / count),
              gap.getBeginB() + (int) (gap.getLengthB() * i / count),
              gap.getBeginB() + (int) (gap.getLengthB() * (i + 1) / count)));
    }
    return pieces;
  }

  /** Joins an edit to the one before it, where only a cut stands between them. */
  private static void append(EditList edits, Edit edit) {
    Edit last = edits.isEmpty() ? null : edits.get(edits.size() - 1);
    if (last != null && last.getEndA() == edit.getBeginA()) {
      edits.set(
          edits.size() - 1,
          new Edit(last.getBeginA(), edit.getEndA(), last.getBeginB(), edit.getEndB()));
    } else {
      edits.add(edit);
    }
  }

  private static int size(Edit region) {
    return region.getLengthA() + region.getLengthB();
  }
}
