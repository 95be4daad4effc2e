package dev.edith.git.status;

import dev.edith.change.Entry;
import dev.edith.change.FolderTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.Index;
import dev.edith.git.NewObject;
import dev.edith.git.ObjectGraph;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.process.Threads;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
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
  public final GitProcess git;
  public final ObjectGraph graph;
  public final String branch;

  /** Empty on an unborn branch, as is the tree. */
  public final String commit;

  public final String tree;
  public final Index index;
  public final WorkTree files;
  public final Conversion conversion;

  private final Set<TreePath> clean = new HashSet<>();

  /** Refuses unless git works here, saying what {@code needs} it. */
  public RepoSnapshot(Repo repo, GitProcess git, String needs) {
    this.repo = repo;
    this.git = git;
    AtomicReference<Index> read = new AtomicReference<>();
    Threads beside = new Threads();
    beside.start(
        () -> {
          repo.requireGit(needs);
          read.set(new Index(repo));
        });
    try {
      graph = new ObjectGraph(repo.store());
      branch = repo.store().headRef();
      commit = repo.head().orElse("");
      boolean replaces =
          !commit.isEmpty()
              && repo.config().isOn("core.usereplacerefs", true)
              && !repo.environment().containsKey("GIT_NO_REPLACE_OBJECTS");
      tree =
          graph.treeOf(
              replaces ? repo.store().ref("refs/replace/" + commit).orElse(commit) : commit);
    } finally {
      // If git cannot work here, its reason is the one to give.
      beside.await();
    }
    index = Objects.requireNonNull(read.get());
    files = new WorkTree(repo.root(), repo, index);
    conversion = new Conversion(repo, graph, files, git);
  }

  /** Has git store the graph's new objects. */
  public void storeObjects() throws IOException {
    graph.flush(
        objects ->
            git.git("this", NewObject.pack(objects, repo.isSha256()), "unpack-objects", "-q")
                .orThrow(Problem.Kind.IO, "cannot write the objects"));
  }

  /** Refuses a repository in which a commit would be taken for part of another operation. */
  public static void requireIdle(Repo repo, Index index) {
    for (String[] operation : OPERATIONS) {
      String mark = operation[0];
      if (Files.exists(repo.layout().gitDir().resolve(mark))
          || (repo.unusualFormat() != null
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
    Set<TreePath> unseen = withThoseInTheWay(paths);
    unseen.removeAll(clean);
    Map<String, String> faults = new LinkedHashMap<>();
    for (TreePath path : unseen) {
      faults.compute(path.toString(), (name, none) -> fault(path));
    }
    if (faults.isEmpty()) {
      clean.addAll(unseen);
      return;
    }
    List<String> lines = new ArrayList<>();
    faults.forEach((path, fault) -> lines.add(path + " " + fault));
    throw new Problem(Problem.Kind.REFUSED, lines.get(0))
        .inFile(faults.keySet().iterator().next())
        .details(lines.subList(1, lines.size()))
        .hint("Commit, stash or move that work first. To edit without a commit, use --no-commit.");
  }

  /** Refuses a new file that git would store under another spelling of its path. */
  public void requireSpelling(TreePath file, Set<String> deleted) {
    String path = file.toString();
    if (repo.isOn("core.precomposeunicode")
        && !Normalizer.isNormalized(path, Normalizer.Form.NFC)) {
      throw Problem.refused(path, " has decomposed Unicode, which Git would compose here")
          .hint("Write the name in the composed form (NFC).");
    }
    for (TreePath folder = file.parent();
        folder != null && repo.isOn("core.ignorecase") && graph.find(tree, folder + "") == null;
        folder = folder.parent()) {
      String prefix = folder + "/";
      for (String other : index.paths()) {
        String known = other.substring(0, Math.min(other.length(), prefix.length()));
        if (known.equalsIgnoreCase(prefix) && !known.equals(prefix) && !deleted.contains(other)) {
          throw Problem.refused(path, " is in a folder that Git knows as " + known)
              .hint("With core.ignoreCase, write the folder's name in that letter case.");
        }
      }
    }
  }

  /** Whether a submodule is at the path, and more than its empty folder. */
  public boolean isCheckedOut(TreePath path) {
    String[] names = files.submodule(path) == null ? null : path.under(repo.root()).toFile().list();
    return names != null && names.length > 0;
  }

  /** Adds files that Git knows where a path needs a folder, or below where it needs none. */
  private Set<TreePath> withThoseInTheWay(Collection<TreePath> paths) {
    Set<TreePath> all = new TreeSet<>(paths);
    for (TreePath path : paths) {
      for (TreePath folder = path.parent(); folder != null; folder = folder.parent()) {
        String name = folder.toString();
        if (index.get(name) != null || graph.findFile(tree, name) != null) {
          all.add(folder);
        }
      }
      List<String> below = new ArrayList<>(index.below(path.toString()));
      TreeEntry treeEntry = graph.find(tree, path.toString());
      if (treeEntry != null && treeEntry.isTree()) {
        graph.difference("", treeEntry.id()).keySet().forEach(name -> below.add(path + "/" + name));
      }
      below.forEach(name -> all.add(TreePath.of(name)));
    }
    return all;
  }

  private @Nullable String fault(TreePath path) {
    String name = path.toString();
    TreeEntry committed = graph.findFile(tree, name);
    Tree.Type type = files.type(path);
    if (index.skipsWorkTree(name) && type == Tree.Type.ABSENT) {
      return "is outside the sparse checkout ('git sparse-checkout add' brings it in)";
    }
    if (!Objects.equals(committed, index.get(name))) {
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
