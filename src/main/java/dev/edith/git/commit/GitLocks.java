package dev.edith.git.commit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Git's lock files. The one on the index holds the journal's token from the moment that it exists,
 * which proves after a crash whose it is.
 */
public record GitLocks(Repo repo, String token) {
  /** Editors run 'git status' all the time, which locks the index for a moment. */
  private static final int PATIENCE_MILLIS = 1000;

  /** How long a git that has outlived edith gets to finish its move. */
  private static final int ORPHAN_MILLIS = 250;

  private static final int PAUSE_MILLIS = 10;

  /** Refuses a repository that another program has locked. */
  public static void requireFree(Repo repo, String branch) {
    List.of(indexLock(repo), refLock(repo, "HEAD"), refLock(repo, branch))
        .forEach(GitLocks::requireGone);
  }

  boolean holdsIndex() throws IOException {
    return holds(indexLock(repo), proof());
  }

  void lockIndex() throws IOException {
    Path claim = Files.writeString(TransactionDir.of(repo).resolve("lock"), proof());
    while (!holdsIndex()) {
      try {
        Files.createLink(indexLock(repo), claim);
      } catch (FileAlreadyExistsException e) {
        requireGone(indexLock(repo));
      } catch (FileSystemException | UnsupportedOperationException e) {
        // Without hard links, the lock is empty for an instant.
        Files.writeString(indexLock(repo), proof(), CREATE_NEW);
      }
    }
    Files.delete(claim);
  }

  void unlockIndex() throws IOException {
    removeIf(indexLock(repo), proof());
  }

  /**
   * Removes the refs' locks that a crash has left. git's hold the new id, and it cannot move a ref
   * once that is gone. Those of earlier releases of edith hold the token.
   */
  void unlockRefs(List<RefMove> moves) throws IOException {
    boolean byGit = false;
    for (RefMove move : moves) {
      Path lock = refLock(repo, move.name());
      removeIf(lock, proof());
      String id = move.to() + "\n";
      byGit |= holds(lock, id) && !goesWithin(lock, ORPHAN_MILLIS) && removeIf(lock, id);
    }
    removeIf(refLock(repo, "HEAD"), byGit ? "" : proof());
  }

  private String proof() {
    return "edith " + token + "\n";
  }

  private static boolean removeIf(Path lock, String content) throws IOException {
    return holds(lock, content) && Files.deleteIfExists(lock);
  }

  private static boolean holds(Path lock, String content) throws IOException {
    try {
      return Files.isRegularFile(lock) && Utf8.decode(Files.readAllBytes(lock)).equals(content);
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private static void requireGone(Path lock) {
    if (!goesWithin(lock, PATIENCE_MILLIS)) {
      throw new Problem(Problem.Kind.BLOCKED, "the repository is locked: " + lock + " exists")
          .hint("Wait for the Git program that made it. If none is running, remove the file.");
    }
  }

  private static boolean goesWithin(Path lock, int millis) {
    for (int left = millis; left > 0 && Files.exists(lock, NOFOLLOW_LINKS); left -= PAUSE_MILLIS) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
    }
    return !Files.exists(lock, NOFOLLOW_LINKS);
  }

  private static Path indexLock(Repo repo) {
    return Path.of(repo.layout().index() + ".lock");
  }

  private static Path refLock(Repo repo, String ref) {
    Path home = ref.equals("HEAD") ? repo.layout().gitDir() : repo.layout().commonDir();
    return home.resolve(ref + ".lock");
  }
}
