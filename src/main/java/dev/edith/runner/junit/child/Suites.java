package dev.edith.runner.junit.child;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Ending;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkSetup;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Suite;
import dev.edith.runner.junit.model.TestNames;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The command's test JVMs and their tests, as the coverage run found them. Its methods run those
 * tests on the classes that are on disk, and return the {@code done} event.
 *
 * @param setups one for each JVM
 * @param tests in the order by which the protocol numbers them
 */
record Suites(List<ForkSetup> setups, List<Test> tests) implements Serializable {
  record Test(int suite, ForkRequest.Pick pick) implements Serializable {}

  /**
   * JUnit's own cost for each test that is picked out outweighs most tests. Past these limits it is
   * cheaper to leave the rest of a guess to the whole suite, which runs next.
   */
  private static final int FEW_TESTS = 43;

  private static final int SHARE_OF_SUITE = 8;

  Suites() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  Map<String, Object> measure(JavaProject project, List<String> files, Forks forks, Events events)
      throws IOException, Unsupported {
    TestNames names = new TestNames();
    Map<String, BitSet> outsideTests = new HashMap<>();
    Map<String, BitSet> executable = new HashMap<>();
    boolean partial = false;
    ForkRequest request = new ForkRequest(List.of(), true, false, Set.of());
    for (Suite each : project.suites()) {
      int suite = setups.size();
      List<String> folders = each.searchPath().filter(project.folders()::contains).toList();
      // A module of the boot layer cannot be loaded a second time.
      boolean reloads = each.modulePath().noneMatch(folders::contains);
      setups.add(new ForkSetup(each, folders, reloads, true, files, Set.of()));
      ForkReport report = runSuite(suite, request, forks);
      if (!report.failed().isEmpty() && setups.get(suite).reloads()) {
        setups.set(suite, setups.get(suite).withoutReloading());
        report = runSuite(suite, request, forks);
      }
      if (report.ending() == Ending.STOPPED) {
        return Map.of("status", "stopped");
      } else if (!report.failed().isEmpty()) {
        String name = TestNames.of(report.failed().get(0));
        return Map.of("status", "failed", "name", name, "output", report.output());
      }
      ForkReport.Coverage coverage = requireNonNull(report.coverage());
      setups.set(suite, setups.get(suite).afterCoverageRun(coverage.excluded()));
      for (ForkReport.Ran ran : coverage.tests()) {
        tests.add(new Test(suite, ran.test()));
        events.send(
            Map.of(
                "event", "test",
                "name", names.next(ran.test().id()),
                "file", suite + " " + ran.fixture(),
                "process", Integer.toString(suite),
                "micros", ran.micros(),
                "lines", ran.lines(),
                "changes", ran.changes().name().toLowerCase(Locale.ROOT)));
      }
      merge(coverage.outsideTests(), outsideTests);
      merge(coverage.executable(), executable);
      partial |= coverage.startedProcess();
    }
    return Map.of(
        "status", "passed",
        "lines", outsideTests,
        "executable", executable,
        "loaded", executable.keySet(),
        "partial", partial);
  }

  /**
   * Runs the chosen tests, or the whole suite if there are none.
   *
   * @param changed the classes that differ from the baseline's
   */
  Map<String, Object> run(
      List<Integer> chosen, boolean keepGoing, Set<String> changed, Forks forks, Events events)
      throws IOException, Unsupported {
    boolean inOrder = chosen.equals(chosen.stream().sorted().toList());
    Map<Integer, List<Integer>> bySuite = new LinkedHashMap<>();
    for (int suite = 0; chosen.isEmpty() && suite < setups.size(); suite++) {
      bySuite.put(suite, List.of());
    }
    chosen.stream()
        .limit(inOrder ? chosen.size() : Math.max(FEW_TESTS, tests.size() / SHARE_OF_SUITE))
        .forEach(i -> bySuite.computeIfAbsent(tests.get(i).suite(), s -> new ArrayList<>()).add(i));
    boolean warm = bySuite.keySet().stream().map(setups::get).allMatch(forks::isWarm);
    events.send(Map.of("event", "started", "cold", !warm));
    Set<Integer> failed = new LinkedHashSet<>();
    Map<String, Object> done = new HashMap<>(Map.of("status", "passed", "failed", failed));
    for (Map.Entry<Integer, List<Integer>> each : bySuite.entrySet()) {
      int suite = each.getKey();
      List<ForkRequest.Pick> picks =
          each.getValue().stream().map(i -> tests.get(i).pick()).toList();
      ForkReport report =
          runSuite(suite, new ForkRequest(picks, inOrder, keepGoing, changed), forks);
      for (String id : report.failed()) {
        failed.addAll(within(suite, id, each.getValue()));
        done.put("status", "failed");
        done.putIfAbsent("name", TestNames.of(id));
        done.putIfAbsent("output", report.output());
      }
      if (report.ending() == Ending.STOPPED) {
        List<Integer> running = within(suite, report.running(), each.getValue());
        done.putAll(
            Map.of("status", "stopped", "running", running.isEmpty() ? -1 : running.get(0)));
        break;
      } else if (!report.failed().isEmpty() && !keepGoing) {
        break;
      }
    }
    return done;
  }

  private ForkReport runSuite(int suite, ForkRequest request, Forks forks)
      throws IOException, Unsupported {
    ForkReport report = forks.run(setups.get(suite), request);
    if (report.ending() == Ending.PASSED_ON_RERUN) {
      throw new Unsupported(TestNames.of(report.running()) + " fails, and passes when it is rerun");
    } else if (report.ending() == Ending.BYPASSED_LOADER) {
      // The tests depend on their class loader, so from now on each run gets a JVM of its own.
      setups.set(suite, setups.get(suite).withoutReloading());
      return runSuite(suite, request, forks);
    }
    return report;
  }

  /** The test with that id, or all in that container: they fail if its set-up does. */
  private List<Integer> within(int suite, String id, List<Integer> chosen) {
    return (chosen.isEmpty() ? IntStream.range(0, tests.size()).boxed() : chosen.stream())
        .filter(i -> tests.get(i).suite() == suite && tests.get(i).pick().isWithin(id))
        .toList();
  }

  private static void merge(Map<String, BitSet> from, Map<String, BitSet> into) {
    from.forEach((file, lines) -> into.computeIfAbsent(file, unused -> new BitSet()).or(lines));
  }
}
