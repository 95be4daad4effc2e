package dev.edith.runner.schemata;

import dev.edith.process.Execution;
import dev.edith.runner.Unsupported;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the arms with which the project builds and passes its tests. Those on the line of an error
 * are left out. For any other failure it bisects, in all failing functions at once.
 */
final class SwitchedBuild {
  /** After so many, all the arms that might cause a failure are left out. */
  private static final int MOST_BISECTIONS = 16;

  /** As rustc prints the place of an error, or else as Go, GCC and Clang do. */
  private static final Pattern ERROR =
      Pattern.compile(
          "(?m)^(?:error.*\\n(?:.*\\n)?? *--> |vet: )?([^\\s:][^:\\n]*):(\\d+):"
              + "(?:\\d+$|(?:\\d+:)? (?! |warning|note))");

  /** Has the tools report as many errors as they can. */
  private static final String THOROUGH =
      "export MAKEFLAGS=\"$MAKEFLAGS -k\" GOFLAGS=\"$GOFLAGS -gcflags=-e\"\n";

  record Result(boolean passed, String output) {}

  private record Fault(SourceSites file, int line) {}

  private final SwitchedCopy copy;
  private final Schemata schemata;

  private final List<Arm> proven = new ArrayList<>();
  private final Deque<List<Arm>> untried = new ArrayDeque<>();
  private List<Arm> trying;
  private final Map<SourceSites, SwitchedText> texts = new HashMap<>();

  /** For each site, the most processes that have reached it in a run of the command. */
  private final int[] commandHits;

  private final BitSet buildHits = new BitSet();
  private String output = "";
  private int bisections;
  private String command = "";

  SwitchedBuild(SwitchedCopy copy, Schemata schemata, List<Arm> wanted) {
    this.copy = copy;
    this.schemata = schemata;
    trying = new ArrayList<>(wanted);
    commandHits = new int[schemata.siteCount()];
  }

  /** Returns the arms that are in the build. A second call goes on from where the first ended. */
  List<Arm> build(TestLauncher launcher) {
    command = launcher.recording(copy);

    boolean supportWorks = false;
    while (true) {
      Result result = attempt(arms(), Set.of());
      if (result.passed()) {
        proven.addAll(trying);
        trying.clear();
        if (untried.isEmpty()) {
          return List.copyOf(proven);
        }
        trying = untried.pop();
        continue;
      }
      List<Fault> faults = faults(result);
      if (trying.isEmpty()) {
        throw refusal(result);
      } else if (faults.isEmpty() || !blame(faults)) {
        if (!supportWorks && !attempt(List.of(), Set.of()).passed()) {
          throw refusal(result);
        }
        supportWorks = true;
        List<Arm> inFiles =
            trying.stream()
                .filter(arm -> faults.stream().anyMatch(each -> each.file().equals(arm.file())))
                .toList();
        bisect(List.of(inFiles.isEmpty() ? List.copyOf(trying) : inFiles));
      }
    }
  }

  /** Builds with all arms, which are known to compile. */
  void repeat(TestLauncher launcher) {
    command = launcher.recording(copy);
    Result result = attempt(trying, Set.of());
    if (!result.passed()) {
      throw refusal(result);
    }
  }

  /** What the command has printed. */
  String output() {
    return output;
  }

  /** The sites that the real commands have reached more often than the tests alone do. */
  BitSet reachedBeyond(int[] testHits) {
    BitSet sites = (BitSet) buildHits.clone();
    for (int site = 0; site < testHits.length; site++) {
      if (commandHits[site] > testHits[site]) {
        sites.set(site);
      }
    }
    return sites;
  }

  private List<Arm> arms() {
    return Stream.concat(proven.stream(), trying.stream()).toList();
  }

  /** Builds once more with the failing files spread, and says whether the errors led anywhere. */
  private boolean blame(List<Fault> first) {
    Set<SourceSites> failing = new HashSet<>();
    first.forEach(fault -> failing.add(fault.file()));
    Set<Arm> blamed = new HashSet<>();
    Set<List<Arm>> suspects = new LinkedHashSet<>();
    for (Fault fault : faults(attempt(arms(), failing))) {
      SwitchedText text = texts.get(fault.file());
      if (text != null && failing.contains(fault.file())) {
        SwitchedText.Origin origin = text.originOf(fault.line());
        if (origin.arm() != null && trying.contains(origin.arm())) {
          blamed.add(origin.arm());
        } else {
          int line = origin.arm() == null ? origin.line() : lineOf(origin.arm());
          suspects.add(armsNear(fault.file(), line));
        }
      }
    }
    // One error often causes others nearby.
    suspects.removeIf(near -> near.isEmpty() || near.stream().anyMatch(blamed::contains));

    leaveOut(List.copyOf(blamed));
    bisect(List.copyOf(suspects));
    return !blamed.isEmpty() || !suspects.isEmpty();
  }

