package dev.edith.git;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The files of a Git tree as they are stored, with no line-ending conversion or filter. */
public record CommitTree(ObjectGraph graph, String id) implements Tree {
  @Override
  public Type type(TreePath path) {
    TreeEntry file = entry(path.toString());
    return file.exists() || folder(path + "/").id.isEmpty() ? file.type() : Type.FOLDER;
  }

  @Override
  public Entry read(TreePath path) {
    return Objects.requireNonNull(graph.content(entry(path.toString())));
  }

  @Override
  public Entry.@Nullable Submodule submodule(TreePath path) {
    return entry(path.toString()).submodule();
  }

  @Override
  public List<TreePath> list(TreePath folder) {
    return folder(folder + "/").paths().stream().map(it -> TreePath.of(folder + "/" + it)).toList();
  }

  /** What stands at a path. A folder is only found by a path that ends in a slash. */
  public TreeEntry entry(String path) {
    int cut = path.indexOf('/') + 1;
    return cut == 0 || cut == path.length()
        ? graph.entries(id).getOrDefault(path, TreeEntry.NONE)
        : folder(path.substring(0, cut)).entry(path.substring(cut));
  }

  /** Those of all files, links and submodules. */
  public List<String> paths() {
    return List.copyOf(new CommitTree(graph, "").editsTo(this).keySet());
  }

  /** The files that differ in the other tree, as that has them. */
  public Map<String, TreeEntry> editsTo(CommitTree other) {
    Map<String, TreeEntry> edits = new TreeMap<>();
    Set<String> names = new HashSet<>(graph.entries(id).keySet());
    names.addAll(graph.entries(other.id).keySet());
    names.removeIf(name -> entry(name).equals(other.entry(name)));
    for (String name : names) {
      if (name.endsWith("/")) {
        folder(name).editsTo(other.folder(name)).forEach((path, to) -> edits.put(name + path, to));
      } else {
        edits.put(name, other.entry(name));
      }
    }
    return edits;
  }

  /** The paths that setting these entries would change. */
  public List<TreePath> changedBy(Map<String, TreeEntry> edits) {
    return edits.keySet().stream()
        .filter(path -> !entry(path).equals(edits.get(path)))
        .map(TreePath::of)
        .toList();
  }

  /** Likewise, with their content before and after. */
  public List<FileChange> changesBy(Map<String, TreeEntry> edits) {
    List<FileChange> changes = new ArrayList<>();
    for (TreePath path : changedBy(edits)) {
      Entry after = graph.content(Objects.requireNonNull(edits.get(path.toString())));
      changes.add(new FileChange(path, findAny(path), after));
    }
    return changes;
  }

  /** The tree that results from setting these entries, which joins the graph. */
  public CommitTree with(Map<String, TreeEntry> edits) {
    return new CommitTree(graph, graph.addTree(edited(edits)));
  }

  private SortedMap<String, TreeEntry> edited(Map<String, TreeEntry> edits) {
    SortedMap<String, TreeEntry> entries = new TreeMap<>(graph.entries(id));
    Map<String, Map<String, TreeEntry>> byFolder = new HashMap<>();
    for (Map.Entry<String, TreeEntry> edit : edits.entrySet()) {
      String[] names = edit.getKey().split("/", 2);
      if (names.length == 1) {
        entries.put(names[0], edit.getValue());
      } else {
        byFolder
            .computeIfAbsent(names[0] + "/", it -> new HashMap<>())
            .put(names[1], edit.getValue());
      }
    }
    byFolder.forEach((name, inside) -> entries.put(name, subtree(folder(name).edited(inside))));
    entries.values().removeIf(TreeEntry.NONE::equals);
    return entries;
  }

  /** Git keeps no empty folder. */
  private TreeEntry subtree(SortedMap<String, TreeEntry> inside) {
    return inside.isEmpty() ? TreeEntry.NONE : new TreeEntry(TreeEntry.TREE, graph.addTree(inside));
  }

  private CommitTree folder(String pathWithSlash) {
    return new CommitTree(graph, entry(pathWithSlash).id());
  }
}
