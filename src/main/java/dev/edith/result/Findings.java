package dev.edith.result;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.groupingBy;

import dev.edith.result.Finding.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Groups survivors into findings. Two show the same gap if the lines that they put out of action
 * overlap, if they are close together in a function and the same tests miss them, or if they lie in
 * one stretch of it that no test runs.
 */
final class Findings {
  private static final int NEAREST_TESTS = 3;

  /** Survivors so many lines apart are still in view together, and one test can pin both. */
  private static final int NEAR_LINES = 3;

  /** Operators that take code away, the boldest first. They are plainer than those that bend it. */
  private static final List<String> BOLD =
      List.of("body", "block", "throw", "call", "condition", "return", "assignment");

  private static final Comparator<Result> PLAINEST =
      comparingInt((Result mutant) -> mutant.context().firstLine() - mutant.context().lastLine())
          .thenComparing(mutant -> !mutant.context().wholeBody())
          .thenComparingInt(Findings::subtlety)
          .thenComparingInt(Result::order);

  /** How many mutants of the run each test covers. */
  private final Map<String, Integer> breadth;

  /** The lines with a mutant that tests may reach, and for some a mutant that names those tests. */
  private final TreeSet<Integer> reached = new TreeSet<>();

  private final TreeMap<Integer, Result> covered = new TreeMap<>();

  /** The first lines of the functions whose result some test checks. */
  private final Set<Integer> checked = new HashSet<>();

  private Findings(List<Result> mutants, Map<String, Integer> breadth) {
    this.breadth = breadth;
    for (Result mutant : mutants) {
      if (!mutant.isSkipped() && !mutant.evidence().isUncovered()) {
        reached.add(mutant.sourceLine());
      }
      if (!mutant.evidence().coveredBy().isEmpty()) {
        covered.putIfAbsent(mutant.sourceLine(), mutant);
      }
      if (mutant.status().isCatch() && mutant.context().wholeBody()) {
        checked.add(mutant.context().firstLine());
      }
    }
  }

  static List<Finding> of(RunResult run) {
    Map<String, Integer> breadth = new HashMap<>();
    for (Result result : run.results()) {
      result.evidence().coveredBy().forEach(test -> breadth.merge(test, 1, Integer::sum));
    }
    List<Finding> findings = new ArrayList<>();
    Map<String, List<Result>> byFile =
        run.results().stream().filter(Result::isMutant).collect(groupingBy(Result::sourceFile));
    for (List<Result> mutants : byFile.values()) {
      Findings ofFile = new Findings(mutants, breadth);
      ofFile.groups(mutants).forEach(group -> findings.add(ofFile.finding(group)));
    }
    findings.sort(
        comparing(Finding::kind)
            .thenComparingInt(finding -> -finding.survivors().size())
            .thenComparingInt(finding -> subtlety(finding.plainest()))
            .thenComparingInt(finding -> finding.plainest().order()));
    return findings;
  }

  private List<List<Result>> groups(List<Result> mutants) {
    List<Result> survivors = new ArrayList<>(mutants.stream().filter(Result::isSurvivor).toList());
    survivors.sort(comparingInt(mutant -> mutant.context().firstLine()));
    List<List<Result>> groups = new ArrayList<>();
    int end = -1;
    Result last = null;
    Result uncovered = null;
    for (Result survivor : survivors) {
      int start = survivor.context().firstLine();
      boolean alike = last != null && isAlike(last, survivor, start - end);
      if (start > end && !alike && !(uncovered != null && inOneGap(uncovered, survivor))) {
        groups.add(new ArrayList<>());
        uncovered = null;
      }
      groups.get(groups.size() - 1).add(survivor);
      last = survivor;
      end = Math.max(end, survivor.context().lastLine());
      uncovered = survivor.evidence().isUncovered() ? survivor : uncovered;
    }
    return groups;
  }

  private boolean inOneGap(Result uncovered, Result next) {
    int start = next.context().firstLine();
    return next.evidence().isUncovered()
        && !next.context().wholeBody()
        && next.function().equals(uncovered.function())
        && reached.subSet(Math.min(uncovered.sourceLine(), start), false, start, true).isEmpty();
  }

  /** Where the tests are unknown, only the same change on the next line is taken for alike. */
  private static boolean isAlike(Result one, Result other, int linesApart) {
    List<String> tests = one.evidence().coveredBy();
    boolean sameTests = !tests.isEmpty() && tests.equals(other.evidence().coveredBy());
    boolean sameChange = one.context().operator().equals(other.context().operator());
    return !one.function().isEmpty()
        && one.function().equals(other.function())
        && !other.context().wholeBody()
        && (sameTests ? linesApart <= NEAR_LINES : sameChange && linesApart == 1);
  }

  private Finding finding(List<Result> survivors) {
    survivors.sort(PLAINEST);
    Result plainest = survivors.get(0);
    MutantContext context = plainest.context();
    List<Result> shown = survivors.stream().filter(each -> each.evidence().isUncovered()).toList();
    Kind kind = Kind.UNCOVERED_LINES;
    if (context.wholeBody() && !checked.contains(context.firstLine())) {
      kind = plainest.evidence().isUncovered() ? Kind.UNCOVERED_FUNCTION : Kind.UNCHECKED_FUNCTION;
      shown = List.of(plainest);
    } else if (shown.isEmpty()) {
      kind = Kind.WEAK_LINES;
      shown = survivors;
    }
    int first = shown.stream().mapToInt(each -> each.context().firstLine()).min().orElseThrow();
    int last = shown.stream().mapToInt(each -> each.context().lastLine()).max().orElseThrow();
    return new Finding(kind, first, last, List.copyOf(survivors), nearestTests(plainest));
  }

  /** A test that covers little is most likely the one that is about this code. */
  private List<String> nearestTests(Result survivor) {
    int line = survivor.sourceLine();
    return Stream.concat(
            Stream.of(survivor).filter(each -> !each.evidence().coveredBy().isEmpty()),
            Stream.of(covered.floorEntry(line), covered.ceilingEntry(line))
                .filter(Objects::nonNull)
                .map(Map.Entry::getValue))
        .min(
            comparing((Result near) -> !near.function().equals(survivor.function()))
                .thenComparingInt(near -> Math.abs(near.sourceLine() - line)))
        .stream()
        .flatMap(near -> near.evidence().coveredBy().stream())
        .sorted(
            comparing((String test) -> breadth.getOrDefault(test, 0)).thenComparing(test -> test))
        .limit(NEAREST_TESTS)
        .toList();
  }

  private static int subtlety(Result mutant) {
    int rank = BOLD.indexOf(mutant.context().operator());
    return rank < 0 ? BOLD.size() : rank;
  }
}
