package dev.edith.git.transaction;

import static dev.edith.git.GitDirFiles.Component.REFERENCE;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.config.RepoPaths;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.RandomAccessFiles;

/**
 * Git's own locks on the index and on refs, and the writes that they guard. Each lock holds the
 * journal's token from the moment that it exists, which proves after a crash whose it is.
 */
public final class GitLocks {
  /** Editors run 'git status' all the time, which locks the index for a moment. */
  private static final int TRIES = 50;

  private static final long PAUSE_MILLIS = 20;

  private final Repo repo;
  private final RepoPaths layout;
  private final byte[] proof;

  GitLocks(Repo repo, String token) {
    this.repo = repo;
    this.layout = repo.layout();
    this.proof = Utf8.encode("edith " + token + "\n");
  }

  /** Refuses a repository that another program has locked. */
  public static void requireFree(Repo repo, String branch) {
    RepoPaths layout = repo.layout();
    for (Path lock : List.of(indexLock(layout), refLock(layout, "HEAD"), refLock(layout, branch))) {
      for (int tried = 1; Files.exists(lock, NOFOLLOW_LINKS); tried++) {
        pause(lock, tried);
      }
    }
  }

  boolean holdsIndex() throws IOException {
    return isOurs(indexLock(layout));
  }

  void lockIndex() throws IOException {
    take(indexLock(layout));
  }

  /** Takes no lock where git keeps the refs in a format of its own. */
  void lockRefs(List<RefMove> moves) throws IOException {
    for (Path lock : refLocks(moves)) {
      repo.files().createFolder(lock.resolveSibling(""));
      take(lock);
    }
  }

  /** Removes those of the locks that are this transaction's. */
  void release(List<RefMove> moves) throws IOException {
    List<Path> locks = refLocks(moves);
    locks.add(indexLock(layout));
    for (Path lock : locks) {
      if (isOurs(lock)) {
        Files.delete(lock);
      }
    }
  }

  /** Moves a locked ref in one step. */
  void move(RefMove move) throws IOException {
    String needsGit = repo.refsNeedGit();
    if (needsGit != null) {
      UpdateRef.run(repo.programs(new Cancellation()), needsGit, List.of(move))
          .orThrow(Problem.Kind.BLOCKED, "git cannot move " + move.name());
    } else {
      Path value =
          Files.write(TransactionDir.of(repo).resolve("ref"), Utf8.encode(move.to() + "\n"));
      repo.files().install(value, layout.homeOf(move.name()).resolve(move.name()), REFERENCE);
    }
  }

  /** Adds a move to the reflogs of its branch and of HEAD, unless it is there. */
  void log(RefMove move) throws IOException {
    if (repo.refsNeedGit() != null || move.isTag()) {
      return;
    }
    byte[] lines = Utf8.encode(move.log());
    for (String ref : List.of(move.name(), "HEAD")) {
      Path log = layout.homeOf(ref).resolve("logs").resolve(ref);
      boolean exists = Files.exists(log);
      if (exists ? !endsWith(log, lines) : !reflogMode(repo).equals("false")) {
        repo.files().createFolder(log.resolveSibling(""));
        repo.files().share(Files.write(log, lines, CREATE, APPEND));
        repo.files().sync(log, REFERENCE);
      }
    }
  }

  /** "true" to start a reflog for a branch, "always" for a tag too, or "false". */
  static String reflogMode(Repo repo) {
    return repo.config().booleanOr("core.logAllRefUpdates", "true", "always");
  }

  private List<Path> refLocks(List<RefMove> moves) {
    List<Path> locks = new ArrayList<>();
    if (!moves.isEmpty() && repo.refsNeedGit() == null) {
      locks.add(refLock(layout, "HEAD"));
      for (RefMove move : moves) {
        locks.add(refLock(layout, move.name()));
      }
    }
    return locks;
  }

  private void take(Path lock) throws IOException {
    Path claim = TransactionDir.of(repo).resolve("claim");
    if (!isOurs(claim)) {
      Files.write(claim, proof);
    }
    for (int tried = 1; !isOurs(lock); tried++) {
      try {
        create(lock, claim);
      } catch (FileAlreadyExistsException e) {
        pause(lock, tried);
      }
    }
  }

  private void create(Path lock, Path claim) throws IOException {
    try {
      Files.createLink(lock, claim);
    } catch (FileAlreadyExistsException e) {
      throw e;
    } catch (FileSystemException | UnsupportedOperationException e) {
      // Without hard links, the lock is empty for an instant.
      Files.write(lock, proof, CREATE_NEW);
    }
  }

  private boolean isOurs(Path lock) throws IOException {
    try {
      return Files.isRegularFile(lock)
          && Files.size(lock) == proof.length
          && Arrays.equals(Files.readAllBytes(lock), proof);
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private static void pause(Path lock, int tried) {
    if (tried >= TRIES) {
      throw new Problem(Problem.Kind.BLOCKED, "the repository is locked: " + lock + " exists")
          .hint("Wait for the Git program that made it. If none is running, remove the file.");
    }
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
  }

  private static boolean endsWith(Path file, byte[] end) throws IOException {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      return in.length() >= end.length
          && Arrays.equals(RandomAccessFiles.read(in, in.length() - end.length, end.length), end);
    }
  }

  private static Path indexLock(RepoPaths layout) {
    return layout.gitDir().resolve("index.lock");
  }

  private static Path refLock(RepoPaths layout, String ref) {
    return layout.homeOf(ref).resolve(ref + ".lock");
  }
}
