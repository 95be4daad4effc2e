package dev.edith.git.commit;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.ObjectGraph;
import dev.edith.git.TreeEntry;
import dev.edith.git.status.Conversion;
import dev.edith.git.transaction.Overlay;
import dev.edith.text.Problem;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * Works out, from either side, what one commit puts into the work tree and what Git stores.
 *
 * @param tree that of the commit before
 * @param files the work tree before
 * @param named the paths that the patch has read or written
 * @param current the conversion of those files
 * @param conversions gives that of another work tree
 * @param runsFilters false in a check, as Git LFS stores what it cleans
 */
record Staging(
    ObjectGraph graph,
    String tree,
    Tree files,
    Collection<TreePath> named,
    Conversion current,
    Function<Tree, Conversion> conversions,
    boolean runsFilters) {
  /** The changes to the work tree, and the tree entry for each of their paths. */
  record Staged(List<FileChange> changes, Map<String, @Nullable TreeEntry> treeEntries) {}

  /** Whether the change is to a file that tells git how to treat others. */
  static boolean changesRules(FileChange change) {
    return List.of(".gitattributes", ".gitignore").contains(change.path().name());
  }

  /**
   * As {@code git add} would, but as under {@code git mv}, content that only moves keeps its blob.
   */
  Staged ofFiles(List<FileChange> changes) {
    List<FileChange> local = changes.stream().map(this::localize).toList();
    Conversion next = conversionAfter(local);
    Leaks leaks = leaks(next);
    Map<ByteBuffer, TreePath> sources = new HashMap<>();
    for (FileChange change : local) {
      if (change.after() == null && change.before() instanceof Entry.File gone) {
        sources.put(ByteBuffer.wrap(gone.bytes()), change.path());
      }
    }
    Map<String, @Nullable TreeEntry> treeEntries = new TreeMap<>();
    for (FileChange change : local) {
      TreePath path = change.path();
      Entry after = change.after();
      TreePath source =
          !sources.isEmpty() && change.before() == null && after instanceof Entry.File file
              ? sources.get(ByteBuffer.wrap(file.bytes()))
              : null;
      TreeEntry moved = source != null && keepsBlob(source, path, next) ? stored(source) : null;
      if (after == null || moved != null) {
        moved = after == null || moved == null ? null : new TreeEntry(after.gitMode(), moved.id());
        treeEntries.put(path.toString(), moved);
      } else {
        leaks.requireNone(change, after);
        treeEntries.put(path.toString(), added(path, after, next));
      }
    }
    return new Staged(local, treeEntries);
  }

  /**
   * As {@code git apply --index} would: the blobs are given, and the files are their checkouts.
   *
   * @param edited the work tree after the same patch, if that fits it; its files are taken where
   *     they agree with the blobs
   */
  Staged ofBlobs(List<FileChange> changes, @Nullable Tree edited) {
    Conversion next = conversionAfter(changes.stream().filter(Staging::changesRules).toList());
    Leaks leaks = leaks(next);
    Staged staged = new Staged(new ArrayList<>(), new TreeMap<>());
    for (FileChange change : changes) {
      TreePath path = change.path();
      Entry here = files.findAny(path);
      Entry blob = change.after();
      Entry file = null;
      TreeEntry treeEntry = null;
      if (blob instanceof Entry.Submodule) {
        file = blob;
        treeEntry = treeEntry(path, blob);
      } else if (blob != null) {
        Entry own = edited == null ? null : edited.find(path);
        Entry content = own != null ? own : withModeOf(here, blob);
        // A new file that is just the blob has not been through a checkout.
        boolean fresh = own == null || (here == null && Arrays.equals(own.bytes(), blob.bytes()));
        file = checkedOut(path, blob, content, fresh, next);
        treeEntry = file != null ? treeEntry(path, blob) : added(path, content, next);
        file = file != null ? file : content;
        if (changes.stream()
            .noneMatch(other -> other.after() == null && blob.equals(other.before()))) {
          leaks.requireNone(
              change, treeEntry.id().equals(graph.blobId(blob.bytes())) ? blob : content);
        }
      }
      staged.changes().add(new FileChange(path, here, file));
      staged.treeEntries().put(path.toString(), treeEntry);
    }
    // Whatever cannot be written must be refused before the commit is planned.
    Overlay.replay(staged.changes(), Draft.forCommit(files));
    return staged;
  }

  /** Null if the blob has not been through the path's filter, which may be there to hide it. */
  private @Nullable Entry checkedOut(
      TreePath path, Entry blob, Entry own, boolean fresh, Conversion with) {
    if (!with.isFiltered(path)) {
      boolean agrees = !fresh && with.matches(path, own, treeEntry(path, blob));
      return agrees ? own : withModeOf(own, with.toWorkTree(path, blob.gitMode(), blob.bytes()));
    }
    try {
      Entry file = runsFilters ? with.toWorkTree(path, blob.gitMode(), blob.bytes()) : null;
      boolean returns = file != null && Arrays.equals(with.toGit(path, file, null), blob.bytes());
      return file != null && returns ? withModeOf(own, file) : null;
    } catch (Problem failed) {
      if (failed.kind() == Problem.Kind.INTERRUPTED) {
        throw failed;
      }
      return null;
    }
  }

  /** A file that leaves its filter behind must not be stored anew, as that would be clear text. */
  private boolean keepsBlob(TreePath from, TreePath to, Conversion next) {
    return current.isFiltered(from)
        ? !next.isFiltered(to)
        : current.differsOnlyInLineEnds(from) && next.differsOnlyInLineEnds(to);
  }

  private Leaks leaks(Conversion next) {
    return new Leaks(files, named.stream().filter(current::isFiltered).toList(), next);
  }

  private Conversion conversionAfter(List<FileChange> changes) {
    Draft result = Draft.forCommit(files);
    Overlay.replay(changes, result);
    return changes.stream().anyMatch(Staging::changesRules) ? conversions.apply(result) : current;
  }

  /** The same change to the user's own copy of the file, whose mode and line ends may differ. */
  private FileChange localize(FileChange change) {
    TreePath path = change.path();
    Entry here = files.findAny(path);
    Entry before = change.before();
    if (Objects.equals(here, before)) {
      return change;
    }
    TreeEntry treeEntry = stored(path);
    if (before == null || treeEntry == null || !current.matches(path, before, treeEntry)) {
      throw Problem.refused(path, " is not as it was when the patch was tested");
    }
    boolean usualMode =
        before instanceof Entry.File was
            && change.after() instanceof Entry.File after
            && (after.mode() == was.mode()
                || after.mode() == was.withExecutable(after.isExecutable()).mode());
    return new FileChange(
        path,
        here,
        usualMode ? withModeOf(here, Objects.requireNonNull(change.after())) : change.after());
  }

  /** The entry with the permissions of the user's file, but for whether it is executable. */
  private static Entry withModeOf(@Nullable Entry own, Entry entry) {
    if (own instanceof Entry.File old && entry instanceof Entry.File now) {
      Entry.File kept = new Entry.File(now.bytes(), old.mode());
      return old.isExecutable() == now.isExecutable()
          ? kept
          : kept.withExecutable(now.isExecutable());
    }
    return entry;
  }

  private TreeEntry added(TreePath path, Entry file, Conversion with) {
    boolean raw = file instanceof Entry.Submodule || (!runsFilters && with.isFiltered(path));
    return treeEntry(
        path, raw ? file : TreeEntry.content(file.gitMode(), with.toGit(path, file, stored(path))));
  }

  private TreeEntry treeEntry(TreePath path, Entry blob) {
    if (!(blob instanceof Entry.File) && path.name().equalsIgnoreCase(".gitmodules")) {
      String what = blob instanceof Entry.Link ? "symbolic link" : "submodule";
      throw new Problem(Problem.Kind.REFUSED, "Git forbids a " + what + " named " + path.name())
          .inFile(path.toString());
    }
    if (blob instanceof Entry.Submodule submodule) {
      if (submodule.commit().length() != graph.blobId(new byte[0]).length()) {
        throw Problem.refused(path, " has a commit id of another hash than this repository uses");
      }
      return new TreeEntry(TreeEntry.GITLINK, submodule.commit());
    }
    return new TreeEntry(blob.gitMode(), graph.add(Constants.OBJ_BLOB, blob.bytes()));
  }

  private @Nullable TreeEntry stored(TreePath path) {
    return graph.findFile(tree, path.toString());
  }
}
