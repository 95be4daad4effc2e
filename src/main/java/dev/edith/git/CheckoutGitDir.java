package dev.edith.git;

import static java.nio.file.StandardOpenOption.APPEND;

import dev.edith.process.Cancellation;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.IOConsumer;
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
          "user.name",
          "user.email");

  static void create(Path gitDir, Checkout.Mount mount) throws IOException {
    Repo repo = mount.repo();
    new GitProcess(gitDir.resolveSibling(""), repo.environment(), new Cancellation())
        .init(gitDir, repo.isSha256());
    Config config = new Config();
    config.setInt("gc", null, "auto", 0);
    for (String key : INHERITED) {
      String[] name = key.split("\\.", 2);
      if (!repo.config().get(key, "").isEmpty()) {
        config.setString(name[0], null, name[1], repo.config().get(key, ""));
      }
    }
    Files.write(gitDir.resolve("config"), Utf8.encode(config.toText()), APPEND);
    write(gitDir.resolve("objects/info/alternates"), repo.layout().objects() + "\n");
    Files.createDirectory(gitDir.resolve("info"));
    Path common = repo.layout().commonDir();
    for (String name : List.of("shallow", "info/exclude", "info/attributes", "info/grafts")) {
      if (Files.isRegularFile(common.resolve(name))) {
        Files.copy(common.resolve(name), gitDir.resolve(name));
      }
    }
    writeRefs(gitDir, repo, mount.commit());
    try (var index = Files.newDirectoryStream(mount.indexFolder(), "{index,sharedindex.*}")) {
      IOConsumer.forEach(index, file -> PathUtils.copyFileToDirectory(file, gitDir));
    }
  }

  private static void writeRefs(Path gitDir, Repo repo, @Nullable String commit)
      throws IOException {
    String[] query = {
      "for-each-ref", "--format=%(objectname) %(refname)", "refs/heads", "refs/replace", "refs/tags"
    };
    Files.write(gitDir.resolve("packed-refs"), repo.reader().pipe(GitProcess.NO_INPUT, query));
    String head = repo.head().orElse("");
    String wanted = commit == null ? head : commit;
    String branch = repo.headRef();
    boolean onBranch = wanted.equals(head) && !branch.equals("HEAD");
    write(gitDir.resolve("HEAD"), (onBranch ? "ref: " + branch : wanted) + "\n");
  }

  private static void write(Path file, String text) throws IOException {
    Files.write(file, Utf8.encode(text));
  }
}
