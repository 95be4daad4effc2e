package dev.edith.change;

import dev.edith.text.Encoding;
import dev.edith.text.Limits;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * An in-memory overlay on a tree. Changes edit a draft, and only one that succeeded whole is ever
 * written. Since a draft is a tree too, drafts stack.
 *
 * <p>Paths come from {@link #resolve} or {@link #locate}, which refuse whatever leaves the tree.
 * Problems thrown here have no location; the change adds its own.
 */
public final class Draft implements Tree {
  private final Tree base;
  private final NavigableMap<String, FileChange> slots = new TreeMap<>();

  /** The files that are being edited. These lines stand in for the bytes in their slots. */
  private final Map<TreePath, Lines> opened = new HashMap<>();

  private final Set<TreePath> named = new TreeSet<>();
  private final List<LogLine> log = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();
  private @Nullable Problem ambiguity;
  private final boolean takesSubmodules;

  /** A draft for files, which cannot hold a submodule's commit. */
  public Draft(Tree base) {
    this(base, false);
  }

  private Draft(Tree base, boolean takesSubmodules) {
    this.base = base;
    this.takesSubmodules = takesSubmodules;
  }

  /** A draft for a commit, in which a diff may also add, move and remove submodules. */
  public static Draft forCommit(Tree base) {
    return new Draft(base, true);
  }

  /** The draft that results from one change to a tree. */
  public static Draft of(Tree base, Change change) {
    Draft draft = new Draft(base);
    change.applyTo(draft);
    return draft;
  }

  /** A draft with the same files, to be edited apart from this one. Its log starts empty. */
  public Draft copy() {
    Draft copy = new Draft(base, takesSubmodules);
    slots.forEach((name, slot) -> copy.slots.put(name, current(slot)));
    return copy;
  }

  /** The file that a path leads to, through any symbolic links: for editing content. */
  public TreePath resolve(String path) {
    return remember(TreePath.resolve(this, path, true));
  }

  /** Likewise, but a link at the end stands for itself: for creating, deleting and moving. */
  public TreePath locate(String path) {
    return remember(TreePath.resolve(this, path, false));
  }

  /** The lines of an existing text file. Editing them edits the draft. */
  public Lines text(TreePath path) {
    if (!(existing(path).after() instanceof Entry.File file)) {
      throw Problem.refused(path, " is a symbolic link, not a text file");
    }
    requireText(path.toString(), file.bytes(), "Replace the file as a whole instead.");
    return opened.computeIfAbsent(path, unused -> Lines.of(file.bytes()));
  }

  /** Refuses content that has no lines, with a hint for the case that it is binary. */
  public static void requireText(String file, byte[] bytes, String hint) {
    if (Encoding.of(bytes) != Encoding.UTF8) {
      throw Problem.refused(file, " is UTF-16, so it has no lines to edit")
          .hint("Convert it to UTF-8 first.");
    } else if (Encoding.isBinary(bytes)) {
      throw Problem.refused(file, " is binary, so it has no lines to edit").hint(hint);
    }
  }

  /** Creates or overwrites a file. An existing file keeps its mode. */
  public void write(TreePath path, byte[] bytes) {
    int mode = slot(path).after() instanceof Entry.File file ? file.mode() : Entry.File.PLAIN;
    put(path, new Entry.File(bytes, mode));
  }

  /** Creates a file or link, and refuses to overwrite anything. */
  public void create(TreePath path, Entry entry) {
    if (type(path) != Type.ABSENT) {
      throw Problem.refused(path, " already exists").hint("Edit it instead, or delete it first.");
    }
    put(path, entry);
  }

  /** Sets what a path holds, whether or not it held a file before. */
  public void put(TreePath path, Entry entry) {
    if (type(path) == Type.FOLDER) {
      throw Problem.refused(path, " is a folder");
    }
    if (entry instanceof Entry.Submodule) {
      admitSubmodule(path);
    }
    for (TreePath folder = path.parent(); folder != null; folder = folder.parent()) {
      if (type(folder) != Type.FOLDER && type(folder) != Type.ABSENT) {
        throw Problem.refused(path, " cannot be made, because " + folder + " is not a folder");
      }
    }
    set(slot(path), entry);
  }

  /** Deletes an existing file or link. */
  public void delete(TreePath path) {
    set(existing(path), null);
  }

  /** Takes an existing submodule out, which no instruction about files does. */
  public void removeSubmodule(TreePath path) {
    admitSubmodule(path);
    set(slot(path), null);
  }

  /** Refuses a change of a submodule, unless this is a draft {@link #forCommit}. */
  public void admitSubmodule(TreePath path) {
    if (!takesSubmodules) {
      throw Problem.refused(
              path, " is a submodule, whose commit is in no file that could be edited")
          .hint("Only edith apply changes it, and neither with --no-commit nor with --verify.");
    }
    Entry known = base.submodule(remember(path));
    if (known != null) {
      slots.putIfAbsent(path.toString(), new FileChange(path, known, known));
    }
  }

  /** Moves a file or link with its mode, and refuses to overwrite anything. */
  public void move(TreePath from, TreePath to) {
    Entry entry = read(from);
    delete(from);
    create(to, entry);
  }

  /** Makes these changes. Deletions go first, as a file and a folder may swap places. */
  public void replay(List<FileChange> changes) {
    for (FileChange change : changes) {
      if (change.before() instanceof Entry.Submodule) {
        removeSubmodule(change.path());
      } else if (change.after() == null) {
        delete(change.path());
      }
    }
    for (FileChange change : changes) {
      if (change.after() != null) {
        put(change.path(), change.after());
      }
    }
  }

  public void log(LogLine line) {
    log.add(line);
  }

  public List<LogLine> log() {
    return List.copyOf(log);
  }

  public void warn(Warning warning) {
    warnings.add(warning);
  }

  /** An edit has taken the first of several places. That is a warning, but an error in a mutant. */
  public void ambiguous(Problem error, Warning warning) {
    ambiguity = ambiguity == null ? error : ambiguity;
    warn(warning);
  }

  public @Nullable Problem ambiguity() {
    return ambiguity;
  }

  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  /** Every path that a change named, also if it then failed or left the file as it was. */
  public List<TreePath> named() {
    return List.copyOf(named);
  }

  /** The paths that differ from the base, in order. */
  public List<FileChange> changes() {
    List<FileChange> changes = new ArrayList<>();
    for (FileChange slot : slots.values()) {
      Entry after = current(slot).after();
      if (after != null && after.bytes().length > Limits.FILE_BYTES) {
        throw Limits.tooLarge("the edited " + slot.path(), Limits.FILE_BYTES);
      }
      if (!Objects.equals(slot.before(), after)) {
        changes.add(new FileChange(slot.path(), slot.before(), after));
      }
    }
    return changes;
  }

  @Override
  public Type type(TreePath path) {
    FileChange slot = slots.get(path.toString());
    if (slot != null && slot.after() != null) {
      return Type.of(slot.after());
    }
    boolean lostFiles = false;
    for (FileChange inside : below(path).values()) {
      if (inside.after() != null) {
        return Type.FOLDER;
      }
      lostFiles |= inside.before() != null;
    }
    if (slot != null && slot.before() != null) {
      return Type.ABSENT;
    }
    Type type = base.type(path);
    // A folder goes with its last file.
    return type == Type.FOLDER && lostFiles && list(path).isEmpty() ? Type.ABSENT : type;
  }

  /** Unlike other trees, a draft explains a path that holds no file. */
  @Override
  public Entry read(TreePath path) {
    return Objects.requireNonNull(current(existing(path)).after());
  }

  @Override
  public Entry.@Nullable Submodule submodule(TreePath path) {
    FileChange slot = slots.get(path.toString());
    if (slot == null) {
      return base.submodule(path);
    }
    return slot.after() instanceof Entry.Submodule submodule ? submodule : null;
  }

  @Override
  public List<TreePath> list(TreePath folder) {
    Set<TreePath> paths = new TreeSet<>();
    if (base.type(folder) == Type.FOLDER) {
      paths.addAll(base.list(folder));
    }
    for (FileChange slot : below(folder).values()) {
      if (slot.after() == null) {
        paths.remove(slot.path());
      } else {
        paths.add(slot.path());
      }
    }
    return List.copyOf(paths);
  }

  @Override
  public boolean isTracked(TreePath path) {
    return base.type(path) == Type.ABSENT || base.isTracked(path);
  }

  private void set(FileChange slot, @Nullable Entry after) {
    slots.put(slot.path().toString(), new FileChange(slot.path(), slot.before(), after));
    opened.remove(slot.path());
  }

  private FileChange current(FileChange slot) {
    Lines lines = opened.get(slot.path());
    return lines != null && slot.after() instanceof Entry.File file
        ? new FileChange(slot.path(), slot.before(), new Entry.File(lines.toBytes(), file.mode()))
        : slot;
  }

  private TreePath remember(TreePath path) {
    named.add(path);
    return path;
  }

  private Map<String, FileChange> below(TreePath folder) {
    // '0' is the character after '/'.
    return slots.subMap(folder + "/", folder + "0");
  }

  private FileChange existing(TreePath path) {
    FileChange slot = slot(path);
    if (slot.after() instanceof Entry.Submodule) {
      throw opaque(path);
    }
    if (slot.after() != null) {
      return slot;
    }
    if (type(path) == Type.FOLDER) {
      throw Problem.refused(path, " is a folder, not a file");
    }
    throw missing(path);
  }

  /** The problem of a path that holds nothing. */
  public static Problem missing(TreePath path) {
    return new Problem(Problem.Kind.MISSING_TARGET, path + " does not exist")
        .inFile(path.toString())
        .hint("Check the path, which starts at the top of the tree.");
  }

  private FileChange slot(TreePath path) {
    FileChange slot = slots.get(path.toString());
    if (slot == null) {
      Type type = base.type(path);
      if (type == Type.OPAQUE) {
        throw opaque(path);
      }
      Entry entry = type == Type.FILE || type == Type.LINK ? base.read(path) : null;
      slot = new FileChange(path, entry, entry);
      slots.put(path.toString(), slot);
    }
    return slot;
  }

  static Problem opaque(TreePath path) {
    return Problem.refused(path, " is a submodule or a special file");
  }
}
