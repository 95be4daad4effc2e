package dev.edith.git.commit;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.edith.git.Repo;
import dev.edith.text.Lines;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The lock that lets one edith at a time write a work tree. It is a file lock of the operating
 * system, which ends with its process and so is never stale. Taking it first recovers any
 * interrupted transaction.
 */
public final class RepoLock implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 10;
  private static final long PAUSE_MILLIS = 10;

  /** Closing any channel to a file ends the whole process's lock, so threads must not open two. */
  private static final Set<Path> TAKEN = ConcurrentHashMap.newKeySet();

  private final Repo repo;
  private final WriteContext context;
  private final Path file;
  private boolean isTaken;
  private @Nullable FileChannel channel;

  /** Waits a while for another edith, and then refuses. */
  public RepoLock(Repo repo, WriteContext context) {
    this.repo = repo;
    this.context = context;
    this.file = repo.layout().own().resolve("lock");
    acquire();
  }

  /** Whether the lock can be taken at all. Some sandboxes allow writing the work tree only. */
  public static boolean isPossible(Repo repo) {
    Path own = repo.layout().own();
    return Files.isWritable(Files.exists(own) ? own : repo.layout().gitDir());
  }

  /** Whether no transaction is under way or left unfinished. */
  public static boolean isSettled(Repo repo) {
    return !Files.exists(Journal.file(repo));
  }

  /** For those who only read: refuses a work tree that may hold half a patch. */
  public static void requireSettled(Repo repo) {
    if (!isSettled(repo)) {
      throw new Problem(Problem.Kind.BLOCKED, "another apply is under way, or was interrupted")
          .hint("The next 'edith apply' that may write completes or undoes an interrupted one.");
    }
  }

  /** Releases the lock during a long action that does not write to the repository. */
  public void pauseFor(Runnable action) {
    close();
    action.run();
    acquire();
  }

  /** Appends to {@code edith/patch.log} in the Git directory. */
  public void log(List<String> lines) {
    String text = Lines.terminated(lines.stream().map(Printable::line).toList());
    try {
      repo.share(Files.writeString(file.resolveSibling("patch.log"), text, CREATE, APPEND));
    } catch (IOException e) {
      context.warn(Problem.io("write the log", e).getMessage());
    }
  }

  @Override
  public void close() {
    if (isTaken) {
      // Nothing was written to it, and the lock goes with the descriptor.
      IOUtils.closeQuietly(channel);
      channel = null;
      isTaken = false;
      TAKEN.remove(file);
    }
  }

  private void acquire() {
    long start = System.nanoTime();
    boolean ready = false;
    try {
      while (!tryLock()) {
        context.cancellation().check();
        if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)) {
          throw new Problem(Problem.Kind.BLOCKED, "another edith has locked " + repo.root())
              .hint("Try again when it has finished.");
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
      }
      repo.share(file);
      Recovery.afterCrash(repo, context);
      ready = true;
    } catch (IOException e) {
      throw Problem.io("lock the repository", e);
    } finally {
      if (!ready) {
        close();
      }
    }
  }

  private boolean tryLock() throws IOException {
    if (!isTaken && TAKEN.add(file)) {
      isTaken = true;
      repo.createFolder(repo.layout().own());
      channel = FileChannel.open(file, CREATE, WRITE);
    }
    return channel != null && channel.tryLock() != null;
  }
}
