package dev.edith.runner.schemata;

import static java.util.Comparator.comparingInt;
import static java.util.Objects.requireNonNull;

import dev.edith.change.FileChange;
import dev.edith.process.Execution;
import dev.edith.runner.Unsupported;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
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

  private record Result(boolean passed, String output) {}

  /**
   * For each site, the most processes that have reached it in a run of the command. For one that
   * the build has reached, it is more than any tests could.
   */
  final Map<Integer, Integer> hits = new HashMap<>();

  private final SwitchedCopy copy;
  private final Schemata schemata;
  private final List<Arm> proven;
  private final Set<Arm> trying;
  private final Deque<List<Arm>> untried = new ArrayDeque<>();
  private final Map<SourceSites, SwitchedText> texts = new HashMap<>();
  private final Map<SourceSites, String> written = new HashMap<>();
  private String command = "";
  private int bisections;
  private boolean supportWorks;

  /** It leaves out none of the {@code proven} arms. */
  SwitchedBuild(SwitchedCopy copy, Schemata schemata, List<Arm> proven, List<Arm> wanted) {
    this.copy = copy;
    this.schemata = schemata;
    this.proven = new ArrayList<>(proven);
    trying = new LinkedHashSet<>(wanted);
  }

  /**
   * Gives the copy its test programs, and returns the arms that are in them. A second call goes on
   * from where the first ended.
   */
  List<Arm> build(TestLauncher launcher) {
    command = launcher.recording(copy);
    while (true) {
      trying.retainAll(schemata.fitting(arms()));
      Result result = attempt(arms(), Set.of());
      if (result.passed()) {
        proven.addAll(trying);
        trying.clear();
        if (untried.isEmpty()) {
          copy.programs = launcher.programs(copy, result.output());
          return List.copyOf(proven);
        }
        trying.addAll(untried.pop());
      } else if (trying.isEmpty()) {
        throw refusal(result);
      } else {
        bisect(suspects(result));
      }
    }
  }

  private List<Arm> arms() {
    return Stream.concat(proven.stream(), trying.stream()).toList();
  }

  /** Groups of arms that each hold a cause of the failure, as small as its errors allow. */
  private Set<List<Arm>> suspects(Result failure) {
    Set<SourceSites> failing = errorLines(failure).keySet();
    Set<List<Arm>> groups = failing.isEmpty() ? Set.of() : nearErrors(failing);
    if (!groups.isEmpty()) {
      return groups;
    } else if (!supportWorks && !attempt(List.of(), Set.of()).passed()) {
      throw refusal(failure);
    }
    supportWorks = true;
    List<Arm> inFiles = trying.stream().filter(arm -> failing.contains(arm.file())).toList();
    return Set.of(inFiles.isEmpty() ? List.copyOf(trying) : inFiles);
  }

  /** Builds once more with these files spread. An error names an arm, or else a function's arms. */
  private Set<List<Arm>> nearErrors(Set<SourceSites> failing) {
    Map<SourceSites, Set<Integer>> errors = errorLines(attempt(arms(), failing));
    Set<Arm> blamed = new HashSet<>();
    Set<List<Arm>> groups = new LinkedHashSet<>();
    for (SourceSites file : failing) {
      for (int line : errors.getOrDefault(file, Set.of())) {
        SwitchedText.Origin origin = requireNonNull(texts.get(file)).originOf(line);
        if (trying.contains(origin.arm())) {
          blamed.add(origin.arm());
        } else {
          groups.add(trying.stream().filter(arm -> isNear(arm, file, origin.line())).toList());
        }
      }
    }
    // One error often causes others nearby.
    groups.removeIf(near -> near.isEmpty() || near.stream().anyMatch(blamed::contains));
    trying.stream().filter(blamed::contains).forEach(arm -> groups.add(List.of(arm)));
    return groups;
  }

  /** Whether it is in the function that has this line. */
  private static boolean isNear(Arm arm, SourceSites file, int line) {
    return arm.file().equals(file)
        && file.lineOf(arm.site().function().start) <= line
        && line <= file.lineOf(arm.site().function().end);
  }

  /** Puts off half of each group's sites, or leaves it out if it has but one. */
  private void bisect(Set<List<Arm>> groups) {
    List<Arm> later = new ArrayList<>();
    for (List<Arm> group : groups) {
      List<List<Arm>> sites = List.copyOf(SwitchedText.bySite(group).values());
      if (sites.size() == 1 || bisections >= MOST_BISECTIONS) {
        group.forEach(trying::remove);
        group.stream().flatMap(Arm::moved).forEach(trying::add);
      } else {
        sites.subList(sites.size() / 2, sites.size()).forEach(later::addAll);
      }
    }
    if (!later.isEmpty()) {
      later.forEach(trying::remove);
      untried.push(later);
      bisections++;
    }
  }

  private Result attempt(List<Arm> arms, Set<SourceSites> spread) {
    texts.clear();
    List<FileChange> changes = new ArrayList<>();
    for (SourceSites file : schemata.files()) {
      List<Arm> own = arms.stream().filter(arm -> arm.file().equals(file)).toList();
      // Without any arm, it tries whether the run-time support alone is in the way.
      if (!own.isEmpty() || (arms.isEmpty() && !trying.isEmpty())) {
        texts.put(file, new SwitchedText(file, own, copy.support, spread.contains(file)));
      }
      String text = texts.containsKey(file) ? texts.get(file).text() : file.text;
      // Writing only what differs keeps the build incremental.
      if (!text.equals(written.getOrDefault(file, file.text))) {
        changes.add(file.changedTo(text));
      }
      written.put(file, text);
    }
    copy.bench.overlay(changes);
    copy.setSwitch(SwitchedCopy.PROBE);
    String prefix = spread.isEmpty() ? "" : THOROUGH;
    if (copy.setup.build() != null) {
      Result built = copy.bench.building(() -> run(prefix + copy.setup.build()));
      copy.takeHits().keySet().forEach(site -> hits.put(site, Integer.MAX_VALUE));
      if (!built.passed()) {
        return built;
      }
    }
    Result tested = copy.bench.buildingAndTesting(() -> run(prefix + command));
    copy.takeHits().forEach((site, count) -> hits.merge(site, count, Math::max));
    return tested;
  }

  private Result run(String command) {
    try (Execution run = copy.run(command, copy.patience)) {
      if (run.wasStopped()) {
        throw new Unsupported("the switched sources take too much time or memory");
      }
      return new Result(run.succeeded(), run.err().text() + "\n" + run.out().text());
    }
  }

  /** By the switched file that the compiler means, from whichever folder it was run in. */
  private Map<SourceSites, Set<Integer>> errorLines(Result result) {
    Map<SourceSites, Set<Integer>> lines = new LinkedHashMap<>();
    for (Matcher error = ERROR.matcher(result.passed() ? "" : result.output()); error.find(); ) {
      String end = "/" + error.group(1).replaceFirst(".*\\.\\./|^\\./", "");
      int line = Integer.parseInt(error.group(2));
      texts.keySet().stream()
          .filter(file -> end.endsWith("/" + file.path) || ("/" + file.path).endsWith(end))
          .min(comparingInt(file -> Math.abs(end.length() - file.path.toString().length())))
          .ifPresent(file -> lines.computeIfAbsent(file, unused -> new TreeSet<>()).add(line));
    }
    return lines;
  }

  private static Unsupported refusal(Result failure) {
    List<String> lines = failure.output().strip().lines().toList();
    Stream<String> errors =
        lines.stream().filter(it -> it.matches("(?i).*\\b(error|fail(ed)?)\\b.*"));
    String cause =
        Stream.concat(errors, lines.stream())
            .map(it -> " (" + it.strip() + ")")
            .findFirst()
            .orElse("");
    return new Unsupported("the project fails with its switches in place" + cause);
  }
}
