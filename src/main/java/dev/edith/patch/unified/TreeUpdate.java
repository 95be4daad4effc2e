package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Patcher;
import dev.edith.patch.unified.FileDiff.Kind;
import dev.edith.text.Limits;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Carries out the files of a diff in Git's way. A rename or a copy reads the tree as it was, and
 * new files are made last, so that two files can swap names and a folder can take a file's place.
 */
final class TreeUpdate {
  private static final Entry NOTHING = new Entry.File(new byte[0], Entry.File.PLAIN);

  private record Creation(Location at, Entry entry) {}

  private final Patcher patcher;
  private final Draft draft;
  private final Map<TreePath, Entry> beforeUpdate = new HashMap<>();
  private final Map<TreePath, Entry> gone = new HashMap<>();
  private final Map<TreePath, Creation> creations = new LinkedHashMap<>();

  /** The first folders that the diff's existing files show to be only prefixes. */
  private final Set<String> prefixes = new HashSet<>();

  private int binaryBytesLeft = Limits.FILE_BYTES;

  TreeUpdate(Patcher patcher) {
    this.patcher = patcher;
    this.draft = patcher.draft();
  }

  void apply(List<FileDiff> files) {
    files.forEach(this::learnPrefixes);
    files.forEach(file -> patcher.attempt(file.at, () -> apply(file, nameOf(file))));
    creations.forEach(
        (path, made) ->
            patcher.attempt(
                made.at, () -> patcher.create(draft.locate(path.toString()), made.entry)));
  }

  private void apply(FileDiff file, String name) {
    if (file.involves(FileDiff.GITLINK)) {
      draft.admitSubmodule(TreePath.of(name));
    }
    if (file.kind == Kind.ADD || (file.mayBeNew() && !exists(name))) {
      Entry entry = patchedAsWhole(file, name, NOTHING, new Draft(draft));
      create(file, name, entry);
      patcher.log("add", name, Lines.count(entry.bytes()), 0, "");
    } else if (file.kind == Kind.DELETE) {
      delete(file, name);
    } else if (file.moves()) {
      move(file, name);
    } else if (creations.containsKey(TreePath.of(name))) {
      create(file, name, patched(patcher, file, name, creations.remove(TreePath.of(name)).entry));
    } else {
      TreePath path =
          file.involves(FileDiff.LINK) || isSubmodule(name) ? locate(name) : draft.resolve(name);
      Entry old = read(path);
      beforeUpdate.putIfAbsent(path, old);
      draft.put(path, patched(patcher, file, path.toString(), old));
    }
  }

  private void delete(FileDiff file, String name) {
    Creation made = creations.remove(TreePath.of(name));
    if (made == null && isAbsent(name)) {
      patcher.absent(locate(name));
      return;
    }
    Entry old = made != null ? made.entry : take(locate(name));
    int failures = patcher.problems().size();
    boolean named = !file.hasContent() && BlobIds.names(file.oldId, old.bytes());
    if (!named
        && patchedAsWhole(file, name, old, new Draft(draft)).bytes().length > 0
        && patcher.problems().size() == failures) {
      throw EntryUpdate.stale(name, " holds more than the diff deletes");
    }
    patcher.fits();
    patcher.log("delete", name, 0, Lines.count(old.bytes()), "");
  }

  private void move(FileDiff file, String name) {
    boolean copies = file.kind == Kind.COPY;
    TreePath path = locate(name);
    Entry old = gone.get(path);
    if (old == null && isAbsent(name) && creations.containsKey(path)) {
      old = (copies ? creations.get(path) : creations.remove(path)).entry;
    } else if (old == null && isAbsent(name) && !copies && !isAbsent(file.target)) {
      patcher.present(Problem.refused(file.target, " already exists, and " + name + " does not"));
      // The hunks show whether that is the same file.
      patched(patcher, file, file.target, read(locate(file.target)));
      return;
    } else if (old == null) {
      old = copies ? beforeUpdate.getOrDefault(path, read(path)) : take(path);
    }
    patcher.log(copies ? "copy" : "move", name, 0, 0, "to " + file.target);
    patcher.fitsIf(!copies);
    create(file, file.target, patchedAsWhole(file, name, old, draft));
  }

