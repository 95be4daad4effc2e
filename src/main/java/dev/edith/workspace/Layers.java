package dev.edith.workspace;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Checkout;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The kept state of a working copy, and the temporary changes that lie on top of it. The kept bytes
 * of a covered file are held here, so reverting touches only the files that were changed.
 */
public final class Layers {
  /** Where the files of a working copy are: on disk to be tested, or in memory to be checked. */
  public interface Backing {
    /** The mode recorded for a folder that did not exist. */
    int NO_FOLDER = -1;

    Tree tree();

    /**
     * Adds files, over any that are there. Each folder comes before what it holds.
     *
     * @param keepDates whether those that replace nothing keep the dates of their origins
     */
    void receive(List<Incoming> files, boolean keepDates) throws IOException;

    /**
     * Makes each path hold what its change has after it, whatever it holds now. Folders are made,
     * and go with their last file.
     */
    void write(List<FileChange> changes) throws IOException;

    /** A folder's mode, or {@link #NO_FOLDER}. */
    default int folderMode(TreePath folder) throws IOException {
      return NO_FOLDER;
    }

    /** Undoes writes: sets the files, and gives the folders their recorded modes or absence. */
    default void revert(List<FileChange> changes, NavigableMap<TreePath, Integer> folders)
        throws IOException {
      write(changes);
    }
  }

  /** What a change did. */
  public record Applied(Draft draft, List<FileChange> changes) {}

  private final Backing backing;

  /** For each covered path: its kept entry before, and after it the one that was written. */
  private final NavigableMap<TreePath, FileChange> covered = new TreeMap<>();

  private final NavigableMap<TreePath, Integer> folders = new TreeMap<>();

  /** Every path of the kept state, with the user's file that it came from, if any. */
  private final Map<Path, @Nullable Path> origins = new HashMap<>();

  private final UserTree userTree = new UserTree();
  private final Set<Path> uncommitted = new HashSet<>();
  private @Nullable Path checkoutRoot;
  private boolean commandRan;

  public Layers(Backing backing) {
    this.backing = backing;
  }

  /** What commands see. */
  public Tree tree() {
    return backing.tree();
  }

  /** Copies a name or glob from the input folder into the kept state. */
  public void copy(Path input, String source, @Nullable String target) {
    receive(input, CopyList.of(input, source, target, tree()), target == null);
  }

  /** Takes a checkout, or those of its files that are at or below some paths or globs. */
  public void checkout(Checkout checkout, Path root, List<String> paths) {
    List<Incoming> all = checkout.files();
    receive(root, paths.isEmpty() ? all : CopyList.select(all, paths), true);
    checkoutRoot = root;
  }

  /** Changes the kept state, and what lies on top of it. The change must fit both. */
  public Applied keep(Change change) {
    Draft seen = Draft.of(tree(), change);
    List<FileChange> changes = seen.changes();
    if (seen.named().stream().anyMatch(covered::containsKey)) {
      Draft kept = applyBeneath(change);
      for (TreePath path : seen.named()) {
        if (covered.containsKey(path)) {
          covered.put(path, new FileChange(path, kept.find(path), seen.find(path)));
        }
      }
    }
    Io.run("write to the working copy", () -> backing.write(changes));
    changes.forEach(each -> remember(each.path()));
    return new Applied(seen, changes);
  }

  /** Lays a change on top, until {@link #revert} or {@link #adopt}. */
  public Applied cover(Change change) {
    Draft draft = Draft.of(tree(), change);
    List<FileChange> changes = draft.changes();
    cover(changes);
    return new Applied(draft, changes);
  }

  public void cover(List<FileChange> changes) {
    for (FileChange each : changes) {
      covered.merge(each.path(), each, FileChange::then);
      for (TreePath folder = each.path().parent(); folder != null; folder = folder.parent()) {
        folders.computeIfAbsent(folder, it -> Io.get("read " + it, () -> backing.folderMode(it)));
      }
    }
    Io.run("write to the working copy", () -> backing.write(changes));
  }

  /** The net effect of all that lies on top. */
  public List<FileChange> onTop() {
    return FileChange.net(covered.values().stream());
  }

  public void revert() {
    List<FileChange> back = covered.values().stream().map(FileChange::inverse).toList();
    Io.run("revert the working copy", () -> backing.revert(back, folders));
    covered.clear();
    folders.clear();
  }

  /** Makes what lies on top part of the kept state. */
  public void adopt() {
    covered.keySet().forEach(this::remember);
    covered.clear();
    folders.clear();
  }

  /** The first of these paths at which commands would not see that entry, or null. */
  public @Nullable TreePath firstUnlike(Map<TreePath, @Nullable Entry> entries) {
    return entries.keySet().stream()
        .filter(path -> !Objects.equals(tree().find(path), entries.get(path)))
        .findFirst()
        .orElse(null);
  }

  /** What the kept state holds at a path, or null. */
  public @Nullable Entry kept(TreePath path) {
    FileChange change = covered.get(path);
    return change != null ? change.before() : tree().find(path);
  }

  /** The user's file that a path was, or under a checkout would have been, taken from. */
  public Optional<Path> origin(TreePath path) {
    return origin(path.under(Path.of("")));
  }

  public Optional<Path> origin(Path relative) {
    if (origins.containsKey(relative) || checkoutRoot == null) {
      return Optional.ofNullable(origins.get(relative));
    }
    return Optional.of(checkoutRoot.resolve(relative));
  }

  public boolean isCheckout() {
    return checkoutRoot != null;
  }

  UserTree userTree() {
    return userTree;
  }

  void noteCommand() {
    commandRan = true;
  }

  /** What edith itself put into the kept state, as opposed to what commands wrote. */
  Set<Path> keptPaths() {
    return origins.keySet();
  }

  /** The paths of the kept state that edith has changed since the last call. */
  Set<Path> takeUncommitted() {
    Set<Path> paths = new HashSet<>(uncommitted);
    uncommitted.clear();
    return paths;
  }

  private void remember(TreePath path) {
    Path relative = path.under(Path.of(""));
    origins.putIfAbsent(relative, null);
    uncommitted.add(relative);
  }

  /**
   * Until something is built here, the user's own dates tell best which outputs are stale. Later,
   * or under another name, a file must be newer than any of them.
   */
  private void receive(Path from, List<Incoming> files, boolean underOwnNames) {
    userTree.add(from, files);
    List<Incoming> redirected = files.stream().map(userTree::redirect).toList();
    Io.run(
        "fill the working copy", () -> backing.receive(redirected, underOwnNames && !commandRan));
    for (Incoming file : files) {
      origins.put(file.path(), file.origin());
      uncommitted.add(file.path());
    }
    if (!covered.isEmpty()) {
      Set<Path> received = files.stream().map(Incoming::path).collect(Collectors.toSet());
      covered.keySet().removeIf(path -> received.contains(path.under(Path.of(""))));
    }
  }

  private Draft applyBeneath(Change change) {
    Draft kept = new Draft(tree());
    List<FileChange> back =
        covered.values().stream()
            .map(FileChange::inverse)
            .filter(each -> each.after() != null || kept.find(each.path()) != null)
            .toList();
    kept.replay(back);
    try {
      return Draft.of(kept, change);
    } catch (Problem problem) {
      throw problem.hint(
          "It fits only on top of a temporary change. Move it above that change, or star both.");
    }
  }
}
