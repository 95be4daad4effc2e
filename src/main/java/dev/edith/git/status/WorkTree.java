package dev.edith.git.status;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Index;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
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

  /** Without a repository and its index, it is just the folder. */
  public WorkTree(Path root, @Nullable Repo repo, @Nullable Index index) {
    this.root = root;
    this.disk = new FolderTree(root);
    this.index = index;
    this.trustsModes = repo == null || repo.config().isOn("core.filemode", true);
    this.hasLinks = repo == null || repo.config().isOn("core.symlinks", true);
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
    return TreeEntry.submodule(indexed(path));
  }

  /** A submodule counts also where it is not checked out, and so only an empty folder. */
  @Override
  public List<TreePath> list(TreePath folder) {
    if (index == null) {
      return disk.list(folder);
    }
    Set<TreePath> paths = new TreeSet<>(disk.list(folder));
    for (String name : index.below(folder.toString())) {
      if (TreeEntry.isSubmodule(index.get(name))) {
        paths.add(TreePath.of(name));
      }
    }
    return List.copyOf(paths);
  }

  @Override
  public boolean isTracked(TreePath path) {
    return indexed(path) != null;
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

  /** What the index holds at the path. */
  public @Nullable TreeEntry indexed(TreePath path) {
    return index == null ? null : index.get(path.toString());
  }

  private Entry stored(TreePath path) {
    return seen.computeIfAbsent(path, disk::read);
  }

  private int indexedMode(TreePath path) {
    TreeEntry entry = indexed(path);
    return entry == null ? 0 : entry.mode();
  }

  private boolean isOtherRepository(TreePath folder) {
    return index != null
        && Files.exists(folder.under(root).resolve(".git"), NOFOLLOW_LINKS)
        && index.below(folder.toString()).isEmpty();
  }
}
