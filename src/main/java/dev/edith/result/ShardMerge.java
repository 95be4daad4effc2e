package dev.edith.result;

import dev.edith.change.CommitSummary;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Joins shards into one run. Whatever keeps them from being exactly one whole run becomes a fault
 * of the outcome, so that its reports can still be written and none of them can pass.
 */
public final class ShardMerge {
  private static final int MOST_NAMED = 10;

  private final Map<Integer, String> namesByShard = new HashMap<>();
  private final Map<Integer, Result> results = new TreeMap<>();
  // Every shard parses all scenarios, and so repeats what there is to say about them.
  private final Set<RunError> faults = new LinkedHashSet<>();
  private final Set<Warning> warnings = new LinkedHashSet<>();
  private final Set<CommitSummary> commits = new LinkedHashSet<>();
  private @Nullable RunResult first;
  private boolean matrix;

  public void add(String name, RunResult run) {
    faults.addAll(run.faults());
    if (first == null) {
      first = run;
      matrix = run.matrix();
    } else if (!run.fingerprint().equals(first.fingerprint())
        || run.shard().count() != first.shard().count()) {
      refuse(
          name + " and " + namesByShard.get(first.shard().index()) + " are of different runs",
          "Give every shard the same commit, the same options and the same N in --shard K/N.");
      return;
    }
    String twin = namesByShard.putIfAbsent(run.shard().index(), name);
    if (twin != null) {
      refuse(
          "shard " + run.shard() + " is repeated, in " + twin + " and " + name,
          "Give each shard's file once.");
      return;
    }
    take(name, run);
  }

  /** Notes a file that could not be read. */
  public void add(Problem problem) {
    faults.add(RunError.of(problem));
  }

  public RunResult finish() {
    int count = first == null ? 0 : first.shard().count();
    int missing = count - namesByShard.size();
    if (missing > 0) {
      String shards =
          IntStream.rangeClosed(1, count)
              .filter(index -> !namesByShard.containsKey(index))
              .limit(MOST_NAMED)
              .mapToObj(index -> new Shard(index, count).toString())
              .collect(Collectors.joining(", ", "", missing > MOST_NAMED ? ", …" : ""));
      refuse(
          missing == 1 ? "shard " + shards + " is missing" : "shards " + shards + " are missing",
          "Give the --json files of all " + count + " shards.");
    }
    return new RunResult(
        new ArrayList<>(results.values()),
        List.copyOf(faults),
        List.copyOf(warnings),
        List.copyOf(commits),
        Shard.WHOLE,
        first == null ? "" : first.fingerprint(),
        false,
        first != null && first.nothingToMutate(),
        matrix);
  }

  private void take(String name, RunResult run) {
    if (run.interrupted()) {
      refuse(name + " is of a run that was interrupted", "Run shard " + run.shard() + " again.");
    }
    for (Result result : run.results()) {
      if (results.putIfAbsent(result.order(), result) != null) {
        refuse(name + " repeats results", "Run all shards again, with one version of edith.");
      }
    }
    matrix &= run.matrix();
    warnings.addAll(run.warnings());
    commits.addAll(run.commits());
  }

  private void refuse(String what, String hint) {
    String message = new Problem(Problem.Kind.BLOCKED, what).hint(hint).render();
    faults.add(new RunError("", 0, message, ExitCode.UNJUDGED));
  }
}
