package dev.edith.git.status;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.ObjectGraph;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.convert.Conversion;
import dev.edith.git.index.Index;
import dev.edith.git.index.IndexEntry;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** HEAD, the index and the work tree as they were found, and what is uncommitted among them. */
public final class RepoSnapshot {
  /**
   * The marks of unfinished operations in a Git directory, and the commands that they belong to.
   */
  private static final String[][] OPERATIONS = {
    {"MERGE_HEAD", "merge"},
    {"rebase-merge", "rebase"},
    {"rebase-apply/applying", "am"},
    {"rebase-apply", "rebase"},
    {"CHERRY_PICK_HEAD", "cherry-pick"},
    {"REVERT_HEAD", "revert"},
    {"sequencer/todo", "cherry-pick"}
  };

  public final Repo repo;
  public final ObjectGraph graph;
  public final String branch;

  /** Empty on an unborn branch, as is the tree. */
  public final String commit;

  public final String tree;
  public final Index index;
  public final WorkTree files;
  public final Conversion conversion;

  private final Set<TreePath> clean = new HashSet<>();

  public RepoSnapshot(Repo repo, GitProcess programs) {
    this.repo = repo;
    this.graph = new ObjectGraph(repo.store());
    this.branch = repo.store().headRef();
    this.commit = repo.head().orElse("");
    this.tree = graph.treeOf(commit);
    this.index = Index.of(repo);
    this.files = new WorkTree(repo, index);
    this.conversion = new Conversion(repo, graph, files, programs);
  }

  /** Refuses a repository in which a commit would be taken for part of another operation. */
  public static void requireIdle(Repo repo, Index index) {
    for (String[] operation : OPERATIONS) {
      String mark = operation[0];
      if (Files.exists(repo.layout().gitDir().resolve(mark))
          || (repo.refsNeedGit() != null
              && mark.endsWith("_HEAD")
              && repo.store().ref(mark).isPresent())) {
        String command = "git " + operation[1];
        throw new Problem(Problem.Kind.BLOCKED, "a " + command + " is in progress")
            .hint("End it first, with '" + command + " --continue' or '" + command + " --abort'.");
      }
    }
    if (index.conflict() != null) {
      throw new Problem(Problem.Kind.BLOCKED, index.conflict() + " has an unresolved conflict")
          .hint("Resolve it first; 'git status' says how.");
    }
  }

  /** Refuses if HEAD is no longer what it was. */
  public void requireSameHead() {
    String now = repo.head().orElse("");
    if (!now.equals(commit) || !repo.store().headRef().equals(branch)) {
      throw headMoved(commit, now);
    }
  }

  public static Problem headMoved(String from, String to) {
    return new Problem(Problem.Kind.BLOCKED, "HEAD moved meanwhile, so nothing was committed")
        .details(List.of("it was " + (from.isEmpty() ? "unborn" : from), "it is  " + to))
        .hint("Run edith again.");
  }

  /**
   * Refuses paths at which HEAD, the index and the work tree differ. Content is always compared, so
   * neither stat data nor a mark such as assume-unchanged can hide an edit.
   */
  public void requireClean(Collection<TreePath> paths) {
    Map<TreePath, String> faults = new TreeMap<>();
    for (TreePath path : withThoseInTheWay(paths)) {
      String fault = clean.contains(path) ? null : fault(path);
      if (fault == null) {
        clean.add(path);
      } else {
        faults.put(path, fault);
      }
    }
    if (faults.isEmpty()) {
      return;
    }
    List<String> lines = new ArrayList<>();
    faults.forEach((path, fault) -> lines.add(path + " " + fault));
    throw new Problem(Problem.Kind.REFUSED, lines.get(0))
        .inFile(faults.keySet().iterator().next().toString())
        .details(lines.subList(1, lines.size()))
        .hint("Commit, stash or move that work first. To edit without a commit, use --no-commit.");
  }

