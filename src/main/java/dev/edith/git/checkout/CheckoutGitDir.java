package dev.edith.git.checkout;

import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.file.PathUtils;
import org.eclipse.jgit.lib.Config;
import org.jspecify.annotations.Nullable;

/**
 * Makes the Git directory of a working copy. It borrows the user's objects, which git never changes
 * through a borrower, and has copies of all else, so that no command there reaches the original.
 */
final class CheckoutGitDir {
  /** What decides how files compare, and who commits. */
  private static final List<String> INHERITED =
      List.of(
          "core.autocrlf",
          "core.eol",
          "core.filemode",
          "core.ignorecase",
          "core.precomposeunicode",
          "extensions.objectformat",
          "user.name",
          "user.email");

  private CheckoutGitDir() {}

  static void createEmpty(Path gitDir, Config config) throws IOException {
    for (String folder :
        List.of("objects/info", "objects/pack", "refs/heads", "refs/tags", "info")) {
      Files.createDirectories(gitDir.resolve(folder));
    }
    config.setInt("core", null, "repositoryformatversion", config.getNames("extensions").size());
    config.setBoolean("core", null, "bare", false);
    config.setInt("gc", null, "auto", 0);
    write(gitDir.resolve("config"), config.toText());
    write(gitDir.resolve("HEAD"), "ref: refs/heads/main\n");
  }

  /** A null commit stands for the work tree. */
  static void create(Path gitDir, Repo repo, @Nullable String commit) throws IOException {
    Config config = new Config();
    for (String key : INHERITED) {
      if (!repo.config().get(key, "").isEmpty()) {
        int dot = key.indexOf('.');
        config.setString(
            key.substring(0, dot), null, key.substring(dot + 1), repo.config().get(key, ""));
      }
    }
    createEmpty(gitDir, config);
    Path common = repo.layout().commonDir();
    write(gitDir.resolve("objects/info/alternates"), repo.layout().objects() + "\n");
    for (String name : List.of("shallow", "info/exclude", "info/attributes", "info/grafts")) {
      if (Files.isRegularFile(common.resolve(name))) {
        Files.copy(common.resolve(name), gitDir.resolve(name));
      }
    }
    writeRefs(gitDir, repo, commit);
    if (commit == null) {
      copyIndex(repo.layout().gitDir(), gitDir);
    } else {
      Repo own = Repo.at(gitDir.resolveSibling(""), gitDir, repo.environment());
      own.reader(false).onIndex(own.layout().index()).ask("read-tree", commit);
    }
  }

  private static void writeRefs(Path gitDir, Repo repo, @Nullable String commit)
      throws IOException {
    String[] query = {
      "for-each-ref", "--format=%(objectname) %(refname)", "refs/heads", "refs/replace", "refs/tags"
    };
    Files.write(gitDir.resolve("packed-refs"), repo.reader(false).pipe(GitProcess.NO_INPUT, query));
    String head = repo.head().orElse("");
    String wanted = commit == null ? head : commit;
    String branch = repo.store().headRef();
    boolean onBranch = wanted.equals(head) && !branch.equals("HEAD");
    write(gitDir.resolve("HEAD"), (onBranch ? "ref: " + branch : wanted) + "\n");
  }

  private static void copyIndex(Path from, Path to) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(from, "{index,sharedindex.*}")) {
      for (Path file : files) {
        PathUtils.copyFileToDirectory(file, to);
      }
    }
  }

  private static void write(Path file, String text) throws IOException {
    Files.write(file, Utf8.encode(text));
  }
}
