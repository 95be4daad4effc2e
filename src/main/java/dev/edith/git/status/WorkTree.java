package dev.edith.git.status;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.index.Index;
import dev.edith.git.index.IndexEntry;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The user's files as git sees them: other repositories are closed, and where the file system is
 * not trusted with modes or links, the index says. Each file is read once, so that the content that
 * was found clean is the content that is patched.
 */
public final class WorkTree implements Tree {
  private final Path root;
  private final FolderTree disk;
  private final @Nullable Index index;
  private final boolean trustsModes;
  private final boolean hasLinks;
  private final Map<TreePath, Entry> seen = new HashMap<>();

  public WorkTree(Repo repo, Index index) {
    this(
        repo.root(),
        index,
        repo.config().isOn("core.fileMode", true),
        repo.config().isOn("core.symlinks", true));
  }

  /** A folder that is no repository. */
  public WorkTree(Path root) {
    this(root, null, true, true);
  }

  private WorkTree(Path root, @Nullable Index index, boolean trustsModes, boolean hasLinks) {
    this.root = root;
    this.disk = new FolderTree(root);
    this.index = index;
    this.trustsModes = trustsModes;
    this.hasLinks = hasLinks;
  }

  @Override
  public Type type(TreePath path) {
    Type type = disk.type(path);
    int mode = indexedMode(path);
    if (mode == TreeEntry.GITLINK || (type == Type.FOLDER && isOtherRepository(path))) {
      return Type.OPAQUE;
    }
    return type == Type.FILE && mode == TreeEntry.LINK && !hasLinks ? Type.LINK : type;
  }

  @Override
  public Entry read(TreePath path) {
    Entry entry = stored(path);
    int mode = indexedMode(path);
    if (!(entry instanceof Entry.File file)) {
      return entry;
    }
    if (mode == TreeEntry.LINK && !hasLinks) {
      return new Entry.Link(Utf8.decode(file.bytes()));
    }
    boolean executable = mode == TreeEntry.EXECUTABLE;
    return trustsModes || file.isExecutable() == executable
        ? file
        : file.withExecutable(executable);
  }

  @Override
  public Entry.@Nullable Submodule submodule(TreePath path) {
    return TreeEntry.submodule(index == null ? null : index.treeEntry(path.toString()));
  }

  /** A submodule counts also where it is not checked out, and so only an empty folder. */
  @Override
  public List<TreePath> list(TreePath folder) {
    if (index == null) {
      return disk.list(folder);
    }
    Set<TreePath> paths = new TreeSet<>(disk.list(folder));
    for (String name : index.below(folder.toString())) {
      if (TreeEntry.isSubmodule(index.treeEntry(name))) {
        paths.add(TreePath.of(name));
      }
    }
    return List.copyOf(paths);
  }

  @Override
  public boolean isTracked(TreePath path) {
    IndexEntry entry = index == null ? null : index.entry(path.toString());
    return entry != null && !entry.isIntentToAdd();
  }

  /** A change to this view, as it must be made on disk, where a submodule is no file. */
  public FileChange onDisk(FileChange change) {
    boolean existed = change.before() != null && !(change.before() instanceof Entry.Submodule);
    Entry before = existed ? stored(change.path()) : null;
    Entry after = change.after() instanceof Entry.Submodule ? null : change.after();
    if (after instanceof Entry.Link && !hasLinks) {
      after = new Entry.File(after.bytes(), Entry.File.PLAIN);
    } else if (after instanceof Entry.File now
        && change.before() instanceof Entry.File seenBefore
        && before instanceof Entry.File real
        && now.mode() == seenBefore.mode()) {
      after = new Entry.File(now.bytes(), real.mode());
    }
    return new FileChange(change.path(), before, after);
  }

  private Entry stored(TreePath path) {
    Entry entry = seen.get(path);
    if (entry == null) {
      entry = disk.read(path);
      seen.put(path, entry);
    }
    return entry;
  }

  private int indexedMode(TreePath path) {
    IndexEntry entry = index == null ? null : index.entry(path.toString());
    return entry == null ? 0 : entry.mode();
  }

  private boolean isOtherRepository(TreePath folder) {
    return index != null
        && Files.exists(folder.under(root).resolve(".git"), NOFOLLOW_LINKS)
        && index.below(folder.toString()).isEmpty();
  }
}
