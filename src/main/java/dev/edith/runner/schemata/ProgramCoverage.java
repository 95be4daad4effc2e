package dev.edith.runner.schemata;

import dev.edith.process.Execution;
import dev.edith.process.Shell;
import dev.edith.process.TimeLimit;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.Unsupported;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which sites each test program reaches, and each of its tests when it runs alone. */
final class ProgramCoverage {
  /** A program whose tests would take longer to start one by one is taken as one test. */
  private static final Duration LONGEST_STARTS = Duration.ofMinutes(1);

  /** A test may hang when it is broken or alone, so it gets a multiple of its program's time. */
  private static final int FACTOR = 3;

  private static final Duration SLACK = Duration.ofSeconds(4);

  /** {@code name} is empty, and there is no harness, if it is the whole program. */
  record Test(
      String program,
      Harness harness,
      String name,
      Duration time,
      Set<Integer> sites,
      Set<Integer> ofProgram) {
    CoverageRun.TestCase asCase() {
      String shown = name.isEmpty() ? program : program + "::" + name;
      long micros = Math.max(50, time.toNanos() / 1000);
      return new CoverageRun.TestCase(shown, program, program, micros, CoverageRun.Changes.NOTHING);
    }
  }

  private record Probed(Duration time, String output, Map<Integer, Integer> hits, boolean passed) {}

  final List<Test> tests = new ArrayList<>();

  /** For each site, how many processes of all the programs reach it. */
  final Map<Integer, Integer> hits = new HashMap<>();

  /** The sites of the programs that pass although the switch ends them at their first site. */
  final Set<Integer> unproven = new HashSet<>();

  private final SwitchedCopy copy;

  /** Throws unless each of the copy's programs can run without the others. */
  ProgramCoverage(SwitchedCopy copy, TestLauncher launcher) {
    this.copy = copy;
    for (Iterator<String> names = copy.programs.keySet().iterator(); names.hasNext(); ) {
      String name = names.next();
      Probed whole =
          launcher == TestLauncher.MAKE && names.hasNext()
              ? probeEarlierLine(name)
              : probe(copy.program(name).command());
      // The first lines of a recipe may only prepare for the tests.
      if (launcher != TestLauncher.MAKE || !whole.hits().isEmpty() || !tests.isEmpty()) {
        add(name, whole);
      }
    }
  }

  /** A line may prepare for the later ones or check the earlier, and then make must run them. */
  private Probed probeEarlierLine(String line) {
    String stamp = Shell.quote(copy.file("stamp").toString());
    String leavesNothing = "! find . -type f -newer " + stamp + " | grep -q .";
    Probed run =
        probe(
            "touch %s && (%s) && %s".formatted(stamp, copy.program(line).command(), leavesNothing));
    if (!run.hits().isEmpty() && line.matches("(?s).*>(?!&|\\s*/dev/null).*")) {
      throw new Unsupported("a later line may read what " + line + " writes");
    }
    return run;
  }

  private void add(String program, Probed whole) {
    if (!whole.passed()) {
      throw new Unsupported(program + " cannot run apart from the other tests");
    }
    whole.hits().forEach((site, count) -> hits.merge(site, count, Integer::sum));
    Set<Integer> sites = new HashSet<>(whole.hits().keySet());
    TestLauncher.Program call = copy.program(program);
    TimeLimit limit = TimeLimit.unloaded(whole.time().multipliedBy(FACTOR).plus(SLACK));
    if (!sites.isEmpty() && run(SwitchedCopy.BREAK, call.command(), limit).passed()) {
      unproven.addAll(sites);
    }
    List<String> names = sites.isEmpty() ? List.of() : listTests(call, whole);
    Duration start = names.isEmpty() ? Duration.ZERO : probe(call.only("NoSuchTest")).time();
    if (names.isEmpty() || start.multipliedBy(names.size()).compareTo(LONGEST_STARTS) > 0) {
      tests.add(new Test(program, Harness.NONE, "", whole.time(), sites, sites));
      return;
    }
    for (String name : names) {
      Probed alone = run(SwitchedCopy.PROBE, call.only(name), limit);
      Set<Integer> own = alone.hits().keySet();
      sites.addAll(own);
      tests.add(new Test(program, call.harness(), name, alone.time().minus(start), own, sites));
    }
  }

  /** A target without libtest's harness may take any argument amiss, and names no test. */
  private List<String> listTests(TestLauncher.Program call, Probed whole) {
    Harness harness = call.harness();
    Probed run = harness == Harness.GO ? probe(call.only()) : whole;
    boolean hasHarness = harness == Harness.GO || run.output().contains("test result: ");
    return run.passed() && hasHarness ? harness.started(run.output()) : List.of();
  }

  private Probed probe(String command) {
    return run(SwitchedCopy.PROBE, command, copy.patience);
  }

  private Probed run(int switchValue, String command, TimeLimit limit) {
    try (Execution run = copy.with(switchValue, () -> copy.run(command, limit))) {
      String output = run.out().text().toString();
      return new Probed(run.usage().unloaded(), output, copy.takeHits(), run.succeeded());
    }
  }
}
