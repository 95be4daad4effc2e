package dev.edith.run;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.syntax.Outline;
import dev.edith.run.plan.PlannedTest;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.Footprint;
import dev.edith.text.Lines;
import dev.edith.workspace.ContentDigest;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/**
 * Divides a working copy into the parts on which a verdict can depend, once a warm runner has said
 * what its tests ran. A part is a test file, a file read as data, or a function's body in a mutated
 * file. All the rest is the frame, on which every verdict depends: code outside functions, other
 * sources, settings and lock files.
 */
final class TracedInputs {
  /** Parts of a file have its path, this separator, and a body's number or {@link #TOP}. */
  private static final String IN = "//";

  /** What a test file does as it is loaded. */
  private static final String TOP = "top";

  /** Which test files there are, where the suite loads them all. */
  private static final String TEST_FILES = IN + "tests";

  private final Tree tree;
  private final Map<String, String> files;
  private final Set<String> mutated = new HashSet<>();

  /** By the name that the runner gives them, which may be that of a class. */
  private final Map<String, String> testFiles = new TreeMap<>();

  private final Set<String> testPaths;
  private final Map<String, Outline> outlines = new HashMap<>();
  private final String frame;

  /** {@code files} has the digest of each file's content, but for prose. */
  TracedInputs(
      Tree tree,
      Map<String, String> files,
      List<PlannedTest> batch,
      List<CoverageRun.TestCase> tests) {
    this.tree = tree;
    this.files = files;
    for (PlannedTest planned : batch) {
      planned.mutantStep().mutant().targetsIn(tree).forEach(path -> mutated.add(path.toString()));
    }
    tests.stream().map(CoverageRun.TestCase::file).distinct().forEach(this::findTestFile);
    testPaths = new TreeSet<>(testFiles.values());
    ContentDigest digest = new ContentDigest();
    files.forEach(
        (path, content) -> {
          if (mutated.contains(path)) {
            digest.add(path).add(outline(path).withoutBodies());
          } else if (!testPaths.contains(path)) {
            digest.add(path).add(content);
          }
        });
    frame = digest.hex();
  }

  /** The parts that a run of these tests with the mutant has depended on. */
  synchronized List<String> parts(
      Mutant mutant, List<CoverageRun.TestCase> tests, Footprint footprint) {
    Set<String> parts = new TreeSet<>(footprint.read());
    tests.forEach(test -> addTestFile(testFiles.getOrDefault(test.file(), ""), parts));
    if (mutant.origin() instanceof MutantOrigin.Generated generated) {
      addBodies(generated.path().toString(), generated.firstLine(), parts);
    } else {
      mutant.targetsIn(tree).forEach(path -> parts.add(path.toString()));
    }
    for (Map.Entry<String, List<Integer>> ran : footprint.ran().entrySet()) {
      String path = ran.getKey();
      if (mutated.contains(path)) {
        // The lines of the mutant's own file are those of the changed text.
        int shift = linesRemovedBy(mutant, path);
        for (int line : ran.getValue()) {
          addBodies(path, line, parts);
          addBodies(path, line + shift, parts);
        }
      } else if (testPaths.contains(path) && isInFunction(path, ran.getValue())) {
        addTestFile(path, parts);
      } else if (testPaths.contains(path) && !parts.contains(path)) {
        parts.addAll(List.of(path + IN + TOP, TEST_FILES));
      }
    }
    return List.copyOf(parts);
  }

  /** Completes a digest with the frame, these parts, and which tests run. */
  synchronized String digest(
      ContentDigest digest, Mutant mutant, List<String> parts, List<CoverageRun.TestCase> tests) {
    digest.add(frame);
    if (mutant.origin() instanceof MutantOrigin.Generated generated) {
      // Its id may have passed to an equal line in a function of the same name.
      outline(generated.path().toString())
          .functionsAt(generated.firstLine())
          .forEach(number -> digest.add("#" + number));
    }
    tests.forEach(test -> digest.add(test.name()));
    parts.forEach(part -> digest.add(part).add(content(part)));
    return digest.hex();
  }

  private String content(String part) {
    int in = part.lastIndexOf(IN);
    if (part.equals(TEST_FILES)) {
      return testPaths.toString();
    } else if (in < 0) {
      // A folder that was listed stands for its test files, since the frame has the others.
      Stream<String> below =
          testPaths.stream().filter(path -> path.startsWith(part) || part.equals("."));
      return files.containsKey(part) ? files.get(part) : below.toList().toString();
    }
    Outline outline = outline(part.substring(0, in));
    String which = part.substring(in + IN.length());
    return which.equals(TOP) ? outline.withoutFunctions() : outline.body(Integer.parseInt(which));
  }

  private boolean isInFunction(String path, List<Integer> lines) {
    return lines.stream().flatMapToInt(outline(path)::functionsAt).findAny().isPresent();
  }

  private int linesRemovedBy(Mutant mutant, String path) {
    return mutant.changesIn(tree).stream()
        .filter(change -> change.path().toString().equals(path))
        .mapToInt(change -> lines(change.before()).size() - lines(change.after()).size())
        .sum();
  }

  private static Lines lines(@Nullable Entry entry) {
    return Lines.of(entry instanceof Entry.File file ? file.bytes() : new byte[0]);
  }

  private void addBodies(String path, int line, Set<String> parts) {
    outline(path).functionsAt(line).forEach(number -> parts.add(path + IN + number));
  }

  /** With the test files that it names, whose constants it may use without running them. */
  private void addTestFile(String path, Set<String> parts) {
    if (!path.isEmpty() && parts.add(path)) {
      String text = outline(path).text();
      testPaths.stream()
          .filter(other -> text.contains(FilenameUtils.getBaseName(other)))
          .forEach(other -> addTestFile(other, parts));
    }
  }

  /** A test whose file is not found leaves that file in the frame. */
  private void findTestFile(String name) {
    String type = "/" + name.replaceFirst("\\$.*", "").replace('.', '/') + ".";
    List<String> found =
        files.containsKey(name)
            ? List.of(name)
            : files.keySet().stream().filter(path -> path.contains(type)).toList();
    if (found.size() == 1) {
      testFiles.put(name, found.get(0));
    }
  }

  private Outline outline(String path) {
    return outlines.computeIfAbsent(
        path, unused -> Outline.of(path, lines(tree.find(TreePath.of(path))).toNormalText()));
  }
}
