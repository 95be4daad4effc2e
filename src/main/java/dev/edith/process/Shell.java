package dev.edith.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.edith.process.Execution.Ending;
import dev.edith.process.Pipes.Pipe;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Runs commands under {@code /bin/sh -c}, one at a time, each in a session of its own.
 *
 * <p>A command is over when its shell exits. What it left in the background lives on, with its
 * output discarded, until {@link #endLeftovers} or {@link #close}.
 */
public final class Shell implements AutoCloseable {
  static final String PROGRAM = "/bin/sh";

  private static final int LONGEST_NAP_MILLIS = 16;
  private static final int GRACE_MILLIS = 500;

  /** Linux refuses an argument of 128 KiB, and a character takes up to three bytes. */
  private static final int LONGEST_ARGUMENT = 40_000;

  private static final boolean SPEAKS_UTF8 =
      Charset.defaultCharset().equals(UTF_8)
          && "UTF-8".equals(System.getProperty("sun.jnu.encoding"));

  private final Path scratch;
  private final Cancellation cancellation;
  private final List<String> newSession;
  private final Warden warden;
  private final Pipes pipes;
  private final ProcessBuilder builder = new ProcessBuilder();
  private final Map<String, String> environment;
  private final byte[] buffer = new byte[1 << 16];
  private final String mark =
      "EDITH_JOB_" + Long.toHexString(ThreadLocalRandom.current().nextLong());
  private @Nullable Map<String, String> lastVariables;
  private int jobs;

  /** {@code scratch} is a folder for this shell alone, which commands do not work in. */
  public Shell(Path scratch, Map<String, String> environment, Cancellation cancellation) {
    this.scratch = scratch;
    this.environment = environment;
    this.cancellation = cancellation;
    newSession = newSession(environment);
    try {
      warden = new Warden(newSession, environment);
    } catch (IOException e) {
      throw Problem.io("start a shell", e);
    }
    pipes = new Pipes(scratch, warden);
  }

  /** One word of shell that stands for exactly this text. */
  public static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  /** Throws a problem of the kind {@code INTERRUPTED}, after ending the command, on Ctrl-C. */
  public Execution run(Job job) {
    cancellation.check();
    jobs++;
    try {
      Pipe out = pipes.take();
      Pipe err = pipes.take();
      try {
        long start = System.nanoTime();
        return supervise(start(job, out, err), job.limit(), start, out, err);
      } finally {
        pipes.release(out);
        pipes.release(err);
      }
    } catch (IOException e) {
      throw Problem.io("run the command", e);
    } catch (InterruptedException e) {
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    }
  }

  /** Ends all that earlier commands left running. */
  public void endLeftovers() {
    try {
      warden.endAll();
    } catch (IOException e) {
      throw Problem.io("end background processes", e);
    } finally {
      Strays.end(mark + "=");
    }
  }

  @Override
  public void close() {
    try (pipes;
        warden) {
      endLeftovers();
    } catch (IOException e) {
      throw Problem.io("end background processes", e);
    }
  }

  private Process start(Job job, Pipe out, Pipe err) throws IOException {
    String text = job.command();
    Map<String, String> variables = job.variables();
    if (!isPassable(text) || !variables.values().stream().allMatch(Shell::isPassable)) {
      StringBuilder script = new StringBuilder();
      variables.forEach(
          (name, value) -> script.append("export " + name + "=" + quote(value) + ";"));
      text = ". " + quote(store("script", script + text).toString());
      variables = Map.of();
    }
    if (!variables.equals(lastVariables)) {
      Map<String, String> all = new HashMap<>(environment);
      all.putAll(variables);
      Environments.set(builder, all);
      lastVariables = variables;
    }
    builder.environment().put(mark, Integer.toString(jobs));
    List<String> command = new ArrayList<>(newSession);
    // The space keeps a command that starts with a dash from being read as an option.
    command.addAll(
        List.of(PROGRAM, "-c", text.startsWith("-") || text.startsWith("+") ? " " + text : text));
    return builder
        .command(command)
        .directory(job.folder().toFile())
        .redirectInput(job.input().isEmpty() ? new File("/dev/null") : store("input", job.input()))
        .redirectOutput(out.file())
        .redirectError(err.file())
        .start();
  }

  private Execution supervise(
      Process process, Duration limit, long start, Pipe outPipe, Pipe errPipe)
      throws IOException, InterruptedException {
    Output out = new Output(scratch.resolve("out" + jobs));
    Output err = new Output(scratch.resolve("err" + jobs));
    Ending ending = null;
    try {
      warden.started(process);
      for (int nap = 4; ending == null; ) {
        boolean exited = process.waitFor(nap, MILLISECONDS);
        boolean gotOut = outPipe.pump(out, buffer);
        boolean gotErr = errPipe.pump(err, buffer);
        nap = gotOut || gotErr ? 0 : Math.min(LONGEST_NAP_MILLIS, nap * 2 + 1);
        cancellation.check();
        if (Math.max(out.received(), err.received()) > Limits.OUTPUT_BYTES) {
          ending = Ending.FLOODED;
        } else if (exited) {
          ending = Ending.EXITED;
        } else if (System.nanoTime() - start > limit.toNanos()) {
          ending = Ending.TIMED_OUT;
        }
      }
      int code = ending == Ending.EXITED ? process.exitValue() : -1;
      return new Execution(ending, code, out, err, Duration.ofNanos(System.nanoTime() - start));
    } finally {
      if (ending != Ending.EXITED) {
        stop(process);
      }
      if (ending == null) {
        out.close();
        err.close();
      }
      warden.ended();
    }
  }

  /** Asks first, so that a command's traps can clean up, and then insists. */
  private void stop(Process process) throws IOException, InterruptedException {
    List<ProcessHandle> descendants = process.descendants().toList();
    try {
      warden.signal("TERM");
      boolean unused = process.waitFor(GRACE_MILLIS, MILLISECONDS);
      warden.signal("KILL");
    } finally {
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
      Strays.end(mark + "=" + jobs + "\0");
    }
    process.waitFor();
  }

  private File store(String name, String text) throws IOException {
    Path file = scratch.resolve(name);
    // A background child may still be reading the last one.
    Files.deleteIfExists(file);
    return Files.write(file, Utf8.encode(text)).toFile();
  }

  /** Whether Java can hand the text to a process with its bytes unchanged. */
  private static boolean isPassable(String text) {
    return text.length() <= LONGEST_ARGUMENT
        && (SPEAKS_UTF8 ? Utf8.nextEscape(text, 0) < 0 : text.chars().allMatch(c -> c < 0x80));
  }

  private static List<String> newSession(Map<String, String> environment) {
    Map<String, String> search =
        Map.of("PATH", "/usr/bin:/bin:" + environment.getOrDefault("PATH", ""));
    String perl = "use POSIX; setsid; exec @ARGV";
    return Environments.find("setsid", search)
        .map(program -> List.of(program.toString()))
        .or(
            () ->
                Environments.find("perl", search).map(p -> List.of(p.toString(), "-e", perl, "--")))
        .orElseThrow(
            () ->
                new Problem(Problem.Kind.IO, "neither setsid nor perl is installed")
                    .hint("Install one: edith needs it to end a command with all its children."));
  }
}