  /** Refuses a new file that git would store under another spelling of its path. */
  public void requireSpelling(FileChange change, List<FileChange> all) {
    if (change.before() != null) {
      return;
    }
    String path = change.path().toString();
    if (repo.config().isOn("core.precomposeUnicode", false)
        && !Normalizer.isNormalized(path, Normalizer.Form.NFC)) {
      throw Problem.refused(
              path, " has decomposed Unicode, which core.precomposeUnicode would change")
          .hint("Write the name in the composed form (NFC).");
    }
    if (!repo.config().isOn("core.ignoreCase", false)) {
      return;
    }
    for (TreePath folder = change.path().parent();
        folder != null && graph.find(tree, folder.toString()) == null;
        folder = folder.parent()) {
      String prefix = folder + "/";
      for (String other : index.paths()) {
        if (other.regionMatches(true, 0, prefix, 0, prefix.length())
            && !other.startsWith(prefix)
            && !deletes(all, other)) {
          throw Problem.refused(
                  path, " is in a folder that Git knows as " + other.substring(0, prefix.length()))
              .hint("With core.ignoreCase, write the folder's name in that letter case.");
        }
      }
    }
  }

  private static boolean deletes(List<FileChange> changes, String path) {
    return changes.stream()
        .anyMatch(change -> change.after() == null && change.path().toString().equals(path));
  }

  /** Refuses if {@code git replace} gives HEAD other files, since edith reads the real commit. */
  public void requireRealHead() {
    boolean possible =
        repo.refsNeedGit() != null
            || Files.exists(repo.layout().commonDir().resolve("refs/replace"));
    if (possible
        && !commit.isEmpty()
        && repo.config().isOn("core.useReplaceRefs", true)
        && !repo.environment().containsKey("GIT_NO_REPLACE_OBJECTS")
        && !graph.treeOf(repo.store().ref("refs/replace/" + commit).orElse(commit)).equals(tree)) {
      throw new Problem(Problem.Kind.BLOCKED, "refs/replace/" + commit + " gives HEAD other files")
          .hint("Set GIT_NO_REPLACE_OBJECTS=1 to commit on the real HEAD.");
    }
  }

  /** Refuses to remove a submodule that is checked out, where there may be work of any kind. */
  public void requireRoomFor(FileChange change) {
    if (!(change.after() instanceof Entry.Submodule) && isCheckedOut(change.path())) {
      String name = change.path().toString();
      throw new Problem(
              Problem.Kind.REFUSED,
              "the submodule " + name + " is checked out, and the patch takes it away")
          .inFile(name)
          .hint("Empty its folder first, with 'git submodule deinit'.");
    }
  }

  /** Whether a submodule is at the path, and more than its empty folder. */
  public boolean isCheckedOut(TreePath path) {
    if (files.submodule(path) == null) {
      return false;
    }
    String[] names = path.under(repo.root()).toFile().list();
    return names != null && names.length > 0;
  }

  /** Adds files that Git knows where a path needs a folder, or below where it needs none. */
  private Set<TreePath> withThoseInTheWay(Collection<TreePath> paths) {
    Set<TreePath> all = new TreeSet<>(paths);
    for (TreePath path : paths) {
      for (TreePath folder = path.parent(); folder != null; folder = folder.parent()) {
        String name = folder.toString();
        if (index.entry(name) != null || graph.findFile(tree, name) != null) {
          all.add(folder);
        }
      }
      List<String> below = index.below(path.toString());
      TreeEntry treeEntry = graph.find(tree, path.toString());
      if (treeEntry != null && treeEntry.isTree()) {
        graph.difference("", treeEntry.id()).keySet().forEach(name -> below.add(path + "/" + name));
      }
      for (String name : below) {
        all.add(TreePath.of(name));
      }
    }
    return all;
  }

  private @Nullable String fault(TreePath path) {
    String name = path.toString();
    TreeEntry committed = graph.findFile(tree, name);
    IndexEntry staged = index.entry(name);
    Tree.Type type = files.type(path);
    if (index.isInSparseFolder(name)
        || (staged != null && staged.skipsWorkTree() && type == Tree.Type.ABSENT)) {
      return "is outside the sparse checkout ('git sparse-checkout add' brings it in)";
    }
    if (!Objects.equals(committed, index.treeEntry(name))
        || (staged != null && staged.isIntentToAdd())) {
      return "has uncommitted changes, which are staged";
    }
    if (files.submodule(path) != null) {
      // Whichever commit it has checked out, that stays as it is.
      Tree.Type found = new FolderTree(repo.root()).type(path);
      return found == Tree.Type.FOLDER ? null : "has uncommitted changes: its folder is gone";
    }
    Entry entry = files.find(path);
    if (committed == null) {
      return entry == null ? null : "is untracked or ignored, so it is uncommitted work";
    }
    if (entry == null) {
      return type == Tree.Type.OPAQUE ? null : "has uncommitted changes: it was deleted";
    }
    return conversion.matches(path, entry, committed) ? null : "has uncommitted changes";
  }
}
