package dev.edith.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.edith.process.Execution.Ending;
import dev.edith.process.Pipes.Pipe;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/**
 * Runs commands under {@code /bin/sh -c}, one at a time, each in a session of its own.
 *
 * <p>A command is over when its shell exits. What it left in the background lives on, with its
 * output discarded, until {@link #endLeftovers} or {@link #close}.
 */
public final class Shell implements AutoCloseable {
  private static final int LONGEST_NAP_MILLIS = 16;

  /**
   * A longer gap between two looks at a command means that edith was paused, or the machine slept.
   */
  private static final long LONGEST_GAP_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final int GRACE_MILLIS = 500;

  private final Path scratch;
  private final Cancellation cancellation;
  private final SessionLauncher launcher;
  private final ProcessGroups groups;
  private final Pipes pipes;
  private final byte[] buffer = new byte[1 << 16];
  private final String mark = newMark();
  private int jobs;

  /** {@code scratch} is a folder for this shell alone, which commands do not work in. */
  public Shell(Path scratch, Map<String, String> environment, Cancellation cancellation) {
    this.scratch = scratch;
    this.cancellation = cancellation;
    launcher = new SessionLauncher(scratch, environment);
    try {
      groups = new ProcessGroups(environment);
    } catch (IOException e) {
      throw Problem.io("start a shell", e);
    }
    pipes = new Pipes(scratch, groups);
  }

  /** One word of shell that stands for exactly this text. */
  public static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  /** The variable by which {@link #endLeftovers} knows what its commands started. */
  public String mark() {
    return mark;
  }

  static String newMark() {
    return "EDITH_JOB_" + Long.toHexString(ThreadLocalRandom.current().nextLong());
  }

  /** Throws a problem of the kind {@code INTERRUPTED}, after ending the command, on Ctrl-C. */
  public Execution run(Job job) {
    cancellation.check();
    jobs++;
    try {
      Pipe out = pipes.take();
      Pipe err = pipes.take();
      try {
        return supervise(launcher.take(job), job, out, err);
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
      groups.endAll();
    } catch (IOException e) {
      throw Problem.io("end background processes", e);
    } finally {
      OrphanKiller.end(mark + "=");
    }
  }

  @Override
  public void close() {
    try (pipes;
        groups;
        launcher) {
      endLeftovers();
    } catch (IOException e) {
      throw Problem.io("end background processes", e);
    }
  }

  private Execution supervise(Process process, Job job, Pipe outPipe, Pipe errPipe)
      throws IOException, InterruptedException {
    Output out = new Output(scratch.resolve("out" + jobs));
    Output err = new Output(scratch.resolve("err" + jobs));
    Ending ending = null;
    try {
      groups.started(process);
      long looked = System.nanoTime();
      long elapsed = 0;
      launcher.begin(process, job, mark + "=" + jobs, outPipe.file(), errPipe.file());
      for (int nap = 4; ending == null; ) {
        boolean exited = process.waitFor(nap, MILLISECONDS);
        boolean gotOut = outPipe.pump(out, buffer);
        boolean gotErr = errPipe.pump(err, buffer);
        nap = gotOut || gotErr ? 0 : Math.min(LONGEST_NAP_MILLIS, nap * 2 + 1);
        long now = System.nanoTime();
        elapsed += Math.min(now - looked, LONGEST_GAP_NANOS);
        looked = now;
        cancellation.check();
        if (Math.max(out.received(), err.received()) > Limits.OUTPUT_BYTES) {
          ending = Ending.FLOODED;
        } else if (exited) {
          SessionLauncher.requireBegun(process, job);
          ending = Ending.EXITED;
        } else if (elapsed > job.limit().toNanos()) {
          ending = Ending.TIMED_OUT;
        }
      }
      int code = ending == Ending.EXITED ? process.exitValue() : -1;
      return new Execution(ending, code, out, err, Duration.ofNanos(elapsed));
    } finally {
      if (ending != Ending.EXITED) {
        stop(process);
      }
      if (ending == null) {
        out.close();
        err.close();
      }
      groups.ended();
    }
  }

  /** Asks first, so that a command's traps can clean up, and then insists. */
  private void stop(Process process) throws IOException, InterruptedException {
    List<ProcessHandle> descendants = process.descendants().toList();
    try {
      groups.signal("TERM");
      boolean unused = process.waitFor(GRACE_MILLIS, MILLISECONDS);
      groups.signal("KILL");
    } finally {
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
      OrphanKiller.end(mark + "=" + jobs + "\0");
    }
    process.waitFor();
  }
}
