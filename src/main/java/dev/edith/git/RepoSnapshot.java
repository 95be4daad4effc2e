package dev.edith.git;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** HEAD, the index and the work tree as they were found, and what is uncommitted among them. */
public final class RepoSnapshot {
  /** The marks of unfinished operations in a Git directory, each with its command. */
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

  /** Empty on an unborn branch. */
  public final String commit;

  public final CommitTree tree;
  public final Index index;
  public final WorkTree files;
  public final Conversion conversion;

  /** False where nothing may be written, as Git LFS stores what it cleans. */
  public final boolean runsFilters;

  private final Set<TreePath> clean = new HashSet<>();

  /** Refuses unless git works here, saying what {@code needs} it. */
  public RepoSnapshot(Repo repo, Cancellation cancellation, String needs, boolean runsFilters) {
    repo.requireGit(needs);
    this.repo = repo;
    this.runsFilters = runsFilters;
    git = repo.programs(cancellation);
    graph = new ObjectGraph(repo);
    branch = repo.headRef();
    commit = repo.head().orElse("");
    tree = graph.treeOf(commit);
    index = new Index(repo.reader());
    files = new WorkTree(repo, index);
    conversion = new Conversion(repo, graph, files::find, cancellation);
  }

  /** Refuses a repository in which a commit would be taken for part of another operation. */
  public void requireIdle(Index now) {
    for (String[] operation : OPERATIONS) {
      String mark = operation[0];
      boolean mayBeRef = mark.endsWith("_HEAD") && !repo.hasRefsInFiles();
      if (Files.exists(repo.layout().gitDir().resolve(mark))
          || (mayBeRef && repo.ref(mark).isPresent())) {
        String command = "git " + operation[1];
        throw new Problem(Problem.Kind.BLOCKED, "a " + command + " is in progress")
            .hint("End it first, with '" + command + " --continue' or '" + command + " --abort'.");
      }
    }
    if (now.conflict() != null) {
      throw new Problem(Problem.Kind.BLOCKED, now.conflict() + " has an unresolved conflict")
          .hint("Resolve it first; 'git status' says how.");
    }
  }

  /** Refuses unless HEAD is at the expected commit, and on the branch on which it was found. */
  public void requireHead(String expected) {
    String now = repo.head().orElse("");
    if (!now.equals(expected) || !now.equals(commit) || !repo.headRef().equals(branch)) {
      throw new Problem(Problem.Kind.BLOCKED, "HEAD moved meanwhile, so nothing was committed")
          .details(List.of("it was " + (expected.isEmpty() ? "unborn" : expected), "it is  " + now))
          .hint("Run edith again.");
    }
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
        faults.put(path, path + " " + fault);
      }
    }
    if (!faults.isEmpty()) {
      List<String> lines = List.copyOf(faults.values());
      throw new Problem(Problem.Kind.REFUSED, lines.get(0))
          .inFile(Collections.min(faults.keySet()).toString())
          .details(lines.subList(1, lines.size()))
          .hint(
              "Commit, stash or move that work first. To edit without a commit, use --no-commit.");
    }
  }

  /** What {@code git add} would stage for those paths of {@code git status} that pass the tests. */
  public Map<String, TreeEntry> uncommitted(
      Predicate<String> wanted, Predicate<String> ifUntracked) {
    Map<String, TreeEntry> edits = new TreeMap<>();
    String query = "status --porcelain -z -uall --no-renames --ignore-submodules=dirty";
    for (String line : git.with(Map.of("GIT_OPTIONAL_LOCKS", "0")).records(query)) {
      String name = line.substring(3);
      if (wanted.test(name) && (!line.startsWith("?") || ifUntracked.test(name))) {
        TreePath path = TreePath.of(name);
        edits.put(path.toString(), line.charAt(1) == ' ' ? index.get(name) : onDisk(path));
      }
    }
    return edits;
  }

  /** Adds to the graph what {@code git add} would store for an entry in place of {@code old}. */
  public TreeEntry add(TreePath path, @Nullable Entry entry, TreeEntry old, Conversion with) {
    if (entry instanceof Entry.File file && (runsFilters || !with.isFiltered(path))) {
      return graph.add(new Entry.File(with.toGit(path, file, old), file.mode()));
    }
    return graph.add(entry);
  }

  /** Whether a submodule is at the path, and more than its empty folder. */
  public boolean isCheckedOut(TreePath path) {
    String[] names = files.submodule(path) == null ? null : path.under(repo.root()).toFile().list();
    return names != null && names.length > 0;
  }

  boolean isStaged(TreePath path) {
    return !files.indexed(path).equals(tree.entry(path.toString()));
  }

  private TreeEntry onDisk(TreePath path) {
    try (Repo inner = repo.nestedAt(path.under(repo.root())).orElse(null)) {
      if (inner == null) {
        return add(path, files.find(path), files.indexed(path), conversion);
      }
      if (inner.head().isEmpty()) {
        throw Problem.refused(path, " is a repository without a commit")
            .hint("Commit there first, or ignore the folder.");
      }
      return graph.add(new Entry.Submodule(inner.resolve("HEAD")));
    }
  }

  /** Adds files that Git knows where a path needs a folder, or below where it needs none. */
  private Set<TreePath> withThoseInTheWay(Collection<TreePath> paths) {
    Set<TreePath> all = new HashSet<>(paths);
    for (TreePath path : paths) {
      for (TreePath folder = path.parent(); folder != null; folder = folder.parent()) {
        if (files.isTracked(folder) || tree.entry(folder.toString()).exists()) {
          all.add(folder);
        }
      }
      index.below(path.toString()).forEach(name -> all.add(TreePath.of(name)));
      all.addAll(tree.list(path));
    }
    return all;
  }

  private @Nullable String fault(TreePath path) {
    TreeEntry committed = tree.entry(path.toString());
    Tree.Type type = files.type(path);
    if (index.skipsWorkTree(path.toString()) && type == Tree.Type.ABSENT) {
      return "is outside the sparse checkout ('git sparse-checkout add' brings it in)";
    }
    if (isStaged(path)) {
      return "has uncommitted changes, which are staged";
    }
    if (files.submodule(path) != null) {
      // Whichever commit it has checked out, that stays as it is.
      Tree.Type found = files.disk().type(path);
      return found == Tree.Type.FOLDER ? null : "has uncommitted changes: its folder is gone";
    }
    Entry entry = files.find(path);
    if (!committed.exists()) {
      return entry == null ? null : "is untracked or ignored, so it is uncommitted work";
    }
    if (entry == null) {
      return type == Tree.Type.OPAQUE ? null : "has uncommitted changes: it was deleted";
    }
    return conversion.matches(path, entry, committed) ? null : "has uncommitted changes";
  }
}
