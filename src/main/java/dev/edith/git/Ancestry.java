package dev.edith.git;

import dev.edith.change.TreePath;
import java.util.List;

/** Looks back along the first parents of HEAD. */
public final class Ancestry {
  /** Enough to see any recent refactoring, and few enough to stay quick. */
  private static final int MOST_COMMITS = 500;

  private Ancestry() {}

  /** Whether HEAD, or one of the commits shortly before it, has a file at the path. */
  public static boolean everHad(Repo repo, TreePath path) {
    ObjectGraph graph = new ObjectGraph(repo.store());
    String commit = repo.head().orElse("");
    for (int i = 0; i < MOST_COMMITS && !commit.isEmpty(); i++) {
      if (graph.findFile(graph.treeOf(commit), path.toString()) != null) {
        return true;
      }
      List<String> parents = graph.parentsOf(commit);
      // A shallow clone names parents that it does not have.
      commit =
          parents.isEmpty() ? "" : repo.store().resolve(parents.get(0) + "^{commit}").orElse("");
    }
    return false;
  }
}
