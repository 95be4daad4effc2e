package dev.edith.git.checkout;

import dev.edith.change.Incoming;
import dev.edith.git.Repo;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The files of a work tree or a commit, submodules included, ready to fill a working copy. */
public final class Checkout implements AutoCloseable {
  /** A repository, and where its files go. A null commit stands for its work tree. */
  record Mount(Repo repo, @Nullable String commit, Path path) {}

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
    try {
      checkout.list(new Mount(repo, commit, Path.of("")));
    } catch (IOException e) {
      checkout.close();
      throw Problem.io("list the files of " + repo.root(), e);
    }
    return checkout;
  }

  /** Each folder comes before what it holds. */
  public List<Incoming> files() {
    return files;
  }

  /** Gives each repository that was copied into {@code root} a Git directory of its own there. */
  public void installGit(Path root) {
    try {
      for (Mount mount : mounts) {
        Path top = root.resolve(mount.path());
        if (Files.isDirectory(top) && !Files.exists(top.resolve(".git"))) {
          CheckoutGitDir.create(top.resolve(".git"), mount.repo(), mount.commit());
        }
      }
    } catch (IOException e) {
      throw Problem.io("make the working copy's repository", e);
    }
  }

  @Override
  public void close() {
    mounts.stream().skip(1).forEach(mount -> mount.repo().close());
  }

  void add(Incoming file) {
    files.add(file);
  }

  boolean excludes(Path folder) {
    return excluded.test(folder);
  }

  /** Adds the repository whose top is {@code folder}, and says whether there is one. */
  boolean nest(Repo outer, Path folder, @Nullable String commit, Path path) throws IOException {
    Optional<Repo> inner =
        Files.exists(folder.resolve(".git"))
            ? Repo.find(folder, outer.environment()).filter(repo -> repo.root().equals(folder))
            : Optional.empty();
    if (inner.isPresent()) {
      list(new Mount(inner.get(), commit == null ? null : inner.get().resolve(commit), path));
    }
    return inner.isPresent();
  }

  private void list(Mount mount) throws IOException {
    mounts.add(mount);
    String commit = mount.commit();
    if (commit == null) {
      new CheckoutOfWorkTree(this, mount).list();
    } else {
      CheckoutOfCommit.list(this, mount, commit);
    }
  }
}
