package dev.edith.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A long-lived child in a session of its own, which reads lines on file descriptor 3 and answers on
 * 4. Its standard input is empty, and only the end of its output is kept. It ends with edith, also
 * after {@code kill -9}.
 */
public final class Coprocess implements AutoCloseable {
  private static final int NAP_MILLIS = 50;
  private static final int LOG_CHARACTERS = 4_000;

  private final Cancellation cancellation;
  private final String mark = Shell.newMark();
  private final ProcessGroups groups;
  private final Process process;
  private final SessionOrphans orphans;

  /** An empty element stands for the end of the stream. */
  private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();

  private final AtomicReference<String> log = new AtomicReference<>("");
  private final Thread logReader;

  /** Starts the command with exactly this environment. */
  public Coprocess(
      List<String> command, Path folder, Map<String, String> environment, Cancellation cancellation)
      throws IOException {
    this.cancellation = cancellation;
    ProcessBuilder builder =
        SessionLauncher.sessionShell(environment).redirectError(ProcessBuilder.Redirect.PIPE);
    Environments.set(builder, environment);
    groups = new ProcessGroups(environment);
    try {
      process = builder.start();
    } catch (IOException e) {
      groups.close();
      throw e;
    }
    orphans = new SessionOrphans(process.pid(), mark + "=");
    logReader = daemon(this::readLog);
    try {
      begin(command, folder);
    } catch (IOException e) {
      close();
      throw e;
    }
    daemon(this::readLines);
  }

  /** Throws if the child has ended. */
  public void send(String line) throws IOException {
    process.getOutputStream().write(Utf8.encode(line + "\n"));
    process.getOutputStream().flush();
  }

  /**
   * The next line. Throws, with a phrase such as "exited with code 1", if the child ends or stays
   * silent for that long; and a problem of the kind {@code INTERRUPTED} on Ctrl-C.
   */
  public String receive(Duration limit) throws IOException {
    long start = System.nanoTime();
    try {
      while (true) {
        cancellation.check();
        // What it started may hold the pipe open after its death.
        boolean wasAlive = process.isAlive();
        Optional<String> line = lines.poll(NAP_MILLIS, MILLISECONDS);
        if (line != null && line.isPresent()) {
          return line.get();
        } else if (line != null || !wasAlive) {
          logReader.join(NAP_MILLIS);
          throw new IOException(
              process.waitFor(NAP_MILLIS, MILLISECONDS)
                  ? "exited with code " + process.exitValue()
                  : "closed its pipe");
        } else if (System.nanoTime() - start > limit.toNanos()) {
          throw new IOException("did not answer in time");
        }
      }
    } catch (InterruptedException e) {
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    }
  }

  /** The end of what it has printed on standard output and error. */
  public String log() {
    return String.valueOf(log.get());
  }

  /** Ends the processes that came from it, but are no longer its descendants. */
  public void endOrphans() {
    orphans.end();
  }

  /** Kills it with all that it started. */
  @Override
  public void close() {
    try {
      groups.close();
    } catch (IOException e) {
      throw Problem.io("end a test runner", e);
    } finally {
      process.destroyForcibly();
      OrphanKiller.end(mark + "=");
      process.onExit().join();
    }
  }

  private void begin(List<String> command, Path folder) throws IOException {
    groups.started(process);
    send(
        String.join(
                " && ",
                "cd " + Shell.quote(folder.toString()),
                "unset OLDPWD",
                "export " + mark + "=1",
                "printf y",
                command.stream()
                    .map(Shell::quote)
                    .collect(joining(" ", "exec ", " 3<&0 4>&1 </dev/null >&2")))
            + "; exit");
    // Until this receipt, the shell might read ahead and swallow a request.
    if (process.getInputStream().read() < 0) {
      throw new IOException("did not start in " + folder);
    }
  }

  private void readLines() {
    try (BufferedReader in =
        new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
      for (String line; (line = in.readLine()) != null; ) {
        lines.add(Optional.of(line));
      }
    } catch (IOException e) {
      // Killing the child closes the stream.
    }
    lines.add(Optional.empty());
  }

  private void readLog() {
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = process.getErrorStream()) {
      for (int read; (read = in.read(buffer)) >= 0; ) {
        String all = log() + Utf8.decode(buffer, Math.max(0, read - LOG_CHARACTERS), read);
        log.set(all.substring(Math.max(0, all.length() - LOG_CHARACTERS)));
      }
    } catch (IOException e) {
      // Killing the child closes the stream.
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "edith-coprocess");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
