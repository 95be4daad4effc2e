package dev.edith.process;

import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Runs a helper program such as git, a hook or a signer. Unlike a {@link Shell} job, it stays in
 * edith's session, so that it can ask for a passphrase on the terminal. It therefore shares edith's
 * process group, and is only ever signalled process by process.
 */
public final class Subprocess {
  /** The exit code and the output of a program. */
  public record Exit(int code, byte[] out, byte[] err) {
    public String text() {
      return Utf8.decode(out).strip();
    }

    public List<String> errorLines() {
      return Utf8.decode(err).strip().lines().toList();
    }

    /** Throws this failure, with the program's standard error, unless it exited with 0. */
    public Exit orThrow(Problem.Kind kind, String failure) {
      if (code != 0) {
        throw new Problem(kind, failure).details(errorLines());
      }
      return this;
    }
  }

  private static final int AFTER_SIGINT = 130;
  private static final long GRACE_MILLIS = 1000;

  /** Waits for a quick program that takes no input. */
  public static Exit run(List<String> command) throws IOException {
    return run(new ProcessBuilder(command), new byte[0], new Cancellation());
  }

  /** Waits for the program. On Ctrl-C, it ends the program with all its descendants, and throws. */
  public static Exit run(ProcessBuilder builder, byte[] input, Cancellation cancellation)
      throws IOException {
    cancellation.check();
    Mark mark = Mark.random();
    builder.environment().put(mark.variable(), "1");
    Process process = builder.start();
    Threads.daemon(() -> feed(process, input)).start();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try (InputStream stdout = process.getInputStream();
        InputStream stderr = process.getErrorStream()) {
      try {
        boolean exited = false;
        for (int moved = 0; !exited; cancellation.check()) {
          exited = process.waitFor(moved > 0 ? 0 : 1, TimeUnit.MILLISECONDS);
          moved = pump(stdout, out) + pump(stderr, err);
        }
      } finally {
        // A terminal's Ctrl-C may have ended the program before edith has heard of it.
        if (process.isAlive()
            || cancellation.isRequested()
            || process.exitValue() == AFTER_SIGINT) {
          // SIGTERM comes first, so that git can remove its lock files.
          new ProcessTree(mark).terminate(process, GRACE_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    }
    cancellation.check();
    return new Exit(process.exitValue(), out.toByteArray(), err.toByteArray());
  }

  private static void feed(Process process, byte[] input) {
    try (OutputStream in = process.getOutputStream()) {
      in.write(input);
    } catch (IOException e) {
      // A program need not read its input.
    }
  }

  /** Never blocks, because a background child may hold the pipe open. */
  private static int pump(InputStream from, ByteArrayOutputStream to) throws IOException {
    byte[] ready = from.readNBytes(from.available());
    to.writeBytes(ready);
    if (to.size() > Limits.OUTPUT_BYTES) {
      throw Limits.tooLarge("the output of git, a hook or a filter", Limits.OUTPUT_BYTES);
    }
    return ready.length;
  }
}
