package dev.edith.git;

import dev.edith.git.config.ConfigFiles;
import dev.edith.git.config.GitConfig;
import dev.edith.git.config.RepoPaths;
import dev.edith.process.Cancellation;
import dev.edith.process.Environments;
import dev.edith.process.OrphanKiller;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/**
 * Starts the programs that a repository calls for: git, hooks, filters and signers. As under git,
 * they run at the top of the work tree and keep the terminal, where they may ask for a passphrase.
 * They never get edith's standard input.
 */
public final class GitProcess {
  /** How a program ended. */
  public record Exit(int code, byte[] out, byte[] err) {
    public String text() {
      return Utf8.decode(out).strip();
    }

    /** What it had to say for itself. */
    public List<String> complaint() {
      return Utf8.decode(err).strip().lines().toList();
    }
  }

  public static final byte[] NO_INPUT = {};

  private static final int AFTER_SIGINT = 130;
  private static final long POLL_MILLIS = 20;
  private static final long GRACE_MILLIS = 1000;

  private final RepoPaths layout;
  private final Map<String, String> environment;
  private final Cancellation cancellation;

  GitProcess(RepoPaths layout, Map<String, String> environment, Cancellation cancellation) {
    this.layout = layout;
    this.environment = environment;
    this.cancellation = cancellation;
  }

  public boolean hasGit() {
    return Environments.find("git", environment).isPresent();
  }

  /** Runs the installed git. Without one, it refuses, saying what {@code needs} it. */
  public Exit git(String needs, byte[] input, String... arguments) {
    Optional<Path> git = Environments.find("git", environment);
    if (git.isEmpty()) {
      throw new Problem(Problem.Kind.BLOCKED, needs + " needs git, which is not on the PATH")
          .hint("Install git.");
    }
    List<String> command = new ArrayList<>(List.of(git.get().toString()));
    command.addAll(List.of(arguments));
    return run(command, input, Map.of());
  }

  /** Runs shell text, whose positional parameters are the arguments. */
  public Exit shell(
      String text, List<String> arguments, byte[] input, Map<String, String> variables) {
    List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", text, "sh"));
    command.addAll(arguments);
    return run(command, input, variables);
  }

  private Exit run(List<String> command, byte[] input, Map<String, String> variables) {
    cancellation.check();
    try {
      requireTrust();
      ProcessBuilder builder = new ProcessBuilder(command).directory(layout.root().toFile());
      Environments.set(builder, environmentWith(variables));
      String mark = "EDITH_CHILD_" + Long.toHexString(ThreadLocalRandom.current().nextLong());
      builder.environment().put(mark, "1");
      return await(builder.start(), input, mark + "=");
    } catch (IOException e) {
      throw Problem.io("start " + command.get(0), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    }
  }

  private Map<String, String> environmentWith(Map<String, String> variables) {
    Map<String, String> all = new HashMap<>(environment);
    all.keySet().removeAll(layout.variables().keySet());
    if (!layout.gitDir().equals(layout.root().resolve(".git"))) {
      all.put("GIT_DIR", layout.gitDir().toString());
      all.put("GIT_WORK_TREE", layout.root().toString());
    }
    all.putAll(variables);
    return all;
  }

  /** Like git, runs nothing on the word of a repository that belongs to someone else. */
  private void requireTrust() throws IOException {
    String user = System.getProperty("user.name");
    String owner = Files.getOwner(layout.gitDir()).getName();
    String uid = String.valueOf(Files.getAttribute(layout.gitDir(), "unix:uid"));
    // A user without an entry in the password file, as in many containers, has no name.
    boolean nameless = "?".equals(user) && owner.equals(uid);
    if (owner.equals(user) || nameless || uid.equals(environment.get("SUDO_UID"))) {
      return;
    }
    GitConfig outside = ConfigFiles.outside(layout, environment);
    boolean safe = false;
    for (String entry : outside.all("safe.directory")) {
      boolean below = entry.endsWith("/*");
      Path named = outside.expand(below ? entry.replace("/*", "/") : entry, Path.of(""));
      boolean covers =
          named != null && (below ? layout.root().startsWith(named) : layout.root().equals(named));
      safe = !entry.isEmpty() && (safe || covers || entry.equals("*"));
    }
    if (!safe) {
      throw new Problem(
              Problem.Kind.BLOCKED,
              layout.root() + " belongs to " + owner + ", so its hooks and filters are not run")
          .hint("If you trust it, add it to safe.directory in your global Git configuration.");
    }
  }

  private Exit await(Process process, byte[] input, String mark) throws InterruptedException {
    Collector out = new Collector(process.getInputStream());
    Collector err = new Collector(process.getErrorStream());
    Thread feeder = new Thread(() -> feed(process, input));
    for (Thread thread : List.of(out, err, feeder)) {
      thread.setDaemon(true);
      thread.start();
    }
    try {
      while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        cancellation.check();
        out.requireRoom();
        err.requireRoom();
      }
    } finally {
      // A terminal's Ctrl-C may have ended the program before edith has heard of it.
      if (process.isAlive() || cancellation.isRequested() || process.exitValue() == AFTER_SIGINT) {
        end(process);
        OrphanKiller.end(mark);
      }
      out.ended = true;
      err.ended = true;
    }
    cancellation.check();
    return new Exit(process.exitValue(), out.finish(), err.finish());
  }

  private static void feed(Process process, byte[] input) {
    try (OutputStream in = process.getOutputStream()) {
      in.write(input);
    } catch (IOException e) {
      // A program need not read its input.
    }
  }

  /** Asks first, so that git can remove its locks. */
  private static void end(Process process) throws InterruptedException {
    List<ProcessHandle> all = new ArrayList<>(List.of(process.toHandle()));
    all.addAll(process.descendants().toList());
    all.forEach(ProcessHandle::destroy);
    process.waitFor(GRACE_MILLIS, TimeUnit.MILLISECONDS);
    for (ProcessHandle each : all) {
      List<ProcessHandle> late = each.descendants().toList();
      each.destroyForcibly();
      late.forEach(ProcessHandle::destroyForcibly);
    }
    process.waitFor(GRACE_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Reads a stream without ever blocking on it, as a background child may hold it open. */
  private static final class Collector extends Thread {
    private final InputStream stream;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private volatile boolean ended;

    Collector(InputStream stream) {
      this.stream = stream;
    }

    @Override
    public void run() {
      try (stream) {
        while (bytes.size() <= Limits.OUTPUT_BYTES) {
          boolean last = ended;
          int ready = stream.available();
          if (ready > 0) {
            bytes.writeBytes(stream.readNBytes(ready));
          } else if (last) {
            return;
          } else {
            Thread.sleep(1);
          }
        }
      } catch (IOException | InterruptedException e) {
        // The program was ended, and its output is of no interest.
      }
    }

    void requireRoom() {
      if (bytes.size() > Limits.OUTPUT_BYTES) {
        throw Limits.tooLarge("the output of git, a hook or a filter", Limits.OUTPUT_BYTES);
      }
    }

    byte[] finish() throws InterruptedException {
      join();
      requireRoom();
      return bytes.toByteArray();
    }
  }
}
