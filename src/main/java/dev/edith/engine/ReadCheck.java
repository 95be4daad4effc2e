package dev.edith.engine;

import dev.edith.apply.ReadWatch;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.result.Status;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;

/**
 * Finds files that the commands never read. When a mutant survives, the tests may be weak, or they
 * may not load its file at all; filling the file with garbage tells which.
 */
final class ReadCheck {
  /** How many unselected mutants are tried, for a file in which garbage goes unnoticed. */
  private static final int MOST_TRIED = 3;

  private final Tree unchanged;
  private final List<Task> selected;
  private final List<Task> unselected;
  private final Map<TreePath, Boolean> read = new ConcurrentHashMap<>();

  /** The first survivor in each unread file. */
  private final Map<TreePath, Task> survivors = new ConcurrentSkipListMap<>();

  ReadCheck(Tree unchanged, List<Task> selected, List<Task> unselected) {
    this.unchanged = unchanged;
    this.selected = selected;
    this.unselected = unselected;
  }

  /** Takes other proof that the tests load this file, which saves a run of the command. */
  void markRead(TreePath path) {
    read.put(path, true);
  }

  /** Whether it is a survivor none of whose files is read. {@code passes} runs the command. */
  boolean isUnread(Verdict verdict, Predicate<Mutant> passes) {
    Task task = verdict.task;
    Set<TreePath> targets = task.mutant().targetsIn(unchanged);
    if (!verdict.seen.passed() || Boolean.TRUE.equals(verdict.covering.covered())) {
      if (targets.size() == 1 && verdict.status() != Status.SKIPPED) {
        markRead(targets.iterator().next());
      }
      return false;
    }
    if (task.earlier() != null) {
      // A dependent need not load the file.
      return false;
    }
    boolean unread = true;
    for (TreePath path : targets) {
      if (unchanged.type(path) == Tree.Type.FILE && !read.containsKey(path)) {
        read.merge(path, !passes.test(garbage(List.of(path))), Boolean::logicalOr);
      }
      if (read.getOrDefault(path, true)) {
        unread = false;
      } else if (task.isLastSuite()) {
        // Among several modules, it is usual that one of them does not load a file.
        survivors.merge(path, task, (a, b) -> a.order() < b.order() ? a : b);
      }
    }
    return unread;
  }

  void report(EngineListener listener, Predicate<Mutant> passes) {
    survivors.keySet().removeIf(path -> read.getOrDefault(path, false));
    boolean readsNothing = !survivors.isEmpty() && readsNothing(passes);
    survivors.keySet().removeIf(path -> read.getOrDefault(path, false));
    survivors.forEach((path, survivor) -> listener.unread(survivor, path, readsNothing));
  }

  /**
   * Whether the commands read none of the mutated files, as when they use another copy of the
   * project. A shard or a filter sees only some mutants, and must conclude as the whole would.
   */
  private boolean readsNothing(Predicate<Mutant> passes) {
    if (read.containsValue(true)) {
      return false;
    }
    Set<TreePath> all = new TreeSet<>();
    selected.forEach(task -> all.addAll(task.mutant().targetsIn(unchanged)));
    int tried = 0;
    for (Task task : unselected) {
      Set<TreePath> targets = task.mutant().targetsIn(unchanged);
      all.addAll(targets);
      if (!Collections.disjoint(targets, survivors.keySet())
          && tried++ < MOST_TRIED
          && fits(task.mutant())
          && !passes.test(task.mutant())) {
        targets.forEach(this::markRead);
        return false;
      }
    }
    return read.keySet().containsAll(all) || passes.test(garbage(all));
  }

  private boolean fits(Mutant mutant) {
    try {
      return !mutant.changesIn(unchanged).isEmpty();
    } catch (Problem misfit) {
      return false;
    }
  }

  private Mutant garbage(Collection<TreePath> paths) {
    List<FileChange> changes = new ArrayList<>();
    for (TreePath path : paths) {
      if (unchanged.find(path) instanceof Entry.File file) {
        changes.add(new FileChange(path, file, new Entry.File(ReadWatch.garbage(), file.mode())));
      }
    }
    return Mutant.of(changes);
  }
}
