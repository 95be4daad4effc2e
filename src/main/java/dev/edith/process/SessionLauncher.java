package dev.edith.process;

import static java.util.stream.Collectors.joining;

import dev.edith.process.Shell.Job;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Starts jobs, each in a session of its own.
 *
 * <p>Making a session costs about as much as a small command, so the next one is made while a
 * command runs. It is a shell that waits for one line, and then becomes {@code /bin/sh -c}.
 */
final class SessionLauncher implements AutoCloseable {
  /** Linux refuses an argument of 128 KiB, and a character takes up to three bytes. */
  private static final int LONGEST_ARGUMENT = 40_000;

  private final Path scratch;
  private final Map<String, String> environment;
  private final Launcher launcher;
  private final ProcessBuilder builder;
  private @Nullable Process waiting;

  SessionLauncher(Path scratch, Map<String, String> environment, Launcher launcher) {
    this.scratch = scratch;
    this.launcher = launcher;
    this.environment = environment;
    this.builder = sessionShell(environment);
  }

  /** A shell in a new session, which reads its commands from standard input. */
  static ProcessBuilder sessionShell(Map<String, String> environment) {
    Map<String, String> search =
        Map.of("PATH", "/usr/bin:/bin:" + environment.getOrDefault("PATH", ""));
    Optional<Path> setsid = Environments.find("setsid", search);
    Optional<Path> program = setsid.or(() -> Environments.find("perl", search));
    if (program.isEmpty()) {
      throw new Problem(Problem.Kind.IO, "neither setsid nor perl is installed")
          .hint("Install one: edith needs it to end a command with all its children.");
    }
    ProcessBuilder builder = new ProcessBuilder(program.get().toString());
    if (setsid.isEmpty()) {
      builder.command().addAll(List.of("-e", "use POSIX; setsid; exec @ARGV", "--"));
    }
    builder.command().addAll(List.of("/bin/sh", "-s"));
    Environments.set(builder, environment);
    return builder.redirectError(ProcessBuilder.Redirect.DISCARD);
  }

  /** Has such a shell go to the folder and take the mark, and then take steps until one fails. */
  static void order(Process shell, Path folder, Mark mark, String... steps) throws IOException {
    String prelude = "cd " + Shell.quote(folder.toString()) + " && unset OLDPWD && ";
    send(shell, prelude + mark.shellCode() + " && " + String.join(" && ", steps) + "; exit");
  }

  static void send(Process process, String line) throws IOException {
    process.getOutputStream().write(Utf8.encode(line + "\n"));
    process.getOutputStream().flush();
  }

  /** Shell code that sets the loader's variables again, which macOS withholds from /bin/sh. */
  static String exportLoaderVariables(Map<String, String> environment) {
    return environment.entrySet().stream()
        .filter(each -> each.getKey().matches("DYLD_\\w+"))
        .map(each -> "export " + each.getKey() + "=" + Shell.quote(each.getValue()) + ";")
        .collect(joining());
  }

  /** The process that will run a job, once it is told to {@link #begin}. */
  Process take() throws IOException {
    Process process = waiting != null && waiting.isAlive() ? waiting : launcher.start(builder);
    waiting = null;
    return process;
  }

  /** The job and all its descendants get the mark. */
  void begin(Process process, Job job, Mark mark, File out, File err) throws IOException {
    String input = job.input().isEmpty() ? "/dev/null" : store("input", job.input());
    String streams =
        "exec 3>&1 <%s >%s 2>%s"
            .formatted(input, Shell.quote(out.getPath()), Shell.quote(err.getPath()));
    order(process, job.folder(), mark, streams, "printf y >&3", "exec " + call(job) + " 3>&-");
    process.getOutputStream().close();
    try {
      waiting = launcher.start(builder);
    } catch (IOException e) {
      // The next job tries again, and reports it.
    }
  }

  /** Keeps the exit code of a process that never got to its command from passing for a verdict. */
  static void requireBegun(Process ended, Job job) throws IOException {
    try (InputStream receipt = ended.getInputStream()) {
      if (receipt.read() < 0) {
        throw new IOException(
            Files.isDirectory(job.folder())
                ? "its shell did not start in " + job.folder()
                : "an earlier command removed the working copy");
      }
    }
  }

  @Override
  public void close() {
    if (waiting != null) {
      waiting.destroyForcibly();
    }
  }

  /** The words that run the job's command, with those variables that the session lacks. */
  private String call(Job job) throws IOException {
    String text = exportLoaderVariables(job.variables()) + job.command();
    if (text.length() > LONGEST_ARGUMENT) {
      text = ". " + store("script", text);
    } else if (text.startsWith("-") || text.startsWith("+")) {
      // The space keeps it from being read as an option.
      text = " " + text;
    }
    String variables =
        job.variables().entrySet().stream()
            .filter(each -> !each.getValue().equals(environment.get(each.getKey())))
            .map(each -> Shell.quote(each.getKey() + "=" + each.getValue()) + " ")
            .collect(joining());
    return (variables.isEmpty() ? "" : "/usr/bin/env " + variables)
        + "/bin/sh -c "
        + Shell.quote(text);
  }

  /** Returns the file as one word of shell. */
  private String store(String name, String text) throws IOException {
    Path file = scratch.resolve(name);
    // A background child may still be reading the last one.
    Files.deleteIfExists(file);
    return Shell.quote(Files.write(file, Utf8.encode(text)).toString());
  }
}
