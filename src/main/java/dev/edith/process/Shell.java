package dev.edith.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.edith.process.Execution.Ending;
import dev.edith.process.Pipes.Pipe;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/**
 * Runs commands under {@code /bin/sh -c}, one at a time, each in a session of its own.
 *
 * <p>A command is over when its shell exits. What it left in the background lives on, with its
 * output discarded, until {@link #endLeftovers} or {@link #close}.
 */
public final class Shell implements AutoCloseable {
  /**
   * One run of a shell command.
   *
   * @param variables set on top of the shell's environment
   * @param input all of its standard input
   */
  public record Job(
      String command,
      Path folder,
      Map<String, String> variables,
      String input,
      TimeLimit limit,
      Bounds bounds) {}

  private static final int LONGEST_NAP_MILLIS = 16;
  private static final int GRACE_MILLIS = 500;

  private final Path scratch;
  private final SessionLauncher launcher;
  private final ProcessGroups groups;
  private final Pipes pipes;

  private final Origin origin;
  private final Mark mark;

  private int jobs;

  /** {@code scratch} is a folder for this shell alone, which commands do not work in. */
  public Shell(Path scratch, Map<String, String> environment, Origin origin) {
    this.scratch = scratch;
    this.origin = origin;
    mark = origin.run().newShell();

    launcher = new SessionLauncher(scratch, environment, origin.launcher());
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
      return supervise(launcher.take(), job, out, err);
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
    launcher.close();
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
      launcher.begin(process, job, mark.job(jobs), outPipe.file(), errPipe.file());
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
          SessionLauncher.requireBegun(process, job);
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
}