  private void create(FileDiff file, String name, Entry entry) {
    if (creations.put(TreePath.of(name), new Creation(file.at, entry)) != null) {
      throw Problem.refused(name, " is made twice by this diff").hint("Keep one of the two.");
    }
  }

  /** For a file that comes or goes, whose hunks say nothing on whether the diff is already in. */
  private Entry patchedAsWhole(FileDiff file, String name, Entry old, Draft log) {
    Patcher hunks = new Patcher(log, patcher.options());
    Entry entry = patched(hunks, file, name, old);
    patcher.misfitsOf(hunks);
    return entry;
  }

  private Entry patched(Patcher tally, FileDiff file, String name, Entry old) {
    Entry entry = new EntryUpdate(tally, file, name).applyTo(old, binaryBytesLeft);
    binaryBytesLeft -= file.binary.isEmpty() ? 0 : entry.bytes().length;
    return entry;
  }

  /** Chooses among the paths that a name in a plain diff may stand for, by what the tree holds. */
  private String nameOf(FileDiff file) {
    String written = file.names.get(0);
    String first = firstFolder(written);
    String rest = written.substring(written.indexOf('/') + 1);
    Optional<String> found = existing(file);
    if (found.isPresent() || !file.mayBeNew() || first.isEmpty() || !file.names.contains(rest)) {
      return found.orElse(written);
    } else if (prefixes.contains(first)) {
      return rest;
    } else if (!isFolder(first) && isFolder(firstFolder(rest))) {
      throw new Problem(Problem.Kind.AMBIGUOUS, first + " may be a new folder, or only a prefix")
          .hint("Write the new file as b/" + written + " or as b/" + rest + ".");
    }
    return written;
  }

  private void learnPrefixes(FileDiff file) {
    try {
      String found = existing(file).orElse("");
      for (String name : file.names) {
        if (name.equals(firstFolder(name) + "/" + found)) {
          prefixes.add(firstFolder(name));
        }
      }
    } catch (Problem badPath) {
      // It is reported when that file's turn comes.
    }
  }

  private Optional<String> existing(FileDiff file) {
    return file.names.size() == 1 || file.kind == Kind.ADD
        ? Optional.empty()
        : file.names.stream().filter(name -> !DiffPaths.leadsOut(name) && exists(name)).findFirst();
  }

  private static String firstFolder(String name) {
    return name.substring(0, Math.max(0, name.indexOf('/')));
  }

  /** The top of the tree, spelled with a dot, is no prefix to wonder about. */
  private boolean isFolder(String name) {
    return name.equals(".")
        || (!name.isEmpty() && draft.type(TreePath.of(name)) != Tree.Type.ABSENT);
  }

  private boolean exists(String name) {
    TreePath path = TreePath.of(name);
    Tree.Type type = draft.type(path);
    return type == Tree.Type.FILE || type == Tree.Type.LINK || creations.containsKey(path);
  }

  private boolean isAbsent(String name) {
    return !isSubmodule(name) && draft.type(draft.locate(name)) == Tree.Type.ABSENT;
  }

  /** The diff need not say so: a plain rename has no mode. */
  private boolean isSubmodule(String name) {
    return draft.submodule(TreePath.of(name)) != null;
  }

  private TreePath locate(String name) {
    return isSubmodule(name) ? TreePath.of(name) : draft.locate(name);
  }

  private Entry read(TreePath path) {
    return Objects.requireNonNullElseGet(draft.submodule(path), () -> draft.read(path));
  }

  private Entry take(TreePath path) {
    Entry entry = read(path);
    if (entry instanceof Entry.Submodule) {
      draft.removeSubmodule(path);
    } else {
      draft.delete(path);
    }
    gone.put(path, entry);
    return entry;
  }
}
