package dev.edith.result;

import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Joins shards into one run. Whatever keeps them from being exactly one whole run becomes a fault
 * of the outcome, so that its reports can still be written and none of them can pass.
 */
public final class ShardMerge {
  private static final int MOST_NAMED = 10;

  private final List<RunResult> runs = new ArrayList<>();
  private final Map<Shard, String> names = new HashMap<>();
  private final Map<Integer, Result> results = new TreeMap<>();
  private final List<RunError> faults = new ArrayList<>();

  private ShardMerge() {}

  /** The reader throws a {@code Problem} for a file that cannot be read. */
  public static RunResult of(List<String> files, Function<String, RunResult> reader) {
    ShardMerge merge = new ShardMerge();
    for (String name : files) {
      try {
        merge.add(name, reader.apply(name));
      } catch (Problem problem) {
        merge.faults.add(RunError.of(problem));
      }
    }
    return merge.finish();
  }

  private void add(String name, RunResult run) {
    faults.addAll(run.faults());
    RunResult first = runs.isEmpty() ? run : runs.get(0);
    Shard shard = run.shard();
    if (!run.fingerprint().equals(first.fingerprint()) || shard.count() != first.shard().count()) {
      throw refusal(
          name + " and " + names.get(first.shard()) + " are of different runs",
          "Give every shard the same commit, the same options and the same N in --shard K/N.");
    } else if (names.putIfAbsent(shard, name) != null) {
      String what = "shard " + shard + " is repeated, in " + names.get(shard) + " and " + name;
      throw refusal(what, "Give each shard's file once.");
    }
    runs.add(run);
    int expected = results.size() + run.results().size();
    run.results().forEach(result -> results.putIfAbsent(result.order(), result));
    if (run.interrupted()) {
      throw refusal(name + " is of a run that was interrupted", "Run shard " + shard + " again.");
    } else if (results.size() < expected) {
      throw refusal(name + " repeats results", "Run all shards again, with one version of edith.");
    }
  }

  private RunResult finish() {
    int count = runs.isEmpty() ? 0 : runs.get(0).shard().count();
    int missing = count - runs.size();
    if (missing > 0) {
      String shards =
          IntStream.rangeClosed(1, count)
              .filter(index -> !names.containsKey(new Shard(index, count)))
              .limit(MOST_NAMED)
              .mapToObj(index -> index + "/" + count)
              .collect(Collectors.joining(", ", "", missing > MOST_NAMED ? ", …" : ""));
      String what = missing == 1 ? "shard " + shards + " is" : "shards " + shards + " are";
      String hint = "Give the --json files of all " + count + " shards.";
      faults.add(RunError.of(refusal(what + " missing", hint)));
    }
    // Every shard parses all scenarios, and so repeats what there is to say about them.
    return new RunResult(
        List.copyOf(results.values()),
        faults.stream().distinct().toList(),
        runs.stream().flatMap(run -> run.warnings().stream()).distinct().toList(),
        runs.stream().flatMap(run -> run.commits().stream()).distinct().toList(),
        Shard.WHOLE,
        runs.isEmpty() ? "" : runs.get(0).fingerprint(),
        false,
        !runs.isEmpty() && runs.get(0).nothingToMutate(),
        !runs.isEmpty() && runs.stream().allMatch(RunResult::matrix));
  }

  private static Problem refusal(String what, String hint) {
    return new Problem(Problem.Kind.BLOCKED, what).hint(hint);
  }
}
