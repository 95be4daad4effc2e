package dev.edith.apply;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Ancestry;
import dev.edith.git.Repo;
import dev.edith.patch.Patch;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the first patches of a series in recent history. The files alone cannot show that a patch
 * is in once a later patch of the series has changed its lines again.
 */
final class LandedPrefix {
  /** How many other commits may lie between and above those of the series. */
  private static final int OTHER_COMMITS = 100;

  private LandedPrefix() {}

  /**
   * The indexes of the patches that each made a commit, and whose files nothing but the series has
   * changed since. Any other may have been reverted, so its content must decide.
   */
  static Set<Integer> of(Repo repo, List<Patch> patches) {
    List<String> commits = Ancestry.firstParents(repo, patches.size() + OTHER_COMMITS);
    List<List<FileChange>> landed = new ArrayList<>();
    Map<TreePath, @Nullable Entry> latest = new HashMap<>();
    for (int i = commits.size() - 2; i >= 0 && landed.size() < patches.size(); i--) {
      List<FileChange> changes = changes(patches.get(landed.size()), repo.tree(commits.get(i + 1)));
      Tree result = repo.tree(commits.get(i));
      if (!changes.isEmpty()
          && changes.stream().allMatch(c -> Objects.equals(result.findAny(c.path()), c.after()))) {
        landed.add(changes);
        changes.forEach(change -> latest.put(change.path(), change.after()));
      }
    }
    Set<Integer> standing = new HashSet<>();
    Tree head = repo.tree(repo.head().orElse(""));
    latest
        .entrySet()
        .removeIf(each -> !Objects.equals(head.findAny(each.getKey()), each.getValue()));
    for (int i = 0; i < landed.size(); i++) {
      if (landed.get(i).stream().allMatch(change -> latest.containsKey(change.path()))) {
        standing.add(i);
      }
    }
    return standing;
  }

  /** None if it does not fit. */
  private static List<FileChange> changes(Patch patch, Tree base) {
    Draft draft = Draft.forCommit(base);
    try {
      for (Patch.Part part : patch.parts()) {
        if (part instanceof Patch.Edit edit) {
          edit.change().applyTo(draft);
        }
      }
      return draft.changes();
    } catch (Problem misfit) {
      return List.of();
    }
  }
}
