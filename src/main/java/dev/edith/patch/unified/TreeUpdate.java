package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.LogLine;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.NewFile;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.Tally;
import dev.edith.patch.unified.FileDiff.Kind;
import dev.edith.text.Limits;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Carries out the files of a diff in Git's way. A rename or a copy reads the tree as it was, and
 * new files are made last, so that two files can swap names and a folder can take a file's place.
 */
final class TreeUpdate {
  private static final Entry NOTHING = new Entry.File(new byte[0], Entry.File.PLAIN);

  private record Creation(Location at, Entry entry) {}

  private final Draft draft;
  private final Tally tally;
  private final PatchOptions options;
  private final Map<TreePath, Entry> beforeUpdate = new HashMap<>();
  private final Map<TreePath, Entry> gone = new HashMap<>();
  private final Map<TreePath, Creation> creations = new LinkedHashMap<>();
  private int binaryBytesLeft = Limits.FILE_BYTES;

  TreeUpdate(Draft draft, Tally tally, PatchOptions options) {
    this.draft = draft;
    this.tally = tally;
    this.options = options;
  }

  void apply(List<FileDiff> files) {
    NameChoice names = new NameChoice(draft, this::exists, files);
    for (FileDiff file : files) {
      tally.attempt(file.at(), () -> apply(file, names.of(file)));
    }
    for (Map.Entry<TreePath, Creation> made : creations.entrySet()) {
      tally.attempt(
          made.getValue().at(),
          () -> {
            TreePath path = draft.locate(made.getKey().toString());
            NewFile.create(draft, tally, made.getValue().at(), path, made.getValue().entry());
          });
    }
  }

  private void apply(FileDiff file, String name) {
    if (file.involves(FileDiff.GITLINK)) {
      draft.admitSubmodule(TreePath.of(name));
    }
    Kind kind = file.kind();
    if (kind == Kind.ADD || (kind == Kind.ADD_OR_UPDATE && !exists(name))) {
      Entry entry = patchedAsWhole(file, name, NOTHING, false);
      create(file, name, entry);
      log("add", name, Lines.count(entry.bytes()), 0, "");
    } else if (kind == Kind.DELETE) {
      delete(file, name);
    } else if (kind == Kind.RENAME || kind == Kind.COPY) {
      move(file, name);
    } else {
      update(file, name);
    }
  }

  private void update(FileDiff file, String name) {
    Creation made = creations.remove(TreePath.of(name));
    if (made != null) {
      create(file, name, patched(file, name, made.entry(), tally, true));
      return;
    }
    TreePath path =
        file.involves(FileDiff.LINK) || isSubmodule(name) ? locate(name) : draft.resolve(name);
    Entry old = read(path);
    beforeUpdate.putIfAbsent(path, old);
    draft.put(path, patched(file, path.toString(), old, tally, true));
  }

  private void delete(FileDiff file, String name) {
    Creation made = creations.remove(TreePath.of(name));
    if (made == null && isAbsent(name)) {
      tally.absent(Draft.missing(locate(name)).at(file.at()));
      return;
    }
    Entry old = made != null ? made.entry() : take(locate(name));
    int failures = tally.problems().size();
    boolean unlisted = file.hunks().isEmpty() && file.binary() == null;
    boolean named = unlisted && BlobIds.names(file.oldId(), old.bytes());
    if (!named
        && patchedAsWhole(file, name, old, false).bytes().length > 0
        && tally.problems().size() == failures) {
      throw new Problem(Problem.Kind.NO_MATCH, name + " holds more than the diff deletes")
          .inFile(name)
          .hint("Make the diff again from the file as it is now.");
    }
    tally.fits();
    log("delete", name, 0, Lines.count(old.bytes()), "");
  }

  private void move(FileDiff file, String name) {
    boolean copies = file.kind() == Kind.COPY;
    TreePath path = locate(name);
    Entry old = gone.get(path);
    if (old == null
        && !copies
        && isAbsent(name)
        && !creations.containsKey(path)
        && !isAbsent(file.target())) {
      tally.present(
          Problem.refused(file.target(), " already exists, and " + name + " does not")
              .at(file.at()));
      // The hunks show whether that is the same file.
      Entry unused = patched(file, file.target(), read(locate(file.target())), tally, false);
      return;
    }
    if (old == null && draft.type(path) == Tree.Type.ABSENT && creations.containsKey(path)) {
      old = (copies ? creations.get(path) : creations.remove(path)).entry();
    } else if (old == null) {
      old = copies ? beforeUpdate.getOrDefault(path, read(path)) : take(path);
    }
    log(copies ? "copy" : "move", name, 0, 0, "to " + file.target());
    if (!copies) {
      tally.fits();
    }
    create(file, file.target(), patchedAsWhole(file, name, old, true));
  }

