package dev.edith.runner.child;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.runner.CoveringTests;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.eclipse.jgit.diff.Edit;

/** The lines that each test ran in a coverage run. */
final class LineCoverageMap {
  /** How far a line without code of its own looks for the statement that it belongs to. */
  private static final int NEARBY_LINES = 3;

  private static final class FileCoverage {
    final Map<Integer, BitSet> testsByLine = new HashMap<>();
    final BitSet outsideTests = new BitSet();
    final BitSet executable = new BitSet();
    boolean loaded;

    void addTests(int line, BitSet to) {
      to.or(testsByLine.getOrDefault(line, new BitSet()));
    }
  }

  private final Map<String, FileCoverage> files = new ConcurrentHashMap<>();
  private boolean partial;

  /** Takes a {@code test} event. */
  void add(int test, Message event) throws IOException {
    event
        .lines("lines")
        .forEach(
            (path, lines) -> {
              FileCoverage file = file(path);
              for (int line : lines) {
                file.testsByLine.computeIfAbsent(line, unused -> new BitSet()).set(test);
                file.executable.set(line);
                file.loaded = true;
              }
            });
  }

  /** Takes the {@code done} event. */
  void finish(Message done) throws IOException {
    done.lines("lines").forEach((path, lines) -> lines.forEach(file(path).outsideTests::set));
    done.lines("executable").forEach((path, lines) -> lines.forEach(file(path).executable::set));
    done.list("loaded", String.class).forEach(path -> file(path).loaded = true);
    files.values().forEach(file -> file.executable.or(file.outsideTests));
    partial = done.flag("partial");
  }

  CoveringTests of(List<FileChange> changes) {
    BitSet reaching = new BitSet();
    BitSet near = new BitSet();
    BitSet inFile = new BitSet();
    boolean outsideTests = false;
    boolean measured = !partial;
    for (FileChange change : changes) {
      if (!(change.before() instanceof Entry.File before
          && change.after() instanceof Entry.File after)) {
        measured = false;
        continue;
      }
      FileCoverage file = file(change.path().toString());
      file.testsByLine.values().forEach(inFile::or);
      List<Edit> edits = Diffs.edits(before.bytes(), after.bytes());
      measured &= !edits.isEmpty();
      for (Edit edit : edits) {
        int first = edit.getBeginA() + 1;
        int end = edit.getEndA() + 1;
        outsideTests |= !file.outsideTests.get(first, end).isEmpty();
        IntStream.range(first, end).forEach(line -> file.addTests(line, reaching));
        if (file.executable.get(first, end).isEmpty()) {
          measured &= !file.loaded && file.outsideTests.isEmpty() && !file.executable.isEmpty();
          IntStream.of(file.executable.previousSetBit(first - 1), file.executable.nextSetBit(end))
              .filter(line -> line >= first - NEARBY_LINES && line < end + NEARBY_LINES)
              .forEach(line -> file.addTests(line, near));
        }
      }
    }
    near.or(reaching);
    boolean covered = outsideTests || !reaching.isEmpty();
    if (!covered && measured) {
      return new CoveringTests(reaching, near, false);
    }
    // Any test of the file may notice what is set on import, or a constant.
    return new CoveringTests(
        reaching, near.isEmpty() ? inFile : near, covered ? true : null, outsideTests);
  }

  private FileCoverage file(String path) {
    return files.computeIfAbsent(path, unused -> new FileCoverage());
  }
}
