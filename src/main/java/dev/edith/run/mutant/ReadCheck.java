package dev.edith.run.mutant;

import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.result.RunError;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.stage.StepInputs;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Finds files that the commands never read. When all mutants of a file survive, the tests may be
 * weak, or they may be using another copy of it; filling it with garbage tells which.
 */
final class ReadCheck {
  /** No language takes this: it closes what was never opened, and opens what it never closes. */
  private static final byte[] GARBAGE = Utf8.encode(")]} edith garbage \1 <\"'{[(\n");

  private final Set<TreePath> read = new HashSet<>();

  /** The files that had a survivor, by the order of that mutant. */
  private final NavigableMap<Integer, List<TreePath>> survived = new TreeMap<>();

  private final NavigableMap<TreePath, Location> unread = new TreeMap<>();

  synchronized void note(PlannedTest planned, List<FileChange> changes, Status status) {
    List<TreePath> paths = changes.stream().map(FileChange::path).toList();
    if (status == Status.SURVIVED) {
      survived.put(planned.order(), paths);
    } else {
      read.addAll(paths);
    }
  }

  /** Tries the group's command on each file of which all mutants so far survived. */
  synchronized void examine(
      List<PlannedTest> group, Tree tree, Function<List<Step.Temporary>, Status> probe) {
    Set<TreePath> tried = new HashSet<>();
    for (PlannedTest planned : group) {
      for (TreePath path : survived.getOrDefault(planned.order(), List.of())) {
        if (read.contains(path) || !tried.add(path) || tree.type(path) != Tree.Type.FILE) {
          continue;
        }
        Location at = planned.step().at();
        Step.Temporary garbage = new Step.Temporary(at, draft -> draft.write(path, GARBAGE), false);
        if (probe.apply(List.of(garbage)) != Status.SURVIVED
            || isNoticedElsewhere(path, group, tree, probe)) {
          read.add(path);
        } else {
          unread.putIfAbsent(path, at);
        }
      }
    }
  }

  synchronized List<RunError> errors() {
    unread.keySet().removeAll(read);
    return unread.entrySet().stream().map(ReadCheck::error).toList();
  }

  /** A shard or a filter sees only some mutants of a file, and must conclude as the whole would. */
  private static boolean isNoticedElsewhere(
      TreePath path,
      List<PlannedTest> group,
      Tree tree,
      Function<List<Step.Temporary>, Status> probe) {
    for (PlannedTest planned : group) {
      Step.Mutant mutant = (Step.Mutant) planned.step();
      if (!planned.isWanted() && StepInputs.targets(mutant, tree).contains(path)) {
        Status status = probe.apply(mutant.changes());
        if (status != Status.SURVIVED && status != Status.STALE) {
          return true;
        }
      }
    }
    return false;
  }

  private static RunError error(Map.Entry<TreePath, Location> file) {
    String message =
        "the build and the command never read this copy of "
            + file.getKey()
            + ": they pass even when it is garbage";
    return RunError.of(
        new Problem(Problem.Kind.BLOCKED, message)
            .at(file.getValue())
            .hint(
                "No test loads it, or they load another copy, as after 'pip install -e .'. Mutants"
                    + " run in folders of their own, so set up what holds a path in 'build:'."));
  }
}
