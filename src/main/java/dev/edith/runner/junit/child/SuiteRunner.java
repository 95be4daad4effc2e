package dev.edith.runner.junit.child;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Message;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Ending;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkRequest.ForkSetup;
import dev.edith.runner.junit.model.ForkRequest.Isolation;
import dev.edith.runner.junit.model.ForkRequest.Pick;
import dev.edith.runner.junit.model.ForkRequest.Purpose;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.PackedJvm;
import dev.edith.runner.junit.model.Suite;
import dev.edith.runner.junit.model.TestNames;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the command's tests on the classes that are on disk, and makes the protocol's events. */
record SuiteRunner(
    JavaProject project,
    Forks forks,
    ClassFolders folders,
    Events events,
    List<ForkSetup> setups,
    List<Test> tests) {
  /**
   * JUnit's own cost for each test that is picked out outweighs most tests. Past these limits it is
   * cheaper to leave the rest of a guess to the whole suite, which runs next.
   */
  private static final int FEW_TESTS = 43;

  private static final int SHARE_OF_SUITE = 8;

  /** The protocol numbers them by their places in {@link #tests}. */
  record Test(int suite, Pick pick) implements Serializable {}

  interface Events {
    void send(Map<String, ?> event) throws IOException;
  }

  /** Fills in the setups and the tests, and returns the {@code done} event. */
  Map<String, Object> measure(Set<String> files) throws IOException {
    setups.clear();
    tests.clear();
    TestNames names = new TestNames();
    List<ForkReport.Coverage> all = new ArrayList<>();
    Map<String, Object> done = new HashMap<>(Map.of("status", "passed"));
    Map<String, Object> failure = new HashMap<>();
    List<String> leftOut = new ArrayList<>();
    // Integration tests may need what only the build sets up, such as a server, but need not cool
    // the other suites. Without files to measure, it is the failures that are asked for.
    boolean mayLeaveOut = project.packages() && !files.isEmpty();
    for (Suite suite : project.suites()) {
      ForkReport report = measure(suite, files);
      if (report.ending() == Ending.STOPPED) {
        return Map.of("status", "stopped");
      } else if (!report.failed().isEmpty() && mayLeaveOut) {
        setups.get(setups.size() - 1).isLeftOut = true;
        suite.started().forEach(id -> leftOut.add(names.next(id)));
        addFailure(report, failure);
        continue;
      }
      addFailure(report, done);
      all.add(requireNonNull(report.coverage()));
      for (ForkReport.Ran ran : report.coverage().tests()) {
        tests.add(new Test(setups.size() - 1, ran.test()));
        Map<String, Object> event = new HashMap<>(Map.of("event", "test"));
        event.put("name", names.next(ran.test().id()));
        event.put("file", ran.fixture());
        event.put("process", Integer.toString(setups.size() - 1));
        event.put("micros", ran.micros());
        event.put("failed", report.failed().stream().anyMatch(ran.test()::isWithin));
        event.put("lines", union(Stream.of(ran.lines())));
        event.put("changes", ran.changes().name().toLowerCase(Locale.ROOT));
        events.send(event);
      }
    }
    if (tests.isEmpty()) {
      done.putAll(failure);
    }
    done.put("leftOut", leftOut);
    Map<String, int[]> executable = union(all.stream().map(ForkReport.Coverage::executable));
    done.put("executable", executable);
    done.put("loaded", executable.keySet());
    done.put("lines", union(all.stream().map(ForkReport.Coverage::outsideTests)));
    done.put(
        "partial",
        project.hasOtherTests()
            || !leftOut.isEmpty()
            || all.stream().anyMatch(it -> it.startedProcess()));
    return done;
  }

  /** Adds the suite's setup, with the least isolation under which it passes. */
  private ForkReport measure(Suite suite, Set<String> files) throws IOException {
    Jvm jvm = suite.jvm();
    ForkSetup setup = new ForkSetup();
    setup.suite = setups.size();
    setups.add(setup);
    PackedJvm packed = project.packed().get(setup.suite);
    setup.isolation = packed.isNeeded() ? Isolation.JARS : Isolation.PROJECT_AND_LIBRARIES;
    ForkRequest request =
        new ForkRequest(setup, Purpose.COVERAGE, List.of(), true, true, Set.of(), files);
    ForkReport report = forks.run(request);
    Isolation most = packed.jars().isEmpty() ? Isolation.JVM : Isolation.JARS;
    while (!report.failed().isEmpty() && setup.isolation != most) {
      setup.isolation = request.reloads() ? Isolation.JVM : Isolation.JARS;
      report = forks.run(request);
    }
    ForkReport.Coverage coverage = requireNonNull(report.coverage());
    setup.excluded = coverage.excluded();
    // Loading Spring takes seconds. Of the databases in memory, only H2 can be emptied.
    if (suite.usesSpring()
        && request.reloads()
        && !coverage.changedLibrary()
        && !jvm.hasLibrary("hsqldb")
        && !jvm.hasLibrary("derby")
        && jvm.modulePath().findAny().isEmpty()) {
      setup.isolation = Isolation.PROJECT;
    }
    Predicate<String> isOwnJar =
        jar ->
            jar.startsWith(project.root())
                && project.jvm(setup).searchPath().noneMatch(jar::equals);
    setup.mayUseJar =
        project.packages()
            && (coverage.startedProcess() || coverage.archives().stream().anyMatch(isOwnJar));
    return report;
  }

  /** Answers a {@code run} request. The {@code changed} classes differ from the baseline's. */
  Map<String, Object> run(Message request, Set<String> changed) throws IOException {
    List<Integer> chosen = request.list("tests", Integer.class);
    boolean keepGoing = request.flag("keepGoing");
    boolean inOrder = chosen.equals(chosen.stream().sorted().toList());
    // Kotlin copies whole functions into their callers, so a trace would miss them.
    boolean traces =
        request.flag("trace") && project.sources().stream().allMatch(it -> it.endsWith(".java"));
    Purpose purpose = traces ? Purpose.TRACE : Purpose.TESTS;
    Map<ForkSetup, List<Pick>> bySuite = new LinkedHashMap<>();
    if (chosen.isEmpty()) {
      setups.stream().filter(it -> !it.isLeftOut).forEach(it -> bySuite.put(it, List.of()));
    }
    int most = inOrder ? chosen.size() : Math.max(FEW_TESTS, tests.size() / SHARE_OF_SUITE);
    List<Integer> asked = chosen.stream().limit(most).toList();
    for (Test test : asked.stream().map(tests::get).toList()) {
      bySuite.computeIfAbsent(setups.get(test.suite), unused -> new ArrayList<>()).add(test.pick);
    }
    List<ForkRequest> runs = new ArrayList<>();
    bySuite.forEach(
        (setup, picks) ->
            runs.add(
                new ForkRequest(setup, purpose, picks, inOrder, keepGoing, changed, Set.of())));
    events.send(Map.of("event", "started", "cold", !runs.stream().allMatch(forks::isWarm)));
    Set<Integer> failed = new LinkedHashSet<>();
    List<ForkReport.@Nullable Trace> traced = new ArrayList<>();
    Map<String, Object> done = new HashMap<>(Map.of("status", "passed", "failed", failed));
    for (ForkRequest each : runs) {
      ForkSetup setup = each.setup();
      ForkReport report = forks.run(each);
      traced.add(report.trace());
      report.failed().forEach(id -> failed.addAll(within(setup, id, asked)));
      addFailure(report, done);
      if (report.ending() == Ending.STOPPED) {
        done.put("status", "stopped");
        done.put("running", within(setup, report.running(), asked).stream().findFirst().orElse(-1));
        break;
      } else if (!report.failed().isEmpty() && !keepGoing) {
        break;
      }
    }
    boolean survives =
        chosen.isEmpty() && !changed.isEmpty() && "passed".equals(done.get("status"));
    if (survives && setups.stream().anyMatch(setup -> setup.mayUseJar)) {
      throw new Unsupported("tests may run a jar that the build makes, so it judges the survivors");
    } else if (!traced.contains(null)) {
      addFootprint(traced, done);
    }
    return done;
  }

  private static void addFailure(ForkReport report, Map<String, Object> done) {
    if (!report.failed().isEmpty() && !done.containsKey("name")) {
      String name = TestNames.of(report.failed().get(0));
      done.putAll(Map.of("status", "failed", "name", name, "output", report.output()));
    }
  }

  private void addFootprint(List<ForkReport.Trace> traces, Map<String, Object> done)
      throws IOException {
    Set<String> read = new HashSet<>();
    Path root = Path.of(project.root());
    for (String each : traces.stream().flatMap(trace -> trace.read().stream()).toList()) {
      Path origin = folders.originOf(Path.of(each).normalize());
      if (!origin.isAbsolute()) {
        return;
      } else if (origin.startsWith(root)) {
        read.add(origin.equals(root) ? "." : root.relativize(origin).toString());
      }
    }
    done.putAll(Map.of("ran", union(traces.stream().map(ForkReport.Trace::ran)), "read", read));
  }

  /** The test with that id, or all in that container: they fail if its set-up does. */
  private List<Integer> within(ForkSetup setup, String id, List<Integer> asked) {
    return (asked.isEmpty() ? IntStream.range(0, tests.size()).boxed() : asked.stream())
        .filter(i -> tests.get(i).suite == setup.suite && tests.get(i).pick.isWithin(id))
        .toList();
  }

  /** The lines of each file that is in the working copy, by its path there. */
  private Map<String, int[]> union(Stream<Map<String, BitSet>> parts) {
    String prefix = project.root() + "/";
    return parts
        .flatMap(part -> part.entrySet().stream())
        .filter(file -> file.getKey().startsWith(prefix))
        .collect(
            toMap(
                file -> file.getKey().substring(prefix.length()),
                file -> file.getValue().stream().toArray(),
                (a, b) -> IntStream.concat(IntStream.of(a), IntStream.of(b)).distinct().toArray()));
  }
}
