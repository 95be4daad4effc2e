package dev.edith.runner.child;

import dev.edith.change.Tree;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.Unsupported;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Reads a child's coverage run, and holds it against what the real command ran. */
final class CoverageEvents {
  private final List<CoverageRun.TestCase> tests = new ArrayList<>();
  private final LineCoverageMap lines = new LineCoverageMap();
  private String firstFailure = "";

  void add(Message event) throws IOException {
    lines.add(tests.size(), event);
    tests.add(
        new CoverageRun.TestCase(
            event.text("name"),
            event.text("file"),
            event.text("process"),
            event.number("micros", 0),
            switch (event.text("changes")) {
              case "memory" -> CoverageRun.Changes.MEMORY;
              case "files" -> CoverageRun.Changes.FILES;
              default -> CoverageRun.Changes.NOTHING;
            }));
    if (event.flag("failed") && firstFailure.isEmpty()) {
      firstFailure = event.text("name");
    }
  }

  CoverageRun finish(Message done, Launch launch, Tree unchanged) {
    try {
      if (!done.text("status").equals("passed")) {
        String name = firstFailure.isEmpty() ? done.text("name") : firstFailure;
        String error = done.text("output").strip().lines().findFirst().orElse(done.text("excess"));
        throw new Unsupported(
            (name.isEmpty() ? "the suite" : name)
                + " fails in it with no change"
                + (error.isBlank() ? "" : " (" + error.strip() + ")"));
      }
      List<String> leftOut = done.list("leftOut", String.class);
      Set<String> excused = Set.copyOf(leftOut);
      requireSameTests(launch.tests().stream().filter(name -> !excused.contains(name)).toList());
      lines.finish(done);
      return new CoverageRun(
          List.copyOf(tests),
          mutant -> lines.of(mutant.changesIn(unchanged)),
          leftOut.isEmpty()
              ? launch.whySurvivorsNeedCommand()
              : "only the command passes the suite of " + leftOut.get(0),
          done.flag("mayIgnoreFailures"),
          launch.whyRealBuild().isEmpty()
              ? List.of()
              : List.of("needs the real build for each mutant: " + launch.whyRealBuild()));
    } catch (IOException e) {
      throw new Unsupported("its process " + e.getMessage());
    }
  }

  private void requireSameTests(List<String> real) {
    if (real.isEmpty()) {
      throw new Unsupported("the command ran no test");
    }
    Set<String> found = new LinkedHashSet<>();
    for (CoverageRun.TestCase test : tests) {
      if (!found.add(test.name())) {
        throw new Unsupported("two tests have the name " + test.name());
      }
    }
    for (String name : new LinkedHashSet<>(real)) {
      if (!found.remove(name)) {
        throw new Unsupported("it does not find the test " + name);
      }
    }
    if (!found.isEmpty()) {
      throw new Unsupported(
          "it finds the test " + found.iterator().next() + ", which the command leaves out");
    }
  }
}
