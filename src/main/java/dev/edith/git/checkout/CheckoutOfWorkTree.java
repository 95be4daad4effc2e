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
import java.util.List;

/** Lists what Git sees in a work tree. JGit's own walk takes several times as long. */
record CheckoutOfWorkTree(Checkout checkout, Repo repo, Index index, IgnoreRules rules) {
  static void list(Checkout checkout, Repo repo, Path target) throws IOException {
    Path local = repo.layout().commonDir().resolve("info/exclude");
    IgnoreRules rules = new IgnoreRules(repo.root(), List.of(local, repo.config().excludesFile()));
    new CheckoutOfWorkTree(checkout, repo, new Index(repo), rules)
        .walk(repo.root(), target, "", false);
  }

  private void walk(Path folder, Path target, String prefix, boolean ignored) throws IOException {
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
    List<Incoming> files = checkout.files();
    boolean tracked = index.get(path).exists();
    if (!found.isDirectory()) {
      if (!found.isOther() && (tracked || !(inIgnored || rules.matches(path, false)))) {
        files.add(new Incoming(target, file, found));
      }
      return;
    }
    boolean ignored = inIgnored || rules.matches(path, true);
    boolean holdsTracked = !index.below(path).isEmpty();
    if (holdsTracked
        || tracked
        || !(ignored || checkout.excludes(file) || !Files.isReadable(file))) {
      int at = files.size();
      files.add(new Incoming(target, file, found));
      if (holdsTracked || !checkout.nest(repo, file, null, target)) {
        walk(file, target, path + "/", ignored);
        // A folder that holds only ignored files is left out, but not that of a submodule.
        if (files.size() == at + 1 && !tracked) {
          files.remove(at);
        }
      }
    }
  }
}
