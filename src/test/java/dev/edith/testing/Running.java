package dev.edith.testing;

import static dev.edith.testing.Folder.unchecked;

import dev.edith.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A process that a test started. */
public final class Running {
  private static final int PATIENCE_SECONDS = 300;

  public final Process process;
  private final FutureTask<String> out;
  private final FutureTask<String> err;

  Running(Process process) {
    this.process = process;
    out = drain(process.getInputStream());
    err = drain(process.getErrorStream());
  }

  /** Sends a signal, such as "TERM", to this one process. */
  public Running signal(String name) {
    var kill = new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid());
    unchecked(() -> kill.start().waitFor());
    return this;
  }

  /** Closes its input and waits for it. */
  public Outcome finish() {
    return unchecked(
        () -> {
          process.getOutputStream().close();
          if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
            process.destroyForcibly();
            throw new AssertionError("the process did not end");
          }
          return new Outcome(process.exitValue(), out.get(), err.get());
        });
  }

  /** Waits for something that another process brings about. */
  public static void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS / 5);
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError("gave up waiting for " + what);
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
  }

  /** Waits until the processes with these ids, one on each line, have ended. */
  public static void awaitEnd(String ids) {
    for (String id : ids.strip().split("\n")) {
      await("process " + id + " to end", () -> hasEnded(Long.parseLong(id)));
    }
  }

  /** An orphan stays a zombie for as long as the first process leaves it so. */
  private static boolean hasEnded(long id) {
    try {
      return Files.readString(Path.of("/proc/" + id + "/stat")).contains(") Z ");
    } catch (IOException e) {
      return ProcessHandle.of(id).isEmpty();
    }
  }

  private static FutureTask<String> drain(InputStream stream) {
    var task = new FutureTask<>(() -> Utf8.decode(stream.readAllBytes()));
    var thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return task;
  }
}
