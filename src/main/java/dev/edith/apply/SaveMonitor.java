package dev.edith.apply;

import dev.edith.process.Cancellation;
import dev.edith.process.Threads;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Collects the saves of a file on a thread of its own, so that none is missed while a patch is
 * being applied. It polls the name in its folder, which also sees an editor that saves by renaming,
 * and works on network and container mounts that send no events.
 */
public final class SaveMonitor {
  private static final Duration POLL = Duration.ofMillis(100);

  /** After this many polls without a change, a text counts as saved if another replaces it. */
  private static final int QUIET = 5;

  /** A text that could go on, as a diff or blocks can, must stay for this many. */
  private static final int PATIENT = 20;

  private final String name;
  private final Path file;
  private final Cancellation cancellation;
  private final Queue<Supplier<Source>> saves = new ConcurrentLinkedQueue<>();

  /** Only what happens from now on counts. Messages call the file {@code name}. */
  public SaveMonitor(String name, Path file, Cancellation cancellation) {
    this.name = name;
    this.file = file;
    this.cancellation = cancellation;
    Object start = stamp();
    Threads.daemon(() -> poll(start)).start();
  }

  /** Waits for the oldest save that has not been taken. Throws if that could not be read. */
  public Source next() {
    while (saves.isEmpty()) {
      LockSupport.parkNanos(POLL.toNanos());
      cancellation.check();
    }
    return saves.remove().get();
  }

  /** A file that is missing, as in the middle of a save, counts as empty. */
  public Source read() {
    return Files.isRegularFile(file) ? Source.read(name, file) : Source.of(name, "");
  }

  private void poll(Object start) {
    Object seen = start;
    Source pending = null;
    for (int quiet = 0; !cancellation.isRequested(); LockSupport.parkNanos(POLL.toNanos())) {
      Object now = stamp();
      if (!now.equals(seen)) {
        seen = now;
        pending = replace(pending, quiet >= QUIET);
        quiet = 0;
      } else if (pending != null && ++quiet >= QUIET) {
        Source saved = pending;
        if (quiet % QUIET == 0 && isBeingWritten()) {
          quiet = 0;
        } else if (quiet >= PATIENT || text(saved).matches("(?s).*\n(END|=== PATCH EOF ===)")) {
          saves.add(() -> saved);
          pending = null;
        }
      }
    }
  }

  /** Reads the file anew. The text before is a save of its own, unless the new one continues it. */
  private @Nullable Source replace(@Nullable Source pending, boolean settled) {
    try {
      Source now = read();
      if (pending != null && settled && !text(now).startsWith(text(pending))) {
        saves.add(() -> pending);
      } else if (pending != null && !text(now).isEmpty() && !text(now).startsWith(text(pending))) {
        String why = " was overwritten within half a second, and is not applied";
        fail(new Problem(Problem.Kind.REFUSED, "a save of " + name + why));
      }
      return text(now).isEmpty() ? (settled ? null : pending) : now;
    } catch (Problem unreadable) {
      fail(unreadable);
      return null;
    }
  }

  private void fail(Problem problem) {
    saves.add(
        () -> {
          throw problem;
        });
  }

  /** Whether a process has the file open for writing, as far as Linux's /proc tells. */
  private boolean isBeingWritten() {
    for (File process : list(new File("/proc"))) {
      for (File descriptor : list(new File(process, "fd"))) {
        try {
          Path link = descriptor.toPath();
          if (Files.readSymbolicLink(link).equals(file.toRealPath())
              && Files.getPosixFilePermissions(link, LinkOption.NOFOLLOW_LINKS)
                  .contains(PosixFilePermission.OWNER_WRITE)) {
            return true;
          }
        } catch (IOException | InvalidPathException closed) {
          // The descriptor has gone since it was listed.
        }
      }
    }
    return false;
  }

  private Object stamp() {
    try {
      return Files.readAttributes(file, "lastModifiedTime,size,fileKey");
    } catch (IOException missing) {
      return "";
    }
  }

  private static List<File> list(File folder) {
    return List.of(Objects.requireNonNullElse(folder.listFiles(), new File[0]));
  }

  /** The text without what an editor may tidy in a second save of the same patch. */
  public static String text(Source source) {
    return source.lines().toNormalText().strip();
  }
}
