package dev.edith.git;

import dev.edith.change.FileChange;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads what commits or the work tree changed in the {@code wanted} paths. It writes nothing. */
public record ChangeReader(Repo repo, Predicate<String> wanted) {
  /**
   * The files that differ, as Git stores them.
   *
   * @param base the tree that they were changed from
   * @param staged those whose entry in the index differs from HEAD too
   */
  public record Difference(
      Tree base, List<FileChange> changes, Metadata metadata, Set<TreePath> staged) {}

  /** The work tree against HEAD, with the new files that are not ignored. */
  public Difference ofWorkTree(Cancellation cancellation) {
    RepoSnapshot base = new RepoSnapshot(repo, cancellation, "reading the work tree", false);
    Map<String, TreeEntry> edits = base.uncommitted(wanted, untracked -> true);
    Set<TreePath> staged =
        base.tree.changedBy(edits).stream().filter(base::isStaged).collect(Collectors.toSet());
    return new Difference(base.tree, base.tree.changesBy(edits), Metadata.NONE, staged);
  }

  /** A commit against its first parent, with its message and author. */
  public Difference ofCommit(String revision) {
    String commit = repo.resolve(revision);
    List<String> parents = new ObjectGraph(repo).parentsOf(commit);
    String format = "--format=%an <%ae>%n%B";
    String[] shown =
        repo.reader()
            .ask("rev-list", "-1", "--no-commit-header", "--encoding=UTF-8", format, commit, "--")
            .split("\n", 2);
    Identity author;
    try {
      author = Identity.parse(shown[0]);
    } catch (Problem withoutAddress) {
      author = null;
    }
    Metadata metadata = new Metadata(shown.length == 2 ? shown[1] : null, author, null, null);
    return difference(parents.isEmpty() ? "" : repo.resolve(parents.get(0)), commit, metadata);
  }

  public Difference between(String from, String to) {
    return difference(repo.resolve(from), repo.resolve(to), Metadata.NONE);
  }

  private Difference difference(String from, String to, Metadata metadata) {
    CommitTree base = repo.tree(from);
    Map<String, TreeEntry> edits = base.editsTo(base.graph().treeOf(to));
    edits.keySet().removeIf(wanted.negate());
    return new Difference(base, base.changesBy(edits), metadata, Set.of());
  }
}
