package dev.edith.runner.warm;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.diff.Edit;
import org.jspecify.annotations.Nullable;

/** Which tests reached a mutant's lines in the survey. */
final class Reach {
  /** How far a line without code of its own looks for the statement that it belongs to. */
  private static final int NEARBY_LINES = 3;

  /** How far from a changed condition the first line of its branch is sought. */
  private static final int BRANCH_LINES = 5;

  private static final BitSet NONE = new BitSet();

  /** The first changed line of each edit, by which earlier killers are remembered. */
  final List<String> places = new ArrayList<>();

  /** The tests that run a changed line. */
  final BitSet covering = new BitSet();

  /** Those, and the tests that run the code around a changed line that cannot be measured. */
  final BitSet near = new BitSet();

  /** The tests that run any line of a changed file. */
  final BitSet inFile = new BitSet();

  /** The tests of each measurable line in and around the changed ones, by PATH:LINE. */
  private final Map<String, BitSet> around = new HashMap<>();

  private boolean runsOutsideTests;
  private boolean measured;

  Reach(Survey survey, List<FileChange> changes) {
    measured = !survey.isPartial();
    for (FileChange change : changes) {
      if (change.before() instanceof Entry.File before
          && change.after() instanceof Entry.File after) {
        Survey.FileCoverage file = survey.file(change.path().toString());
        file.testsByLine.values().forEach(inFile::or);
        for (Edit edit : Diffs.edits(before.bytes(), after.bytes())) {
          places.add(change.path() + ":" + edit.getBeginA());
          add(file, edit.getBeginA() + 1, edit.getEndA() + 1);
          file.executable.stream()
              .filter(
                  n -> n > edit.getBeginA() - BRANCH_LINES && n <= edit.getEndA() + BRANCH_LINES)
              .forEach(
                  n -> around.put(change.path() + ":" + n, file.testsByLine.getOrDefault(n, NONE)));
        }
      } else {
        measured = false;
      }
    }
  }

  /** Whether any changed line ran; null where that is unknown. */
  @Nullable Boolean covered() {
    if (runsOutsideTests || !covering.isEmpty()) {
      return true;
    }
    return (measured && !places.isEmpty()) ? false : null;
  }

  /** Whether these lines, each as PATH:LINE, are the test's path past the mutant in the survey. */
  boolean isPathOf(int test, Set<String> lines) {
    return around.entrySet().stream()
        .allMatch(line -> line.getValue().get(test) == lines.contains(line.getKey()));
  }

  private void add(Survey.FileCoverage file, int first, int end) {
    runsOutsideTests |= !file.outsideTests.get(first, end).isEmpty();
    for (int line = first; line < end; line++) {
      addTests(file, line, covering);
    }
    near.or(covering);
    if (file.executable.get(first, end).isEmpty()) {
      measured &= !file.loaded && !file.executable.isEmpty();
      int above = file.executable.previousSetBit(first - 1);
      int below = file.executable.nextSetBit(end);
      if (first - above <= NEARBY_LINES) {
        addTests(file, above, near);
      }
      if (below - end < NEARBY_LINES) {
        addTests(file, below, near);
      }
    }
  }

  private static void addTests(Survey.FileCoverage file, int line, BitSet to) {
    BitSet tests = file.testsByLine.get(line);
    if (tests != null) {
      to.or(tests);
    }
  }
}
