package dev.edith.runner.warm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The tests of the unchanged code in their own order, and the lines that each of them runs. */
final class Survey {
  record Test(String name, String file, long micros) {}

  /** What was measured in one source file. */
  static final class FileCoverage {
    final Map<Integer, BitSet> testsByLine = new HashMap<>();
    final BitSet outsideTests = new BitSet();
    final BitSet executable = new BitSet();
    boolean loaded;
  }

  private final List<Test> tests = new ArrayList<>();
  private final Map<String, Integer> indexes = new HashMap<>();
  private final Map<String, FileCoverage> files = new HashMap<>();
  private boolean isolated;
  private boolean partial;
  private boolean measuresAlone;
  private boolean mayIgnoreFailures;

  /** Takes a {@code test} event. */
  void add(Message event) throws IOException {
    int index = tests.size();
    Test test = new Test(event.text("name"), event.text("file"), event.number("micros", 0));
    tests.add(test);
    indexes.put(test.name(), index);
    Message lines = event.object("lines");
    for (String path : lines.names()) {
      FileCoverage file = file(path);
      for (Number line : lines.list(path, Number.class)) {
        file.testsByLine.computeIfAbsent(line.intValue(), unused -> new BitSet()).set(index);
        file.executable.set(line.intValue());
      }
    }
  }

  /** Takes the {@code done} event. */
  void finish(Message done) throws IOException {
    Message outside = done.object("lines");
    for (String path : outside.names()) {
      FileCoverage file = file(path);
      outside.list(path, Number.class).forEach(line -> file.outsideTests.set(line.intValue()));
      file.executable.or(file.outsideTests);
    }
    Message executable = done.object("executable");
    for (String path : executable.names()) {
      FileCoverage file = file(path);
      executable.list(path, Number.class).forEach(line -> file.executable.set(line.intValue()));
    }
    done.list("loaded", String.class).forEach(path -> file(path).loaded = true);
    isolated = done.flag("isolated");
    partial = done.flag("partial");
    measuresAlone = done.flag("measuresAlone");
    mayIgnoreFailures = done.flag("mayIgnoreFailures");
  }

  /** Throws unless these are exactly the tests that the real command ran. */
  void requireSameTests(List<String> real) throws Unsupported {
    if (real.isEmpty()) {
      throw new Unsupported("the command ran no test");
    }
    for (String name : real) {
      if (!indexes.containsKey(name)) {
        throw new Unsupported("it does not find the test " + name);
      }
    }
    Set<String> expected = new HashSet<>(real);
    Set<String> seen = new HashSet<>();
    for (Test test : tests) {
      if (!expected.contains(test.name())) {
        throw new Unsupported(
            "it finds the test " + test.name() + ", which the command leaves out");
      } else if (!seen.add(test.name())) {
        throw new Unsupported("two tests have the name " + test.name());
      }
    }
  }

  List<Test> tests() {
    return tests;
  }

  /** The index of the test, or -1. */
  int indexOf(String name) {
    return indexes.getOrDefault(name, -1);
  }

  FileCoverage file(String path) {
    return files.computeIfAbsent(path, unused -> new FileCoverage());
  }

  /** Whether each test file starts from fresh state, also in the real command. */
  boolean isIsolated() {
    return isolated;
  }

  /** Whether the child reports the lines of a test that runs alone with no change. */
  boolean measuresAlone() {
    return measuresAlone;
  }

  /** Whether a hook of the project may let the command pass although a test fails. */
  boolean mayIgnoreFailures() {
    return mayIgnoreFailures;
  }

  /** Whether tests ran code where it could not be measured, as in a subprocess. */
  boolean isPartial() {
    return partial;
  }
}
