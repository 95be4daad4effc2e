package dev.edith.git.checkout;

import dev.edith.change.Incoming;
import dev.edith.git.Repo;
import dev.edith.text.Io;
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
    try {
      checkout.list(repo, commit, Path.of(""));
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
    for (Mount mount : mounts) {
      Path gitDir = root.resolve(mount.path()).resolve(".git");
      if (Files.isDirectory(gitDir.resolveSibling("")) && !Files.exists(gitDir)) {
        Io.run(
            "make the working copy's repository",
            () -> CheckoutGitDir.create(gitDir, mount.repo(), mount.commit()));
      }
    }
  }

  @Override
  public void close() {
    mounts.stream().skip(1).forEach(mount -> mount.repo().close());
  }

  boolean excludes(Path folder) {
    return excluded.test(folder);
  }

  /** Adds the repository whose top is {@code folder}, and says whether there is one. */
  boolean nest(Repo outer, Path folder, @Nullable String commit, Path path) throws IOException {
    Optional<Repo> inner = outer.nestedAt(folder);
    if (inner.isPresent()) {
      list(inner.get(), commit == null ? null : inner.get().resolve(commit), path);
    }
    return inner.isPresent();
  }

  private void list(Repo repo, @Nullable String commit, Path path) throws IOException {
    mounts.add(new Mount(repo, commit, path));
    if (commit == null) {
      CheckoutOfWorkTree.list(this, repo, path);
    } else {
      CheckoutOfCommit.list(this, repo, commit, path);
    }
  }
}
