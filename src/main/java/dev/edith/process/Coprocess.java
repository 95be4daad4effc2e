package dev.edith.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * A long-lived child in a session of its own, which reads lines on file descriptor 3 and answers on
 * 4. Its standard input is empty, and only the end of its output is kept. It ends with edith, also
 * after {@code kill -9}.
 */
public final class Coprocess implements AutoCloseable {
  private static final int NAP_MILLIS = 50;
  private static final int LOG_CHARACTERS = 4_000;
  private static final long WEIGHING_NANOS = MILLISECONDS.toNanos(200);

  /** It was killed during a request, for passing a bound. */
  public static final class Flooded extends IOException {
    Flooded(String excess) {
      super("was stopped: " + excess);
    }
  }

  /** It did not answer within the limit, and is still running. */
  public static final class TimedOut extends IOException {
    TimedOut() {
      super("did not answer in time");
    }
  }

  private final Origin origin;
  private final Supplier<Bounds> bounds;
  private final ProcessGroups groups;
  private final Process process;

  /** An empty element stands for the end of the stream. */
  private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();

  private volatile String log = "";
  private final AtomicLong printed = new AtomicLong();
  private final Thread logReader;
  private Meter meter;

  /** Its memory between requests: when that was first measured, and at the latest measuring. */
  private long firstHeld;

  private long held;
  private long heldAt = System.nanoTime() - WEIGHING_NANOS;

  /** Starts the command with this environment. Each request has the bounds of its moment. */
  public Coprocess(
      List<String> command,
      Path folder,
      Map<String, String> environment,
      Origin origin,
      Supplier<Bounds> bounds)
      throws IOException {
    this.origin = origin;
    this.bounds = bounds;
    Mark mark = origin.run().newShell();
    // The environment may have been recorded in a job, whose leftovers are ended by its mark.
    Map<String, String> unmarked = new HashMap<>(environment);
    origin.run().removeFrom(unmarked);
    ProcessBuilder builder =
        ProcessGroups.sessionShell(unmarked).redirectError(ProcessBuilder.Redirect.PIPE);

    groups = new ProcessGroups(mark, environment);
    try {
      process = origin.launcher().start(builder);
    } catch (IOException e) {
      groups.close();
      throw e;
    }

    meter = newMeter();
    logReader = Threads.daemon(this::readLog);
    logReader.start();
    String call = command.stream().map(Shell::quote).collect(joining(" "));
    String exec = ProcessGroups.exportLoaderVariables(environment) + "exec " + call;
    try {
      groups.started(process);
      ProcessGroups.order(
          process, folder, mark, "printf y", "{ " + exec + " 3<&0 4>&1 </dev/null >&2; }");
      // Until this receipt, the shell might read ahead and swallow a request.
      if (process.getInputStream().read() < 0) {
        throw new IOException("did not start in " + folder);
      }
    } catch (IOException e) {
      close();
      throw e;
    }
    Threads.daemon(this::readLines).start();
  }

  /** Begins a request, from which time and bounds count anew. Throws if the child has ended. */
  public void send(String line) throws IOException {
    meter = newMeter();
    printed.set(0);
    ProcessGroups.send(process, line);
  }

  /**
   * The next line. Throws {@link Flooded}, {@link TimedOut}, or an exception with a phrase such as
   * "exited with code 1"; and a problem of the kind {@code INTERRUPTED} on Ctrl-C.
   *
   * @param limit counts from the latest {@link #send}
   */
  public String receive(TimeLimit limit) throws IOException {
    try {
      while (true) {
        origin.cancellation().check();
        // What it started may hold the pipe open after its death.
        boolean wasAlive = process.isAlive();
        Optional<String> line = lines.poll(NAP_MILLIS, MILLISECONDS);
        String excess = meter.check(printed.get());
        if (!excess.isEmpty()) {
          groups.endAll();
          throw new Flooded(excess);
        } else if (line != null && line.isPresent()) {
          return line.get();
        } else if (line != null || !wasAlive) {
          logReader.join(NAP_MILLIS);
          throw new IOException(
              process.waitFor(NAP_MILLIS, MILLISECONDS)
                  ? "exited with code " + process.exitValue()
                  : "closed its pipe");
        } else if (limit.isPassedBy(usage())) {
          throw new TimedOut();
        }
      }
    } catch (InterruptedException e) {
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    }
  }

  /** The end of what it has printed on standard output and error. */
  public String log() {
    return log;
  }

  /** What the latest request has taken. Its memory is what it added to the child's. */
  public Usage usage() {
    return meter.usage();
  }

  /** After a request: ends the processes that came from it, but are no longer its descendants. */
  public void endOrphans() {
    groups.tree.killOrphans(process);
    if (System.nanoTime() - heldAt >= WEIGHING_NANOS) {
      held = Meter.resident(groups.tree.rows());
      firstHeld = firstHeld == 0 ? held : firstHeld;
      heldAt = System.nanoTime();
    }
  }

  /** Whether its requests have together left it more memory than one may take. Replace it then. */
  public boolean isBloated() {
    return held - firstHeld > bounds.get().memory();
  }

  /** Kills it with all that it started. */
  @Override
  public void close() {
    try {
      groups.close();
    } finally {
      process.destroyForcibly();
    }
  }

  private Meter newMeter() {
    return new Meter(groups.tree, bounds.get(), origin.folder(), held);
  }

  private void readLines() {
    try (BufferedReader in = process.inputReader(UTF_8)) {
      in.lines().map(Optional::of).forEach(lines::add);
    } catch (IOException | UncheckedIOException e) {
      // Killing the child closes the stream.
    }
    lines.add(Optional.empty());
  }

  private void readLog() {
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = process.getErrorStream()) {
      for (int read; (read = in.read(buffer)) >= 0; ) {
        printed.addAndGet(read);
        String all = log + Utf8.decode(buffer, Math.max(0, read - LOG_CHARACTERS), read);
        log = all.substring(Math.max(0, all.length() - LOG_CHARACTERS));
      }
    } catch (IOException e) {
      // Killing the child closes the stream.
    }
  }
}
