package dev.edith.git;

import dev.edith.change.TreePath;
import java.util.Optional;

/** Looks back along the first parents of HEAD. */
public final class Ancestry {
  /** Enough to see any recent refactoring, and few enough to stay quick. */
  private static final int MOST_COMMITS = 500;

  private Ancestry() {}

  /** Whether HEAD, or one of the commits shortly before it, has a file at the path. */
  public static boolean everHad(Repo repo, TreePath path) {
    ObjectGraph graph = new ObjectGraph(repo.store());
    Optional<String> commit = repo.head();
    for (int left = MOST_COMMITS; left > 0 && commit.isPresent(); left--) {
      if (graph.findFile(graph.treeOf(commit.get()), path.toString()) != null) {
        return true;
      }
      // A shallow clone names parents that it does not have.
      commit =
          graph.parentsOf(commit.get()).stream()
              .findFirst()
              .flatMap(id -> repo.store().resolve(id + "^{commit}"));
    }
    return false;
  }
}