  private boolean isAbsent(String name) {
    return !isSubmodule(name) && draft.type(draft.locate(name)) == Tree.Type.ABSENT;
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

  /** The diff need not say so: a plain rename has no mode. */
  private boolean isSubmodule(String name) {
    return draft.submodule(TreePath.of(name)) != null;
  }

  private TreePath locate(String name) {
    return isSubmodule(name) ? TreePath.of(name) : draft.locate(name);
  }

  private Entry read(TreePath path) {
    Entry submodule = draft.submodule(path);
    return submodule != null ? submodule : draft.read(path);
  }

  private void create(FileDiff file, String name, Entry entry) {
    if (creations.put(TreePath.of(name), new Creation(file.at(), entry)) != null) {
      throw Problem.refused(name, " is made twice by this diff").hint("Keep one of the two.");
    }
  }

  /** For a file that comes or goes, whose hunks say nothing on whether the diff is already in. */
  private Entry patchedAsWhole(FileDiff file, String name, Entry old, boolean logged) {
    Tally hunks = new Tally();
    Entry entry = patched(file, name, old, hunks, logged);
    tally.misfitsOf(hunks);
    return entry;
  }

  private Entry patched(FileDiff file, String name, Entry old, Tally tally, boolean logged) {
    boolean isLink = old instanceof Entry.Link;
    boolean isNew = file.kind() == Kind.ADD;
    boolean isSubmodule = old instanceof Entry.Submodule;
    if (!isNew
        && (isSubmodule
            ? file.involves(FileDiff.FILE) || file.involves(FileDiff.LINK)
            : file.involves(FileDiff.GITLINK))) {
      throw Problem.refused(
              name, isSubmodule ? " is a submodule, not a file" : " is not a submodule")
          .hint("Make the diff again from the tree as it is now.");
    }
    if (!isNew && file.involves(isLink ? FileDiff.FILE : FileDiff.LINK)) {
      throw Problem.refused(
              name, isLink ? " is a symbolic link, not a file" : " is not a symbolic link")
          .hint("Make the diff again from the tree as it is now.");
    }
    byte[] bytes = old.bytes();
    if (file.dataLeftOut()) {
      throw DiffChange.dataLeftOut(name).inFile(name);
    } else if (file.binary() != null) {
      bytes = binary(file, file.binary(), name, bytes, tally);
      if (logged) {
        log("update", name, 0, 0, "binary, " + bytes.length + " bytes");
      }
    } else if (!file.hunks().isEmpty()) {
      boolean isText = old instanceof Entry.File && file.kind() != Kind.DELETE && !isNew;
      byte[] merged =
          isText && options.threeWay()
              ? ThreeWay.merge(draft, tally, file, name, bytes, options.destination())
              : null;
      bytes =
          merged != null
              ? merged
              : new TextUpdate(draft, tally, file, name, bytes, options.exact() || !isText)
                  .apply(logged);
    }
    if (file.kind() == Kind.DELETE) {
      return new Entry.File(bytes, 0);
    } else if (isSubmodule || file.involves(FileDiff.GITLINK)) {
      return Contents.submodule(name, bytes);
    } else if (isLink || file.involves(FileDiff.LINK)) {
      return Contents.link(name, bytes);
    }
    Entry.File result = new Entry.File(bytes, ((Entry.File) old).mode());
    boolean executable = (file.newMode() & 0100) != 0;
    if (file.newMode() != 0 && executable != result.isExecutable()) {
      tally.fits();
    }
    if (file.newMode() != 0 && logged) {
      log("chmod", name, 0, 0, "to " + Integer.toOctalString(file.newMode() & 0777));
    }
    return file.newMode() == 0 ? result : result.withExecutable(executable);
  }

  private byte[] binary(FileDiff file, BinaryHunk hunk, String name, byte[] old, Tally tally) {
    if (file.kind() != Kind.ADD && !BlobIds.names(file.oldId(), old)) {
      if (BlobIds.names(file.newId(), old)) {
        tally.present(BlobIds.isResult(file, name));
        return old;
      }
      throw new Problem(Problem.Kind.NO_MATCH, name + " is not what this binary patch was made for")
          .inFile(name)
          .details(List.of("wanted: blob " + file.oldId(), "found:  blob " + BlobIds.sha1(old)))
          .hint("Make the diff again from the file as it is now.");
    }
    byte[] bytes = hunk.applyTo(old, binaryBytesLeft);
    binaryBytesLeft -= bytes.length;
    tally.fits();
    if (file.kind() != Kind.DELETE
        && !file.newId().isEmpty()
        && !BlobIds.names(file.newId(), bytes)) {
      throw hunk.damaged();
    }
    return bytes;
  }

  private boolean exists(String name) {
    TreePath path = TreePath.of(name);
    Tree.Type type = draft.type(path);
    return type == Tree.Type.FILE || type == Tree.Type.LINK || creations.containsKey(path);
  }

  private void log(String operation, String name, int added, int removed, String note) {
    draft.log(new LogLine(operation, name, 0, added, removed, note));
  }
}
