package dev.edith.git.status;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.ObjectGraph;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.process.Cancellation;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a commit, a range of commits or the work tree changed. It writes nothing.
 *
 * @param wanted is asked about each path, from the top of the repository
 */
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
    RepoSnapshot base =
        new RepoSnapshot(repo, repo.programs(cancellation), "reading the work tree");
    List<FileChange> changes =
        changes(base.graph, base.tree, CurrentChanges.of(base, false, true, wanted).entries());
    Set<TreePath> staged = new HashSet<>();
    for (FileChange change : changes) {
      String path = change.path().toString();
      if (!Objects.equals(base.index.get(path), base.graph.findFile(base.tree, path))) {
        staged.add(change.path());
      }
    }
    return new Difference(repo.tree(base.commit), changes, Metadata.NONE, staged);
  }

  /** A commit against its first parent, with its message and author. */
  public Difference ofCommit(String revision) {
    String commit = repo.resolve(revision);
    List<String> parents = new ObjectGraph(repo.store()).parentsOf(commit);
    String parent = parents.isEmpty() ? "" : repo.resolve(parents.get(0));
    return difference(parent, commit, metadata(repo.store().read(Constants.OBJ_COMMIT, commit)));
  }

  public Difference between(String from, String to) {
    return difference(repo.resolve(from), repo.resolve(to), Metadata.NONE);
  }

  private Difference difference(String from, String to, Metadata metadata) {
    ObjectGraph graph = new ObjectGraph(repo.store());
    String tree = graph.treeOf(from);
    List<FileChange> changes = changes(graph, tree, graph.difference(tree, graph.treeOf(to)));
    return new Difference(repo.tree(from), changes, metadata, Set.of());
  }

  private List<FileChange> changes(
      ObjectGraph graph, String tree, Map<String, @Nullable TreeEntry> treeEntries) {
    treeEntries.keySet().removeIf(wanted.negate());
    List<FileChange> changes = graph.changes(tree, treeEntries);
    for (FileChange change : changes) {
      if (change.after() instanceof Entry.File file && file.bytes().length > Limits.FILE_BYTES) {
        throw Limits.tooLarge(change.path().toString(), Limits.FILE_BYTES)
            .hint("Name the other paths after --.");
      }
    }
    return changes;
  }

  private static Metadata metadata(byte[] commit) {
    String encoding = header(Utf8.decode(commit), "encoding");
    boolean known = encoding.matches("\\w[\\w-]*") && Charset.isSupported(encoding);
    String text = known ? new String(commit, Charset.forName(encoding)) : Utf8.decode(commit);
    String message = (text + "\n\n").split("\n\n", 2)[1].stripTrailing();
    String line = header(text, "author");
    Identity author;
    try {
      author = Identity.parse(line.substring(0, line.lastIndexOf('>') + 1));
    } catch (Problem withoutAddress) {
      author = null;
    }
    return new Metadata(message.isEmpty() ? null : message, author, null, null);
  }

  private static String header(String commit, String name) {
    Stream<String> headers = commit.lines().takeWhile(line -> !line.isEmpty());
    String found = headers.filter(line -> line.startsWith(name + " ")).findFirst().orElse(" ");
    return found.substring(found.indexOf(' ') + 1);
  }
}
