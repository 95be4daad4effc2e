package dev.edith.git.commit;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.Conversion;
import dev.edith.git.RepoSnapshot;
import dev.edith.git.TreeEntry;
import dev.edith.text.Problem;
import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out, from either side, what one commit puts into the work tree and what Git stores.
 *
 * @param tree that of the commit before
 * @param files the work tree before
 * @param filtered the files that the patch has read or written, and that had a filter
 * @param current the conversion before
 * @param next the conversion under the rules that the patch leaves
 */
record Staging(
    RepoSnapshot base,
    Deletions deleted,
    CommitTree tree,
    Tree files,
    Collection<TreePath> filtered,
    Conversion current,
    Conversion next) {
  /** A change to the work tree, and what Git stores for it. */
  record Staged(FileChange change, TreeEntry entry) {}

  /** What a patch deletes, ready to be looked up, as it may move thousands of files. */
  record Deletions(Set<String> paths, Map<ByteBuffer, TreePath> byContent) {
    Deletions(List<FileChange> changes) {
      this(new HashSet<>(), new HashMap<>());
      for (FileChange change : changes) {
        if (change.after() == null) {
          paths.add(change.path().toString());
          if (change.before() instanceof Entry.File gone) {
            byContent.putIfAbsent(ByteBuffer.wrap(gone.bytes()), change.path());
          }
        }
      }
    }
  }

  /** As {@code git add} would, but content that only moves keeps its blob, as in {@code git mv}. */
  Staged ofFile(FileChange change) {
    TreePath movedFrom = movedFrom(change);
    FileChange local = localize(change);
    TreePath path = change.path();
    Entry after = local.after();
    if (after != null && movedFrom != null && keepsBlob(movedFrom, path)) {
      return new Staged(local, new TreeEntry(after.gitMode(), stored(movedFrom).id()));
    }
    requireNoLeak(local);
    return new Staged(local, base.add(path, after, stored(path), next));
  }

  /**
   * As {@code git apply --index} would: the blob is given, and the file is its checkout.
   *
   * @param edited the work tree after the same patch, if that fits it; its file is taken where it
   *     agrees with the blob
   */
  Staged ofBlob(FileChange change, @Nullable Tree edited) {
    TreePath path = change.path();
    Entry here = files.findAny(path);
    Entry blob = change.after();
    if (blob == null || blob instanceof Entry.Submodule) {
      return new Staged(new FileChange(path, here, blob), base.graph.add(blob));
    }
    if (movedFrom(change) == null) {
      requireNoLeak(change);
    }
    Entry own = edited == null ? null : edited.find(path);
    Entry content = own != null ? own : withModeOf(here, blob);
    if (!next.isFiltered(path)) {
      TreeEntry entry = base.graph.add(blob);
      // A new file that is just the blob has not been through a checkout.
      boolean fresh = own == null || (here == null && Arrays.equals(own.bytes(), blob.bytes()));
      Entry file = !fresh && next.matches(path, own, entry) ? content : next.toWorkTree(path, blob);
      return new Staged(new FileChange(path, here, withModeOf(content, file)), entry);
    }
    Entry file = smudged(path, blob);
    return file == null
        ? new Staged(
            new FileChange(path, here, content), base.add(path, content, stored(path), next))
        : new Staged(new FileChange(path, here, withModeOf(content, file)), base.graph.add(blob));
  }

  /** Refuses what Git cannot store as it is given, and what would take a submodule's work along. */
  void requirePossible(FileChange change) {
    TreePath path = change.path();
    Entry after = change.after();
    if (after != null
        && !(after instanceof Entry.File)
        && path.name().equalsIgnoreCase(".gitmodules")) {
      String what = after instanceof Entry.Link ? "symbolic link" : "submodule";
      throw new Problem(Problem.Kind.REFUSED, "Git forbids a " + what + " named " + path.name())
          .inFile(path.toString());
    }
    if (after instanceof Entry.Submodule submodule
        && submodule.commit().length() != base.repo.idLength()) {
      throw Problem.refused(path, " has a commit id of another hash than this repository uses");
    }
    if (change.before() == null) {
      requireSpelling(path);
    } else if (!(after instanceof Entry.Submodule) && base.isCheckedOut(path)) {
      // There may be work of any kind in there.
      throw Problem.refused(path, " is a checked-out submodule, which the patch takes away")
          .hint("Empty its folder first, with 'git submodule deinit'.");
    }
  }

  /** Refuses a new file that git would store under another spelling of its path. */
  private void requireSpelling(TreePath file) {
    if (base.repo.isOn("core.precomposeunicode")
        && !Normalizer.isNormalized(file.toString(), Normalizer.Form.NFC)) {
      throw Problem.refused(file, " has decomposed Unicode, which Git would compose here")
          .hint("Write the name in the composed form (NFC).");
    }
    boolean foldsCase = base.repo.isOn("core.ignorecase");
    for (TreePath folder = file.parent();
        folder != null && foldsCase && base.tree.type(folder) == Tree.Type.ABSENT;
        folder = folder.parent()) {
      String prefix = folder + "/";
      for (String other : base.index.paths()) {
        String known = other.substring(0, Math.min(other.length(), prefix.length()));
        if (known.equalsIgnoreCase(prefix)
            && !known.equals(prefix)
            && !deleted.paths().contains(other)) {
          throw Problem.refused(file, " is in a folder that Git knows as " + known)
              .hint("With core.ignoreCase, write the folder's name in that letter case.");
        }
      }
    }
  }

  /** Refuses new content that the repository's own rules keep out of Git. */
  private void requireNoLeak(FileChange change) {
    TreePath path = change.path();
    Entry after = change.after();
    if (change.before() == null && next.isIgnored(path)) {
      throw Problem.refused(path, " is new and ignored by Git, so it is not committed")
          .hint("Write it with --no-commit, or have the patch add !/" + path + " to .gitignore.");
    }
    for (TreePath source : filtered) {
      if (after != null
          && !next.isFiltered(path)
          && files.find(source) instanceof Entry.File clear
          && after.holdsMostOf(clear)) {
        throw Problem.refused(path, " would hold the text of " + source + " without its filter")
            .hint("Give it the same filter attribute, or use --no-commit and commit it yourself.");
      }
    }
  }

  /** Null if the blob has not been through the path's filter, which may be there to hide it. */
  private @Nullable Entry smudged(TreePath path, Entry blob) {
    if (!base.runsFilters) {
      return null;
    }
    try {
      Entry file = next.toWorkTree(path, blob);
      return Arrays.equals(next.toGit(path, file, TreeEntry.NONE), blob.bytes()) ? file : null;
    } catch (Problem failed) {
      base.git.cancellation().check();
      return null;
    }
  }

  /** The deleted file whose content a new one has, if there is one. */
  private @Nullable TreePath movedFrom(FileChange change) {
    return change.before() == null && change.after() instanceof Entry.File made
        ? deleted.byContent().get(ByteBuffer.wrap(made.bytes()))
        : null;
  }

  /** A file that leaves its filter behind must not be stored anew, as that would be clear text. */
  private boolean keepsBlob(TreePath from, TreePath to) {
    return current.isFiltered(from)
        ? !next.isFiltered(to)
        : current.differsOnlyInLineEnds(from) && next.differsOnlyInLineEnds(to);
  }

  /** The same change to the user's own copy of the file, whose mode and line ends may differ. */
  private FileChange localize(FileChange change) {
    TreePath path = change.path();
    Entry here = files.findAny(path);
    Entry before = change.before();
    if (Objects.equals(here, before)) {
      return change;
    }
    if (before == null || !current.matches(path, before, stored(path))) {
      throw Problem.refused(path, " is not as it was when the patch was tested");
    }
    if (before instanceof Entry.File was
        && change.after() instanceof Entry.File now
        && (now.mode() == was.mode()
            || now.mode() == was.withExecutable(now.isExecutable()).mode())) {
      return new FileChange(path, here, withModeOf(here, now));
    }
    return new FileChange(path, here, change.after());
  }

  /** The entry with the permissions of the user's file, but for whether it is executable. */
  private static Entry withModeOf(@Nullable Entry own, Entry entry) {
    if (own instanceof Entry.File old && entry instanceof Entry.File now) {
      Entry.File kept = new Entry.File(now.bytes(), old.mode());
      return old.gitMode() == now.gitMode() ? kept : kept.withExecutable(now.isExecutable());
    }
    return entry;
  }

  private TreeEntry stored(TreePath path) {
    return tree.entry(path.toString());
  }
}
