package dev.edith.git.checkout;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Entry;
import dev.edith.change.Incoming;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.GitProcess;
import dev.edith.git.Index;
import dev.edith.git.Repo;
import dev.edith.git.TemporaryFolder;
import dev.edith.text.Io;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of a work tree or a commit, submodules included, ready to fill a working copy. */
public final class Checkout {
  /** A repository, and where its files go. A null commit stands for its work tree. */
  private record Mount(Repo repo, @Nullable String commit, Path path) {}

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
    Io.run("list the files of " + repo.root(), () -> checkout.list(repo, commit, Path.of("")));
    return checkout;
  }

  /** Each folder comes before what it holds. */
  public List<Incoming> files() {
    return files;
  }

  /** Gives each repository that was copied into {@code root} a Git directory of its own there. */
  public void installGit(Path root) {
    for (Mount mount : mounts) {
      Path gitDir = root.resolve(mount.path()).resolve(".git");
      if (Files.isDirectory(gitDir.resolveSibling("")) && !Files.exists(gitDir)) {
        Io.run(
            "make the working copy's repository",
            () -> CheckoutGitDir.create(gitDir, mount.repo(), mount.commit()));
      }
    }
  }

  /** Adds the repository whose top is {@code folder}, and says whether there is one. */
  private boolean nest(Repo outer, Path folder, @Nullable String commit, Path path)
      throws IOException {
    Optional<Repo> inner = outer.nestedAt(folder);
    if (inner.isPresent()) {
      outer.onEnd(inner.get()::close);
      list(inner.get(), commit == null ? null : inner.get().resolve(commit), path);
    }
    return inner.isPresent();
  }

  private void list(Repo repo, @Nullable String commit, Path path) throws IOException {
    mounts.add(new Mount(repo, commit, path));
    if (commit == null) {
      new WorkTreeWalk(repo).walk(repo.root(), path, "", false);
    } else {
      listCommit(repo, commit, path);
    }
  }

  /** Has git write the files aside, as a real checkout would. */
  private void listCommit(Repo repo, String commit, Path target) throws IOException {
    TemporaryFolder aside = TemporaryFolder.create(repo.environment());
    repo.onEnd(aside::close);
    Path top = Files.createDirectory(aside.path().resolve("files"));
    List<String> filters = repo.config().keys("filter.", "");
    GitProcess git = repo.reader(!filters.isEmpty()).onIndex(aside.path().resolve("index"));
    for (String key : filters) {
      // Otherwise git goes on without a filter that fails.
      git = git.setting(key.replaceFirst("\\w+$", "required"), "true");
    }
    git.ask("read-tree", commit);
    git.setting("core.symlinks", "true").ask("checkout-index", "--all", "--prefix=" + top + "/");
    CommitTree tree = repo.tree(commit);
    try (Stream<Path> all = Files.walk(top)) {
      for (Path file : all.skip(1).toList()) {
        TreePath name = TreePath.of(top.relativize(file).toString());
        var found = Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
        files.add(
            new Incoming(name.under(target), file, found).standingFor(name.under(repo.root())));
        Entry.Submodule submodule = found.isDirectory() ? tree.submodule(name) : null;
        if (submodule != null) {
          nest(repo, name.under(repo.root()), submodule.commit(), name.under(target));
        }
      }
    }
  }

  /** Lists what Git sees in a work tree. JGit's own walk takes several times as long. */
  private final class WorkTreeWalk {
    private final Repo repo;
    private final Index index;
    private final IgnoreRules rules;

    WorkTreeWalk(Repo repo) {
      this.repo = repo;
      index = new Index(repo);
      Path local = repo.layout().commonDir().resolve("info/exclude");
      rules = new IgnoreRules(repo.root(), List.of(local, repo.config().excludesFile()));
    }

    void walk(Path folder, Path target, String prefix, boolean ignored) throws IOException {
      try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
        for (Path child : children) {
          Path name = child.getFileName();
          if (!TreePath.isGitName(name.toString())) {
            visit(child, target.resolve(name), prefix + name, ignored);
          }
        }
      }
    }

    private void visit(Path file, Path target, String path, boolean inIgnored) throws IOException {
      var found = Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
      boolean tracked = index.get(path).exists();
      if (!found.isDirectory()) {
        if (!found.isOther() && (tracked || !(inIgnored || rules.matches(path, false)))) {
          files.add(new Incoming(target, file, found));
        }
        return;
      }
      boolean ignored = inIgnored || rules.matches(path, true);
      boolean holdsTracked = !index.below(path).isEmpty();
      if (holdsTracked || tracked || !(ignored || excluded.test(file) || !Files.isReadable(file))) {
        int at = files.size();
        files.add(new Incoming(target, file, found));
        if (holdsTracked || !nest(repo, file, null, target)) {
          walk(file, target, path + "/", ignored);
          // A folder that holds only ignored files is left out, but not that of a submodule.
          if (files.size() == at + 1 && !tracked) {
            files.remove(at);
          }
        }
      }
    }
  }
}
