package dev.edith.runner.junit.child;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Ending;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkSetup;
import dev.edith.runner.junit.model.ForkSetup.Isolation;
import dev.edith.runner.junit.model.ForkSetup.Purpose;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.SourceFinder;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The command's test JVMs and their tests, as the coverage run found them. Its methods run those
 * tests on the classes that are on disk, and return the {@code done} event.
 */
final class Suites implements Serializable {
  private static final long serialVersionUID = 1;

  record Test(int suite, ForkRequest.Pick pick) implements Serializable {}

  /**
   * JUnit's own cost for each test that is picked out outweighs most tests. Past these limits it is
   * cheaper to leave the rest of a guess to the whole suite, which runs next.
   */
  private static final int FEW_TESTS = 43;

  private static final int SHARE_OF_SUITE = 8;

  /** One for each JVM. */
  private final ArrayList<ForkSetup> setups = new ArrayList<>();

  /** In the order by which the protocol numbers them. */
  private final ArrayList<Test> tests = new ArrayList<>();

  /** Whether a test may use a jar that the build makes, other than through its class path. */
  private boolean mayUseJar;

  Map<String, Object> measure(JavaProject project, Set<String> files, Forks forks, Events events)
      throws IOException, Unsupported {
    TestNames names = new TestNames();
    Map<String, BitSet> outsideTests = new HashMap<>();
    Map<String, BitSet> executable = new HashMap<>();
    boolean partial = project.hasOtherTests();
    SourceFinder finder =
        SourceFinder.of(Stream.concat(project.sources().stream(), files.stream()).toList());
    ForkRequest request = new ForkRequest(List.of(), true, true, Set.of());
    Map<String, Object> done = new HashMap<>(Map.of("status", "passed"));
    for (Suite each : project.suites()) {
      int suite = setups.size();
      List<String> folders = each.searchPath().filter(project.folders()::contains).toList();
      // Loading Spring takes seconds. Of the databases in memory, only H2 can be emptied.
      boolean shares =
          each.usesSpring()
              && each.searchPath().noneMatch(it -> it.matches(".*/(hsqldb|derby)[^/]*"))
              && each.modulePath().findAny().isEmpty();
      Isolation isolation = shares ? Isolation.PROJECT : Isolation.PROJECT_AND_LIBRARIES;
      setups.add(
          new ForkSetup(each, folders, finder, isolation, Purpose.COVERAGE, files, Set.of()));
      ForkReport report = runSuite(suite, request, forks);
      if (!report.failed().isEmpty() && setups.get(suite).reloads()) {
        setups.set(suite, setups.get(suite).with(Isolation.JVM));
        report = runSuite(suite, request, forks);
      }
      if (report.ending() == Ending.STOPPED) {
        return Map.of("status", "stopped");
      }
      addFailure(report, done);
      ForkReport.Coverage coverage = requireNonNull(report.coverage());
      setups.set(suite, setups.get(suite).with(Purpose.TESTS, coverage.excluded()));
      if (coverage.changedLibrary() && setups.get(suite).reloads()) {
        setups.set(suite, setups.get(suite).with(Isolation.PROJECT_AND_LIBRARIES));
      }
      for (ForkReport.Ran ran : coverage.tests()) {
        tests.add(new Test(suite, ran.test()));
        events.send(
            Map.of(
                "event",
                "test",
                "name",
                names.next(ran.test().id()),
                "file",
                ran.fixture(),
                "process",
                Integer.toString(suite),
                "micros",
                ran.micros(),
                "failed",
                report.failed().stream().anyMatch(ran.test()::isWithin),
                "lines",
                project.relative(ran.lines()),
                "changes",
                ran.changes().name().toLowerCase(Locale.ROOT)));
      }
      merge(coverage.outsideTests(), outsideTests);
      merge(coverage.executable(), executable);
      partial |= coverage.startedProcess();
      mayUseJar |=
          project.packages()
              && (coverage.startedProcess()
                  || coverage.archives().stream()
                      .anyMatch(
                          jar ->
                              jar.startsWith(project.root())
                                  && each.searchPath().noneMatch(jar::equals)));
    }
    done.putAll(
        Map.of(
            "lines", project.relative(outsideTests),
            "executable", project.relative(executable),
            "loaded", project.relative(executable).keySet(),
            "partial", partial));
    return done;
  }

  /**
   * Runs the chosen tests, or the whole suite if there are none.
   *
   * @param changed the classes that differ from the baseline's
   * @param traces if not null, it gets those of the suites, or null for a suite that has none
   */
  Map<String, Object> run(
      List<Integer> chosen,
      boolean keepGoing,
      Set<String> changed,
      @Nullable List<ForkReport.@Nullable Trace> traces,
      Forks forks,
      Events events)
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
      ForkSetup setup = setups.get(suite);
      if (traces != null && setup.purpose() != Purpose.TRACE) {
        // It stays on, since a change makes the fork instrument all classes anew.
        setups.set(suite, setup.with(Purpose.TRACE, setup.excluded()));
      }
      List<ForkRequest.Pick> picks =
          each.getValue().stream().map(i -> tests.get(i).pick()).toList();
      ForkReport report =
          runSuite(suite, new ForkRequest(picks, inOrder, keepGoing, changed), forks);
      if (traces != null) {
        traces.add(report.trace());
      }
      report.failed().forEach(id -> failed.addAll(within(suite, id, each.getValue())));
      addFailure(report, done);
      if (report.ending() == Ending.STOPPED) {
        List<Integer> running = within(suite, report.running(), each.getValue());
        done.putAll(
            Map.of("status", "stopped", "running", running.isEmpty() ? -1 : running.get(0)));
        break;
      } else if (!report.failed().isEmpty() && !keepGoing) {
        break;
      }
    }
    if (mayUseJar
        && chosen.isEmpty()
        && !changed.isEmpty()
        && "passed".equals(done.get("status"))) {
      throw new Unsupported("tests may run a jar that the build makes, so it judges the survivors");
    }
    return done;
  }

  private ForkReport runSuite(int suite, ForkRequest request, Forks forks)
      throws IOException, Unsupported {
    ForkReport report = forks.run(setups.get(suite), request);
    if (report.ending() == Ending.PASSED_ON_RERUN) {
      throw new Unsupported(TestNames.of(report.running()) + " fails, and passes when it is rerun");
    } else if (report.ending() == Ending.BYPASSED_LOADER) {
      boolean shared =
          setups.get(suite).isolation() == Isolation.PROJECT && !request.tests().isEmpty();
      setups.set(
          suite, setups.get(suite).with(shared ? Isolation.PROJECT_AND_LIBRARIES : Isolation.JVM));
      return runSuite(suite, request, forks);
    }
    return report;
  }

  private static void addFailure(ForkReport report, Map<String, Object> done) {
    if (!report.failed().isEmpty() && !done.containsKey("name")) {
      String name = TestNames.of(report.failed().get(0));
      done.putAll(Map.of("status", "failed", "name", name, "output", report.output()));
    }
  }

  /** The test with that id, or all in that container: they fail if its set-up does. */
  private List<Integer> within(int suite, String id, List<Integer> chosen) {
    return (chosen.isEmpty() ? IntStream.range(0, tests.size()).boxed() : chosen.stream())
        .filter(i -> tests.get(i).suite() == suite && tests.get(i).pick().isWithin(id))
        .toList();
  }

  static void merge(Map<String, BitSet> from, Map<String, BitSet> into) {
    from.forEach((file, lines) -> into.computeIfAbsent(file, unused -> new BitSet()).or(lines));
  }
}
