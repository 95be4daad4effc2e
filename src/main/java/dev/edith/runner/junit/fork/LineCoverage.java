package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Numbers the lines of the measured source files, and collects those that have run. */
final class LineCoverage {
  private record Line(String source, int number) {}

  private final List<Line> lines = new ArrayList<>();
  private final Map<String, BitSet> executable = new HashMap<>();
  private final Set<String> loaded = new HashSet<>();

  /** The line's index in {@link Callbacks#lines}. */
  synchronized int register(String source, int number) {
    if (lines.size() == Callbacks.lines.length) {
      Callbacks.lines = Arrays.copyOf(Callbacks.lines, 2 * lines.size() + 1024);
    }
    lines.add(new Line(source, number));
    executable.computeIfAbsent(source, unused -> new BitSet()).set(number);
    return lines.size() - 1;
  }

  /** A class has been loaded. Its source is empty if that is unknown or not measured. */
  synchronized void loaded(String source) {
    loaded.add(source);
  }

  /** Adds the sources that have been loaded since the last call, and the lines that have run. */
  synchronized Map<String, BitSet> drainTo(Map<String, BitSet> covered) {
    loaded.forEach(source -> covered.putIfAbsent(source, new BitSet()));
    loaded.clear();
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
