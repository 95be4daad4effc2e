package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkSetup;
import dev.edith.runner.junit.model.ForkSetup.Purpose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers the lines of the measured source files, and collects those that have run. */
final class LineCoverage {
  private record Line(String source, int number) {}

  private final ForkSetup setup;
  private final List<Line> lines = new ArrayList<>();
  private final Map<String, BitSet> executable = new HashMap<>();

  LineCoverage(ForkSetup setup) {
    this.setup = setup;
  }

  /** The file from which a class was compiled if that is measured, or an empty string. */
  String sourceOf(String folder, String internalName, @Nullable String fileName) {
    String source =
        setup.purpose() == Purpose.TESTS
            ? ""
            : setup.sources().find(folder, internalName, fileName);
    return setup.purpose() == Purpose.TRACE || setup.measured().contains(source) ? source : "";
  }

  /** The line's index in {@link Callbacks#lines}. */
  synchronized int register(String source, int number) {
    if (lines.size() == Callbacks.lines.length) {
      Callbacks.lines = Arrays.copyOf(Callbacks.lines, 2 * lines.size() + 1024);
    }
    lines.add(new Line(source, number));
    executable.computeIfAbsent(source, unused -> new BitSet()).set(number);
    return lines.size() - 1;
  }

  /** The lines that have run since the last call. */
  synchronized Map<String, BitSet> drain() {
    Map<String, BitSet> covered = new HashMap<>();
    boolean[] ran = Callbacks.lines;
    for (int i = 0; i < lines.size(); i++) {
      if (ran[i]) {
        ran[i] = false;
        Line line = lines.get(i);
        covered.computeIfAbsent(line.source(), unused -> new BitSet()).set(line.number());
      }
    }
    return covered;
  }

  synchronized Map<String, BitSet> executable() {
    return new HashMap<>(executable);
  }
}
