package dev.edith.runner.schemata;

import dev.edith.process.Execution;
import dev.edith.process.Shell;
import dev.edith.process.TimeLimit;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.Unsupported;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Which sites each test program reaches, and each of its tests when it runs alone. */
final class ProgramCoverage {
  /** A program whose tests would take longer to start one by one is taken as one test. */
  private static final Duration LONGEST_STARTS = Duration.ofMinutes(1);

  /** A test may hang when it is broken or alone, so it gets a multiple of its program's time. */
  private static final int FACTOR = 3;

  private static final Duration SLACK = Duration.ofSeconds(4);

  /** A test of the program with that index. Its name is empty if it is the whole program. */
  record Test(int program, String name, BitSet sites) {}

  private record Probed(Duration time, String output, int[] hits, boolean passed) {
    BitSet sites() {
      BitSet sites = new BitSet();
      for (int site = 0; site < hits.length; site++) {
        sites.set(site, hits[site] > 0);
      }
      return sites;
    }
  }

  final List<TestProgram> programs = new ArrayList<>();
  final List<BitSet> sitesOfProgram = new ArrayList<>();
  final List<Test> tests = new ArrayList<>();
  final List<CoverageRun.TestCase> cases = new ArrayList<>();

  /** For each site, how many processes of all the programs reach it. */
  final int[] hits;

  /** The sites of the programs that pass although the switch ends them at their first site. */
  final BitSet unproven = new BitSet();

  private final SwitchedCopy copy;

  /** Throws unless each program can run without the others. */
  ProgramCoverage(SwitchedCopy copy, List<TestProgram> all, TestLauncher launcher) {
    this.copy = copy;
    hits = new int[copy.support.sites()];
    for (TestProgram program : all) {
      if (launcher == TestLauncher.MAKE) {
        addRecipeLine(program, program.equals(all.get(all.size() - 1)));
      } else {
        add(program, probe(program.command()));
      }
    }
  }

  /** A line may prepare for the later ones or check the earlier, and then make must run them. */
  private void addRecipeLine(TestProgram line, boolean isLast) {
    String stamp = Shell.quote(copy.file("stamp").toString());
    String leavesNothing = " && ! find . -type f -newer " + stamp + " | grep -q .";
    Probed run =
        probe("touch " + stamp + " && (" + line.command() + ")" + (isLast ? "" : leavesNothing));
    if (!isLast && !run.sites().isEmpty() && line.name().matches("(?s).*>(?!&|\\s*/dev/null).*")) {
      throw new Unsupported("a later line may read what " + line.name() + " writes");
    } else if (!run.sites().isEmpty() || !programs.isEmpty()) {
      add(line, run);
    }
  }

  private void add(TestProgram found, Probed whole) {
    if (!whole.passed()) {
      throw new Unsupported(found.name() + " cannot run apart from the other tests");
    }
    BitSet sites = whole.sites();
    for (int site = 0; site < hits.length; site++) {
      hits[site] += whole.hits()[site];
    }
    List<String> names = List.of();
    Duration start = Duration.ZERO;
    TimeLimit limit = TimeLimit.unloaded(whole.time().multipliedBy(FACTOR).plus(SLACK));
    if (!sites.isEmpty()) {
      if (run(SwitchedCopy.BREAK, found.command(), limit).passed()) {
        unproven.or(sites);
      }
      if (found.harness() != Harness.NONE) {
        names = listTests(found, whole);
      }
      if (!names.isEmpty()) {
        start = probe(found.command(List.of("NoSuchTest"), false)).time();
      }
    }
    if (names.isEmpty() || start.multipliedBy(names.size()).compareTo(LONGEST_STARTS) > 0) {
      addTest(found, "", whole.time(), sites);
      programs.add(found.undivided());
    } else {
      for (String name : names) {
        Probed alone = run(SwitchedCopy.PROBE, found.command(List.of(name), false), limit);
        addTest(found, name, alone.time().minus(start), alone.sites());
        sites.or(alone.sites());
      }
      programs.add(found);
    }
    sitesOfProgram.add(sites);
  }

  /** A target without libtest's harness may take any argument amiss, and names no test. */
  private List<String> listTests(TestProgram program, Probed whole) {
    Probed run = program.harness() == Harness.GO ? probe(program.command(List.of(), false)) : whole;
    boolean hasHarness = program.harness() == Harness.GO || run.output().contains("test result: ");
    return run.passed() && hasHarness ? program.harness().read(run.output()).started() : List.of();
  }

  private void addTest(TestProgram program, String name, Duration time, BitSet sites) {
    String process = program.name();
    String shown = name.isEmpty() ? process : process + "::" + name;
    tests.add(new Test(programs.size(), name, sites));
    long micros = Math.max(50, time.toNanos() / 1000);
    cases.add(
        new CoverageRun.TestCase(shown, process, process, micros, CoverageRun.Changes.NOTHING));
  }

  private Probed probe(String command) {
    return run(SwitchedCopy.PROBE, command, copy.patience);
  }

  private Probed run(int switchValue, String command, TimeLimit limit) {
    try (Execution run = copy.with(switchValue, () -> copy.run(command, limit))) {
      return new Probed(
          run.usage().unloaded(), run.out().text().toString(), copy.takeHits(), run.succeeded());
    }
  }
}
