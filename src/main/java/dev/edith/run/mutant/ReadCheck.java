package dev.edith.run.mutant;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.stage.MutantChanges;
import dev.edith.run.stage.StepInputs;
import dev.edith.scenario.Step;
import dev.edith.workspace.Garbage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiPredicate;

/**
 * Finds files that the commands never read. When a mutant survives, the tests may be weak, or they
 * may not load its file at all; filling the file with garbage tells which.
 */
final class ReadCheck {

  /** How many unselected mutants are tried, for a file in which garbage goes unnoticed. */
  private static final int MOST_TRIED = 3;

  private final List<PlannedTest> group;
  private final BiPredicate<List<FileChange>, Worker> passes;
  private final Map<TreePath, Boolean> read = new ConcurrentHashMap<>();

  /** The first survivor in each unread file. */
  private final Map<TreePath, PlannedTest> survivors = new ConcurrentSkipListMap<>();

  /** {@code group} includes the mutants that are not selected. */
  ReadCheck(List<PlannedTest> group, BiPredicate<List<FileChange>, Worker> passes) {
    this.group = group;
    this.passes = passes;
  }

  /** The mutant was caught or did not build, or a test is known to reach it. */
  void noticed(List<FileChange> mutant) {
    if (mutant.size() == 1) {
      read.put(mutant.get(0).path(), true);
    }
  }

  /** Whether none of a survivor's files is read. */
  boolean isUnread(PlannedTest survivor, List<FileChange> changes, Worker worker) {
    boolean unread = true;
    for (FileChange change : changes) {
      TreePath path = change.path();
      if (change.before() instanceof Entry.File && !read.containsKey(path)) {
        read.merge(
            path, !passes.test(garbage(List.of(path), worker.tree()), worker), Boolean::logicalOr);
      }
      if (read.getOrDefault(path, true)) {
        unread = false;
      } else {
        survivors.merge(path, survivor, (a, b) -> a.order() < b.order() ? a : b);
      }
    }
    return unread;
  }

  /** The unread files, each with its first survivor. */
  Map<TreePath, PlannedTest> unread() {
    survivors.keySet().removeIf(path -> read.getOrDefault(path, false));
    return survivors;
  }

  /**
   * Whether the commands read none of the group's files, as when they use another copy of the
   * project. A shard or a filter sees only some mutants, and must conclude as the whole would.
   */
  boolean readsNothing(Worker worker) {
    if (unread().isEmpty() || read.containsValue(true)) {
      return false;
    }
    Set<TreePath> all = new TreeSet<>();
    int tried = 0;
    for (PlannedTest planned : group) {
      Step.Mutant mutant = (Step.Mutant) planned.step();
      Set<TreePath> targets = StepInputs.targets(mutant, worker.tree());
      all.addAll(targets);
      if (!planned.isWanted()
          && !Collections.disjoint(targets, survivors.keySet())
          && tried++ < MOST_TRIED) {
        List<FileChange> changes = MutantChanges.of(mutant, worker.tree()).changes();
        if (!changes.isEmpty() && !passes.test(changes, worker)) {
          noticed(changes);
          return false;
        }
      }
    }
    return read.keySet().containsAll(all) || passes.test(garbage(all, worker.tree()), worker);
  }

  private static List<FileChange> garbage(Collection<TreePath> paths, Tree tree) {
    List<FileChange> changes = new ArrayList<>();
    for (TreePath path : paths) {
      if (tree.find(path) instanceof Entry.File file) {
        changes.add(new FileChange(path, file, new Entry.File(Garbage.bytes(), file.mode())));
      }
    }
    return changes;
  }
}
