package dev.edith.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The user's files as git sees them: other repositories are closed, and where the file system is
 * not trusted with modes or links, the index says. Each file is read once, so that the content that
 * was found clean is the content that is patched.
 */
public record WorkTree(
    FolderTree disk, Index index, boolean trustsModes, boolean hasLinks, Map<TreePath, Entry> seen)
    implements Tree {
  public WorkTree(Repo repo, Index index) {
    this(
        new FolderTree(repo.root()),
        index,
        repo.config().isOn("core.filemode", true),
        repo.config().isOn("core.symlinks", true),
        new HashMap<>());
  }

  /** A folder that is no repository. */
  public WorkTree(Path folder) {
    this(new FolderTree(folder), Index.EMPTY, true, true, new HashMap<>());
  }

  @Override
  public Type type(TreePath path) {
    Type type = disk.type(path);
    if (submodule(path) != null || (type == Type.FOLDER && isOtherRepository(path))) {
      return Type.OPAQUE;
    }
    return type == Type.FILE && standsForLink(path) ? Type.LINK : type;
  }

  @Override
  public Entry read(TreePath path) {
    Entry entry = seen.computeIfAbsent(path, disk::read);
    if (standsForLink(path)) {
      return new Entry.Link(Utf8.decode(entry.bytes()));
    }
    boolean executable = indexed(path).mode() == TreeEntry.EXECUTABLE;
    return !trustsModes && entry instanceof Entry.File file && file.isExecutable() != executable
        ? file.withExecutable(executable)
        : entry;
  }

  @Override
  public Entry.@Nullable Submodule submodule(TreePath path) {
    return indexed(path).submodule();
  }

  /** A submodule counts also where it is not checked out, and so only an empty folder. */
  @Override
  public List<TreePath> list(TreePath folder) {
    Set<TreePath> paths = new TreeSet<>(disk.list(folder));
    for (String name : index.below(folder.toString())) {
      if (index.get(name).submodule() != null) {
        paths.add(TreePath.of(name));
      }
    }
    return List.copyOf(paths);
  }

  @Override
  public boolean isTracked(TreePath path) {
    return indexed(path).exists();
  }

  /** A change to this view, as it must be made on disk, where a submodule is no file. */
  public FileChange onDisk(FileChange change) {
    boolean existed = change.before() != null && !(change.before() instanceof Entry.Submodule);
    Entry before = existed ? seen.computeIfAbsent(change.path(), disk::read) : null;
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

  public TreeEntry indexed(TreePath path) {
    return index.get(path.toString());
  }

  private boolean standsForLink(TreePath path) {
    return !hasLinks && indexed(path).mode() == TreeEntry.LINK;
  }

  private boolean isOtherRepository(TreePath folder) {
    return !index.equals(Index.EMPTY)
        && Files.exists(folder.under(disk.root()).resolve(".git"), NOFOLLOW_LINKS)
        && index.below(folder.toString()).isEmpty();
  }
}
