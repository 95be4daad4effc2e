package dev.edith.git;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Utf8;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The files of a commit as Git stores them, with no line-ending conversion or filter. */
public final class CommitTree implements Tree {
  private final ObjectGraph graph;
  private final String tree;

  public CommitTree(ObjectGraph graph, String commit) {
    this.graph = graph;
    this.tree = graph.treeOf(commit);
  }

  public static Entry entry(int gitMode, byte[] bytes) {
    return gitMode == TreeEntry.LINK
        ? new Entry.Link(Utf8.decode(bytes))
        : new Entry.File(bytes, gitMode & 0777);
  }

  @Override
  public synchronized Type type(TreePath path) {
    TreeEntry item = graph.find(tree, path.toString());
    if (item == null) {
      return Type.ABSENT;
    }
    return switch (item.mode()) {
      case TreeEntry.TREE -> Type.FOLDER;
      case TreeEntry.LINK -> Type.LINK;
      case TreeEntry.GITLINK -> Type.OPAQUE;
      default -> Type.FILE;
    };
  }

  @Override
  public synchronized Entry read(TreePath path) {
    TreeEntry item = Objects.requireNonNull(graph.find(tree, path.toString()));
    return entry(item.mode(), graph.blob(item.id()));
  }

  @Override
  public synchronized Entry.@Nullable Submodule submodule(TreePath path) {
    return TreeEntry.submodule(graph.find(tree, path.toString()));
  }

  @Override
  public synchronized List<TreePath> list(TreePath folder) {
    TreeEntry item = graph.find(tree, folder.toString());
    if (item == null || !item.isTree()) {
      return List.of();
    }
    return graph.difference("", item.id()).keySet().stream()
        .map(path -> TreePath.of(folder + "/" + path))
        .toList();
  }
}
