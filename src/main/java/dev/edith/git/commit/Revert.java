package dev.edith.git.commit;

import dev.edith.change.Diffs;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.LogLine;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.Conversion;
import dev.edith.git.RepoSnapshot;
import dev.edith.git.TreeEntry;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The inverse of a commit, merged with what has changed since. A conflict refuses it. */
record Revert(RepoSnapshot base, Conversion conversion, String commit) {
  void applyTo(Draft draft) {
    List<String> parents = base.graph.parentsOf(commit);
    if (parents.size() > 1) {
      throw new Problem(Problem.Kind.REFUSED, name() + " is a merge, which has no single inverse")
          .hint("Use 'git revert -m', which lets you choose the side to keep.");
    }
    if (!parents.isEmpty() && base.repo.isShallowAt(commit)) {
      throw new Problem(Problem.Kind.BLOCKED, "this shallow clone lacks the parent of " + name())
          .hint("Fetch it with 'git fetch --deepen=1'.");
    }
    CommitTree made = base.graph.treeOf(commit);
    CommitTree wanted = base.graph.treeOf(parents.isEmpty() ? "" : parents.get(0));
    List<TreePath> paths = made.changedBy(made.editsTo(wanted));
    base.requireClean(paths);
    List<FileChange> changes = new ArrayList<>();
    for (TreePath path : paths) {
      if (made.submodule(path) != null || wanted.submodule(path) != null) {
        throw new Problem(Problem.Kind.REFUSED, name() + " changed the submodule " + path)
            .hint("Use 'git revert'.");
      }
      Entry now = draft.find(path);
      if (conversion.matches(path, now, wanted.entry(path.toString()))) {
        draft.log(new LogLine("git.revert", path.toString(), 0, 0, 0, "skipped: already undone"));
      } else {
        Entry undone = undone(path, now, made.entry(path.toString()), wanted.find(path));
        changes.add(new FileChange(path, now, undone));
      }
    }
    draft.replay(changes);
    changes.forEach(change -> draft.log(LogLine.of("git.revert", change)));
  }

  private @Nullable Entry undone(
      TreePath path, @Nullable Entry now, TreeEntry made, @Nullable Entry wanted) {
    boolean untouched = conversion.matches(path, now, made);
    if (now instanceof Entry.File file && made.isFile() && wanted instanceof Entry.File old) {
      byte[] ours = untouched ? base.graph.blob(made) : conversion.toGit(path, now, made);
      byte[] merged = Diffs.merge(base.graph.blob(made), ours, old.bytes());
      if (merged != null) {
        Entry.File blob = new Entry.File(merged, file.mode());
        boolean keepsMode = made.mode() == old.gitMode();
        return conversion.toWorkTree(
            path, keepsMode ? blob : blob.withExecutable(old.isExecutable()));
      }
    } else if (untouched) {
      return wanted == null ? null : conversion.toWorkTree(path, wanted);
    }
    String conflict = "reverting " + name() + " conflicts with a later change to " + path;
    throw new Problem(Problem.Kind.NO_MATCH, conflict)
        .inFile(path.toString())
        .hint("Use 'git revert', which lets you resolve the conflict.");
  }

  private String name() {
    return commit.substring(0, 7);
  }
}
