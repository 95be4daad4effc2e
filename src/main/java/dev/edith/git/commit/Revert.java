package dev.edith.git.commit;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.LogLine;
import dev.edith.change.Merges;
import dev.edith.change.TreePath;
import dev.edith.git.ObjectGraph;
import dev.edith.git.TreeEntry;
import dev.edith.git.status.Conversion;
import dev.edith.git.status.RepoSnapshot;
import dev.edith.git.transaction.Overlay;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The inverse of a commit, merged with what has changed since. A conflict refuses it. */
record Revert(RepoSnapshot base, Conversion conversion, String commit) {
  void applyTo(Draft draft) {
    ObjectGraph graph = base.graph;
    List<String> parents = graph.parentsOf(commit);
    if (parents.size() > 1) {
      throw new Problem(Problem.Kind.REFUSED, name() + " is a merge, which has no single inverse")
          .hint("Use 'git revert -m', which lets you choose the side to keep.");
    }
    if (!parents.isEmpty() && base.repo.isShallowAt(commit)) {
      throw new Problem(Problem.Kind.BLOCKED, "this shallow clone lacks the parent of " + name())
          .hint("Fetch it with 'git fetch --deepen=1'.");
    }
    String tree = graph.treeOf(commit);
    String parentTree = parents.isEmpty() ? "" : graph.treeOf(parents.get(0));
    Map<String, @Nullable TreeEntry> inverse = graph.difference(tree, parentTree);
    base.requireClean(inverse.keySet().stream().map(TreePath::of).toList());
    List<FileChange> changes = new ArrayList<>();
    for (Map.Entry<String, @Nullable TreeEntry> each : inverse.entrySet()) {
      TreePath path = TreePath.of(each.getKey());
      TreeEntry made = graph.findFile(tree, each.getKey());
      TreeEntry wanted = each.getValue();
      if (TreeEntry.isSubmodule(made) || TreeEntry.isSubmodule(wanted)) {
        throw new Problem(Problem.Kind.REFUSED, name() + " changed the submodule " + path)
            .hint("Use 'git revert'.");
      }
      Entry now = draft.find(path);
      if (holds(path, now, wanted)) {
        draft.log(new LogLine("git.revert", path.toString(), 0, 0, 0, "skipped: already undone"));
      } else {
        changes.add(new FileChange(path, now, undone(path, now, made, wanted)));
      }
    }
    Overlay.replay(changes, draft);
    changes.forEach(change -> draft.log(LogLines.of("git.revert", change)));
  }

  private boolean holds(TreePath path, @Nullable Entry entry, @Nullable TreeEntry treeEntry) {
    return entry == null
        ? treeEntry == null
        : treeEntry != null && conversion.matches(path, entry, treeEntry);
  }

  private @Nullable Entry undone(
      TreePath path, @Nullable Entry now, @Nullable TreeEntry made, @Nullable TreeEntry wanted) {
    if (now instanceof Entry.File file
        && made != null
        && wanted != null
        && made.isFile()
        && wanted.isFile()) {
      byte[] ours =
          holds(path, now, made) ? base.graph.blob(made.id()) : conversion.toGit(path, now, made);
      byte[] merged = merge(path, base.graph.blob(made.id()), ours, base.graph.blob(wanted.id()));
      Entry.File result =
          new Entry.File(conversion.toWorkTree(path, TreeEntry.PLAIN, merged).bytes(), file.mode());
      return made.mode() == wanted.mode()
          ? result
          : result.withExecutable(wanted.mode() == TreeEntry.EXECUTABLE);
    }
    if (!holds(path, now, made)) {
      throw conflict(path);
    }
    return wanted == null
        ? null
        : conversion.toWorkTree(path, wanted.mode(), base.graph.blob(wanted.id()));
  }

  private byte[] merge(TreePath path, byte[] made, byte[] ours, byte[] wanted) {
    byte[] merged = Merges.merge(made, ours, wanted);
    if (merged == null) {
      throw conflict(path);
    }
    return merged;
  }

  private Problem conflict(TreePath path) {
    return new Problem(
            Problem.Kind.NO_MATCH,
            "reverting " + name() + " conflicts with a later change to " + path)
        .inFile(path.toString())
        .hint("Use 'git revert', which lets you resolve the conflict.");
  }

  private String name() {
    return commit.substring(0, 7);
  }
}
