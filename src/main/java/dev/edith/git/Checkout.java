package dev.edith.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Incoming;
import dev.edith.change.TreePath;
import dev.edith.text.Io;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The files of a work tree or a commit, submodules included, ready to fill a working copy. */
public final class Checkout {
  /**
   * A repository whose files are read from the folder {@code top}.
   *
   * @param commit null for its work tree
   * @param target where its files go
   * @param indexFolder holds the index that lists them
   * @param ignored the untracked paths that Git ignores; those of folders end in a slash
   */
  record Mount(
      Repo repo,
      @Nullable String commit,
      Path top,
      Path target,
      Path indexFolder,
      Index index,
      Set<String> ignored) {}

  private final List<Incoming> files = new ArrayList<>();
  private final List<Mount> mounts = new ArrayList<>();
  private final Predicate<Path> excluded;

  private Checkout(Predicate<Path> excluded) {
    this.excluded = excluded;
  }

  /**
   * Lists the files. The repository must stay open while they are read.
   *
   * @param commit null for the tracked files as they stand, and the untracked ones not ignored
   * @param excluded folders of the work tree to leave out
   */
  public static Checkout of(Repo repo, @Nullable String commit, Predicate<Path> excluded) {
    Checkout checkout = new Checkout(excluded);
    Io.run("list the files of " + repo.root(), () -> checkout.mount(repo, commit, Path.of("")));
    return checkout;
  }

  /** Each folder comes before what it holds. */
  public List<Incoming> files() {
    return files;
  }

  /** Gives each repository that was copied into {@code root} a Git directory of its own there. */
  public void installGit(Path root) {
    for (Mount mount : mounts) {
      Path gitDir = root.resolve(mount.target()).resolve(".git");
      if (Files.isDirectory(gitDir.resolveSibling("")) && !Files.exists(gitDir)) {
        Io.run("make the working copy's repository", () -> CheckoutGitDir.create(gitDir, mount));
      }
    }
  }

  private void mount(Repo repo, @Nullable String commit, Path target) throws IOException {
    Mount mount = commit == null ? ofWorkTree(repo, target) : ofCommit(repo, commit, target);
    mounts.add(mount);
    walk(mount, mount.top());
  }

  private static Mount ofWorkTree(Repo repo, Path target) {
    GitProcess git = repo.reader();
    var ignored = Set.copyOf(git.records("ls-files -zoi --exclude-standard --directory"));
    return new Mount(
        repo, null, repo.root(), target, repo.layout().gitDir(), new Index(git), ignored);
  }

  /** Has git write the files aside, as a real checkout would. */
  private static Mount ofCommit(Repo repo, String commit, Path target) throws IOException {
    TemporaryFolder aside = TemporaryFolder.create(repo.environment());
    repo.onEnd(aside::close);
    Path top = Files.createDirectory(aside.path().resolve("files"));
    GitProcess git = repo.reader().onIndex(aside.path().resolve("index"));
    for (String key : repo.config().keys("filter.", "")) {
      repo.requireGit("running the filters of this repository");
      // Otherwise git goes on without a filter that fails.
      git = git.setting(key.replaceFirst("\\w+$", "required"), "true");
    }
    git.ask("read-tree", commit);
    git.setting("core.symlinks", "true").ask("checkout-index", "--all", "--prefix=" + top + "/");
    return new Mount(repo, commit, top, target, aside.path(), new Index(git), Set.of());
  }

  private void walk(Mount mount, Path folder) throws IOException {
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
      for (Path child : children) {
        Path path = mount.top().relativize(child);
        if (!TreePath.isGitName(child.getFileName().toString())
            && Collections.disjoint(mount.ignored(), List.of(path.toString(), path + "/"))) {
          visit(mount, child, path);
        }
      }
    }
  }

  private void visit(Mount mount, Path file, Path path) throws IOException {
    var found = Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
    TreeEntry entry = mount.index().get(path.toString());
    boolean holdsTracked = found.isDirectory() && !mount.index().below(path.toString()).isEmpty();
    boolean untrackedFolder = found.isDirectory() && !holdsTracked && !entry.exists();
    if (found.isOther() || (untrackedFolder && (excluded.test(file) || !Files.isReadable(file)))) {
      return;
    }
    Repo repo = mount.repo();
    Path usersFile = repo.root().resolve(path);
    Incoming incoming = new Incoming(mount.target().resolve(path), file, found);
    int at = files.size();
    files.add(mount.commit() == null ? incoming : incoming.standingFor(usersFile));
    Repo inner =
        found.isDirectory() && !holdsTracked ? repo.nestedAt(usersFile).orElse(null) : null;
    if (inner != null) {
      repo.onEnd(inner::close);
      mount(inner, mount.commit() == null ? null : inner.resolve(entry.id()), incoming.path());
    } else if (found.isDirectory()) {
      walk(mount, file);
      // A folder that holds only ignored files is left out, but not that of a submodule.
      if (files.size() == at + 1 && !entry.exists()) {
        files.remove(at);
      }
    }
  }
}
