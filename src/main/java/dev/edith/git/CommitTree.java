package dev.edith.git;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The files of a commit's tree as Git stores them, with no line-ending conversion or filter. */
public record CommitTree(ObjectGraph graph, String tree) implements Tree {

  @Override
  public synchronized Type type(TreePath path) {
    TreeEntry treeEntry = graph.find(tree, path.toString());
    return treeEntry == null ? Type.ABSENT : treeEntry.type();
  }

  @Override
  public synchronized Entry read(TreePath path) {
    TreeEntry treeEntry = Objects.requireNonNull(graph.find(tree, path.toString()));
    return TreeEntry.content(treeEntry.mode(), graph.blob(treeEntry.id()));
  }

  @Override
  public synchronized Entry.@Nullable Submodule submodule(TreePath path) {
    return TreeEntry.submodule(graph.find(tree, path.toString()));
  }

  @Override
  public synchronized List<TreePath> list(TreePath folder) {
    TreeEntry treeEntry = graph.find(tree, folder.toString());
    if (treeEntry == null || !treeEntry.isTree()) {
      return List.of();
    }
    return graph.difference("", treeEntry.id()).keySet().stream()
        .map(path -> TreePath.of(folder + "/" + path))
        .toList();
  }
}
