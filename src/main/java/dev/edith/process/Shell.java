package dev.edith.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import dev.edith.process.Execution.Ending;
import dev.edith.process.Pipes.Pipe;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs commands under {@code /bin/sh -c}, one at a time, each in a session of its own.
 *
 * <p>A command is over when its shell exits. What it left in the background lives on, with its
 * output discarded, until {@link #endLeftovers} or {@link #close}.
 */
public final class Shell implements AutoCloseable {
  /** One run of a shell command, with further variables and all of its standard input. */
  public record Job(
      String command,
      Path folder,
      Map<String, String> variables,
      String input,
      TimeLimit limit,
      Bounds bounds) {}

  private static final int LONGEST_NAP_MILLIS = 16;
  private static final int GRACE_MILLIS = 500;

  /** Linux refuses an argument of 128 KiB, and a character takes up to three bytes. */
  private static final int LONGEST_ARGUMENT = 40_000;

  private final Path scratch;
  private final Map<String, String> environment;
  private final ProcessGroups groups;
  private final Pipes pipes;
  private final Origin origin;
  private final Mark mark;
  private int jobs;

  /** A new session costs as much as a small command, so the next is made while one runs. */
  private @Nullable Process waiting;

  /** {@code scratch} is a folder for this shell alone, which commands do not work in. */
  public Shell(Path scratch, Map<String, String> environment, Origin origin) {
    this.scratch = scratch;
    this.origin = origin;
    mark = origin.run().newShell();
    this.environment = environment;
    groups = Io.get("start a shell", () -> new ProcessGroups(mark, environment));
    pipes = new Pipes(scratch, groups);
  }

  /** One word of shell that stands for exactly this text. */
  public static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  /** A relative path as one word, with quotes only if it needs them, and unlike any option. */
  public static String path(String path) {
    String safe = path.startsWith("-") ? "./" + path : path;
    return safe.matches("[\\w./+@=,-]+") ? safe : quote(safe);
  }

  /** Throws a problem of the kind {@code INTERRUPTED}, after ending the command, on Ctrl-C. */
  public Execution run(Job job) {
    origin.cancellation().check();
    jobs++;
    try (Pipe out = pipes.take();
        Pipe err = pipes.take()) {
      Process process = waiting != null && waiting.isAlive() ? waiting : newSession();
      waiting = null;
      return supervise(process, job, out, err);
    } catch (IOException e) {
      throw Problem.io("run the command", e);
    } catch (InterruptedException e) {
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    }
  }

  /** Ends all that earlier commands left running. */
  public void endLeftovers() {
    groups.endAll();
  }

  @Override
  public void close() {
    if (waiting != null) {
      waiting.destroyForcibly();
    }
    groups.close();
  }

  private Execution supervise(Process process, Job job, Pipe outPipe, Pipe errPipe)
      throws IOException, InterruptedException {
    Output out = new Output(scratch);
    Output err = new Output(scratch);
    Ending ending = null;
    try {
      groups.started(process);
      Meter meter = new Meter(groups.tree, job.bounds(), origin.folder(), 0);
      String excess = "";
      begin(process, job, outPipe.file(), errPipe.file());
      for (int nap = 4; ending == null; ) {
        boolean exited = process.waitFor(nap, MILLISECONDS);
        boolean gotOut = outPipe.pump(out);
        boolean gotErr = errPipe.pump(err);
        nap = gotOut || gotErr ? 0 : Math.min(LONGEST_NAP_MILLIS, nap * 2 + 1);
        origin.cancellation().check();
        excess = meter.check(Math.max(out.received(), err.received()));
        if (!excess.isEmpty()) {
          ending = Ending.FLOODED;
        } else if (exited) {
          requireBegun(process, job);
          ending = Ending.EXITED;
        } else if (job.limit().isPassedBy(meter.usage())) {
          ending = Ending.TIMED_OUT;
        }
      }
      int code = ending == Ending.EXITED ? process.exitValue() : -1;
      return new Execution(ending, code, out, err, meter.usage(), excess);
    } finally {
      if (ending == Ending.FLOODED && !job.bounds().equals(Bounds.NONE)) {
        // A moment of grace would let it take more, and a daemon may be the one that took it.
        endLeftovers();
      } else if (ending != Ending.EXITED) {
        new ProcessTree(mark.job(jobs)).terminate(process, GRACE_MILLIS);
        groups.killRunning();
      }
      if (ending == null) {
        out.close();
        err.close();
      }
      groups.ended();
    }
  }

  /** The job and all its descendants get the mark. */
  private void begin(Process process, Job job, File out, File err) throws IOException {
    String input = job.input().isEmpty() ? "/dev/null" : store("input", job.input());
    String streams =
        "exec 3>&1 <%s >%s 2>%s".formatted(input, quote(out.getPath()), quote(err.getPath()));
    ProcessGroups.order(
        process,
        job.folder(),
        mark.job(jobs),
        streams,
        "printf y >&3",
        "exec " + call(job) + " 3>&-");
    process.getOutputStream().close();
    try {
      waiting = newSession();
    } catch (IOException e) {
      // The next job tries again, and reports it.
    }
  }

  private Process newSession() throws IOException {
    return origin.launcher().start(ProcessGroups.sessionShell(environment));
  }

  /** Keeps the exit code of a process that never got to its command from passing for a verdict. */
  private static void requireBegun(Process ended, Job job) throws IOException {
    try (InputStream receipt = ended.getInputStream()) {
      if (receipt.read() < 0) {
        throw new IOException(
            Files.isDirectory(job.folder())
                ? "its shell did not start in " + job.folder()
                : "an earlier command removed the working copy");
      }
    }
  }

  /** The words that run the job's command, with those variables that the session lacks. */
  private String call(Job job) throws IOException {
    String text = ProcessGroups.exportLoaderVariables(job.variables()) + job.command();
    if (text.length() > LONGEST_ARGUMENT) {
      text = ". " + store("script", text);
    } else if (text.startsWith("-") || text.startsWith("+")) {
      // The space keeps it from being read as an option.
      text = " " + text;
    }
    String variables =
        job.variables().entrySet().stream()
            .filter(each -> !each.getValue().equals(environment.get(each.getKey())))
            .map(each -> quote(each.getKey() + "=" + each.getValue()) + " ")
            .collect(joining());
    return (variables.isEmpty() ? "" : "/usr/bin/env " + variables) + "/bin/sh -c " + quote(text);
  }

  /** Returns the file as one word of shell. */
  private String store(String name, String text) throws IOException {
    Path file = scratch.resolve(name);
    // A background child may still be reading the last one.
    Files.deleteIfExists(file);
    return quote(Files.write(file, Utf8.encode(text)).toString());
  }
}
