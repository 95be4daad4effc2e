package dev.edith.sandbox;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import dev.edith.process.Launcher;
import dev.edith.process.Threads;
import dev.edith.text.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.commons.io.function.Uncheck;

/**
 * Linux's Landlock, which binds the thread that asks for it and all that this thread starts. So one
 * thread does nothing but start processes, and a confined command costs no more than another.
 *
 * <p>Java's threads that wait for those processes are bound too. {@code Process.onExit} would pass
 * that on to the common pool, and must not be used.
 */
final class Landlock implements Launcher {
  private static final long CREATE_RULESET = 444;
  private static final long ADD_RULE = 445;
  private static final long RESTRICT_SELF = 446;
  private static final long ASK_VERSION = 1;
  private static final long PATH_BENEATH = 1;
  private static final int PR_SET_NO_NEW_PRIVS = 38;
  private static final int O_PATH_CLOEXEC = 010000000 | 02000000;

  private static final long WRITE_FILE = 1 << 1;

  /** Removing, making and moving each kind of entry: bits 4 to 13. */
  private static final long CHANGE_FOLDER = (1 << 14) - (1 << 4);

  /** From version 3 on. */
  private static final long TRUNCATE = 1 << 14;

  /** Version 1 refuses every move between folders, which no build can do without. */
  static final int OLDEST_VERSION = 2;

  /** The C library's part in it. */
  interface Libc extends Library {
    Libc C = Native.load("c", Libc.class, Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));

    long syscall(long number, Object... arguments) throws LastErrorException;

    int prctl(int option, Object... arguments) throws LastErrorException;

    int open(String path, int flags);

    int close(int descriptor);
  }

  private final ExecutorService thread = Executors.newSingleThreadExecutor(Threads::daemon);

  Landlock(List<Path> writable) {
    try {
      CompletableFuture.runAsync(() -> restrictThisThread(writable), thread).join();
    } catch (CompletionException e) {
      close();
      throw new Problem(Problem.Kind.BLOCKED, "Landlock refused to confine a run: " + e.getCause())
          .hint("--no-sandbox runs it with all your rights.");
    }
  }

  /** The version of the kernel's Landlock, or 0 if it has none or keeps it from this process. */
  static long version() {
    try {
      return Libc.C.syscall(CREATE_RULESET, 0L, 0L, ASK_VERSION);
    } catch (LastErrorException e) {
      return 0;
    }
  }

  @Override
  public Process start(ProcessBuilder builder) throws IOException {
    try {
      // A future keeps its failure to itself, so no unbound thread ever takes this one's place.
      return CompletableFuture.supplyAsync(() -> Uncheck.get(builder::start), thread).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof UncheckedIOException io ? io.getCause() : new IOException(e);
    }
  }

  @Override
  public void close() {
    thread.shutdown();
  }

  private static void restrictThisThread(List<Path> writable) {
    long onFile = WRITE_FILE | (version() >= 3 ? TRUNCATE : 0);
    long onFolder = onFile | CHANGE_FOLDER;
    long ruleset = Libc.C.syscall(CREATE_RULESET, new long[] {onFolder}, (long) Long.BYTES, 0L);
    try {
      for (Path path : writable) {
        int descriptor = Libc.C.open(path.toString(), O_PATH_CLOEXEC);
        if (descriptor >= 0) {
          // The rule is a 64-bit mask and a 32-bit descriptor, packed.
          byte[] rule =
              ByteBuffer.allocate(12)
                  .order(ByteOrder.nativeOrder())
                  .putLong(Files.isDirectory(path) ? onFolder : onFile)
                  .putInt(descriptor)
                  .array();
          Libc.C.syscall(ADD_RULE, ruleset, PATH_BENEATH, rule, 0L);
          Libc.C.close(descriptor);
        }
      }
      Libc.C.prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L);
      Libc.C.syscall(RESTRICT_SELF, ruleset, 0L);
    } finally {
      Libc.C.close((int) ruleset);
    }
  }
}
