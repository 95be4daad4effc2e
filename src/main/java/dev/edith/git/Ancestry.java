package dev.edith.git;

import dev.edith.change.TreePath;
import java.util.ArrayList;
import java.util.List;

/** Looks back along the first parents of HEAD. */
public final class Ancestry {
  /** Enough to see any recent refactoring, and few enough to stay quick. */
  private static final int MOST_COMMITS = 500;

  private Ancestry() {}

  /** Whether HEAD, or one of the commits shortly before it, has a file at the path. */
  public static boolean everHad(Repo repo, TreePath path) {
    ObjectGraph graph = new ObjectGraph(repo.store());
    return firstParents(repo, MOST_COMMITS).stream()
        .anyMatch(commit -> graph.findFile(graph.treeOf(commit), path.toString()) != null);
  }

  /** HEAD and its first parents, newest first. */
  public static List<String> firstParents(Repo repo, int most) {
    ObjectGraph graph = new ObjectGraph(repo.store());
    List<String> commits = new ArrayList<>();
    String commit = repo.head().orElse("");
    while (commits.size() < most && !commit.isEmpty()) {
      commits.add(commit);
      List<String> parents = graph.parentsOf(commit);
      // A shallow clone names parents that it does not have.
      commit =
          parents.isEmpty() ? "" : repo.store().resolve(parents.get(0) + "^{commit}").orElse("");
    }
    return commits;
  }
}