  /** The arms on trial in the function that has this line. */
  private List<Arm> armsNear(SourceSites file, int line) {
    return trying.stream()
        .filter(arm -> arm.file().equals(file))
        .filter(
            arm ->
                file.functionAt(arm.site.start())
                    .filter(f -> file.lineOf(f.start()) <= line && line <= file.lineOf(f.end()))
                    .isPresent())
        .toList();
  }

  /** Puts off half of each group's sites, or leaves it out if it has but one. */
  private void bisect(List<List<Arm>> groups) {
    List<Arm> later = new ArrayList<>();
    for (List<Arm> group : groups) {
      List<List<Arm>> sites = List.copyOf(SwitchedText.bySite(group).values());
      if (sites.size() == 1 || bisections >= MOST_BISECTIONS) {
        leaveOut(group);
      } else {
        sites.subList(sites.size() / 2, sites.size()).forEach(later::addAll);
      }
    }
    if (!later.isEmpty()) {
      trying.removeAll(new HashSet<>(later));
      untried.push(later);
      bisections++;
    }
  }

  private void leaveOut(List<Arm> arms) {
    trying.removeAll(new HashSet<>(arms));
    arms.forEach(arm -> trying.addAll(arm.moved()));
    trying.retainAll(new HashSet<>(schemata.fitting(arms())));
  }

  private Result attempt(List<Arm> arms, Set<SourceSites> spread) {
    Map<SourceSites, String> all = new HashMap<>();
    for (SourceSites file : schemata.files()) {
      List<Arm> own = arms.stream().filter(arm -> arm.file().equals(file)).toList();
      // Without any arm, it tries whether the run-time support alone is in the way.
      if (own.isEmpty() && !(arms.isEmpty() && !trying.isEmpty())) {
        texts.remove(file);
        all.put(file, file.text);
      } else {
        SwitchedText text = new SwitchedText(file, own, copy.support, spread.contains(file));
        texts.put(file, text);
        all.put(file, text.text());
      }
    }
    copy.write(all);
    copy.setSwitch(SwitchedCopy.PROBE);
    String prefix = spread.isEmpty() ? "" : THOROUGH;
    if (copy.setup.build() != null) {
      Result built = copy.bench.building(() -> run(prefix + copy.setup.build()));
      int[] hits = copy.takeHits();
      for (int site = 0; site < hits.length; site++) {
        buildHits.set(site, buildHits.get(site) || hits[site] > 0);
      }
      if (!built.passed()) {
        return built;
      }
    }
    Result tested = copy.bench.buildingAndTesting(() -> run(prefix + command));
    int[] hits = copy.takeHits();
    for (int site = 0; site < hits.length; site++) {
      commandHits[site] = Math.max(commandHits[site], hits[site]);
    }
    output = tested.output();
    return tested;
  }

  private Result run(String command) {
    try (Execution run = copy.run(command, copy.patience)) {
      if (run.ending() != Execution.Ending.EXITED) {
        throw new Unsupported("the switched sources take too much time or memory");
      }
      return new Result(run.succeeded(), run.err().text() + "\n" + run.out().text());
    }
  }

  private List<Fault> faults(Result result) {
    return result.passed()
        ? List.of()
        : ERROR
            .matcher(result.output())
            .results()
            .flatMap(
                error ->
                    fileAt(error.group(1))
                        .map(file -> new Fault(file, Integer.parseInt(error.group(2))))
                        .stream())
            .distinct()
            .toList();
  }

  /** The switched file that a compiler means, from whichever folder it was run in. */
  private Optional<SourceSites> fileAt(String printed) {
    String end = "/" + printed.replaceFirst(".*\\.\\./|^\\./", "");
    return texts.keySet().stream()
        .filter(file -> end.endsWith("/" + file.path) || ("/" + file.path).endsWith(end))
        .min(
            Comparator.comparingInt(
                file -> Math.abs(end.length() - file.path.toString().length())));
  }

  private static int lineOf(Arm arm) {
    return arm.file().lineOf(arm.site.start());
  }

  private static Unsupported refusal(Result failure) {
    List<String> lines = failure.output().strip().lines().toList();
    Optional<String> cause =
        lines.stream().filter(line -> line.matches("(?i).*\\b(error|fail(ed)?)\\b.*")).findFirst();
    return new Unsupported(
        "the project fails with its switches in place"
            + cause
                .or(() -> lines.stream().findFirst())
                .map(line -> " (" + line.strip() + ")")
                .orElse(""));
  }
}
