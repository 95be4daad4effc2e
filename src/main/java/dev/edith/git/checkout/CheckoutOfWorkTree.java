package dev.edith.git.checkout;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Incoming;
import dev.edith.change.TreePath;
import dev.edith.git.Index;
import dev.edith.git.Repo;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lists what Git sees in a work tree. JGit's own walk takes several times as long. */
final class CheckoutOfWorkTree {

  private final Checkout checkout;
  private final Checkout.Mount mount;
  private final Set<String> tracked = new HashSet<>();
  private final Set<String> trackedFolders = new HashSet<>();
  private final IgnoreRules rules;

  CheckoutOfWorkTree(Checkout checkout, Checkout.Mount mount) throws IOException {
    this.checkout = checkout;
    this.mount = mount;
    Repo repo = mount.repo();
    Path personal = repo.config().path("core.excludesfile", repo.config().userFile("ignore"));
    Path local = repo.layout().commonDir().resolve("info/exclude");
    rules = new IgnoreRules(repo.root(), List.of(local, personal));
  }

  void list() throws IOException {
    Repo repo = mount.repo();
    for (String path : new Index(repo).paths()) {
      tracked.add(path);
      int slash = path.lastIndexOf('/');
      while (slash > 0 && trackedFolders.add(path.substring(0, slash))) {
        slash = path.lastIndexOf('/', slash - 1);
      }
    }
    walk(repo.root(), mount.path(), "", false);
  }

  /** Says whether it found anything, as a folder that holds only ignored files is left out. */
  private boolean walk(Path folder, Path target, String prefix, boolean ignored)
      throws IOException {

    int before = checkout.files().size();

    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
      for (Path child : children) {
        Path name = child.getFileName();
        if (!TreePath.isGitName(name.toString())) {
          visit(child, target.resolve(name), prefix + name, ignored);
        }
      }
    }

    return checkout.files().size() > before;
  }

  private void visit(Path file, Path target, String path, boolean inIgnored) throws IOException {
    PosixFileAttributes found =
        Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
    if (!found.isDirectory()) {
      if (!found.isOther()
          && (tracked.contains(path) || !(inIgnored || rules.matches(path, false)))) {
        checkout.add(new Incoming(target, file, found));
      }
      return;
    }
    boolean ignored = inIgnored || rules.matches(path, true);
    boolean holdsTracked = trackedFolders.contains(path);
    boolean submodule = tracked.contains(path);
    if (!holdsTracked
        && !submodule
        && (ignored || checkout.excludes(file) || !Files.isReadable(file))) {
      return;
    }
    checkout.add(new Incoming(target, file, found));
    boolean nested = !holdsTracked && checkout.nest(mount.repo(), file, null, target);
    if (!nested && !walk(file, target, path + "/", ignored) && !submodule) {
      checkout.files().remove(checkout.files().size() - 1);
    }
  }
}
