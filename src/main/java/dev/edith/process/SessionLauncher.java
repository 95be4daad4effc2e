package dev.edith.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Starts jobs, each in a session of its own.
 *
 * <p>Making a session costs about as much as a small command, so the next one is made while a
 * command runs. It is a shell that waits for one line, and then becomes {@code /bin/sh -c}.
 */
final class SessionLauncher implements AutoCloseable {
  private static final String SHELL = "/bin/sh";

  /** Linux refuses an argument of 128 KiB, and a character takes up to three bytes. */
  private static final int LONGEST_ARGUMENT = 40_000;

  private static final boolean SPEAKS_UTF8 =
      Charset.defaultCharset().equals(UTF_8)
          && "UTF-8".equals(System.getProperty("sun.jnu.encoding"));

  private final Path scratch;
  private final Map<String, String> environment;
  private final Launcher launcher;
  private final ProcessBuilder builder;
  private @Nullable Map<String, String> variables;
  private @Nullable Process waiting;

  SessionLauncher(Path scratch, Map<String, String> environment, Launcher launcher) {
    this.scratch = scratch;
    this.launcher = launcher;
    this.environment = environment;
    this.builder = sessionShell(environment);
  }

  /** A shell in a new session, which reads its commands from standard input. */
  static ProcessBuilder sessionShell(Map<String, String> environment) {
    List<String> command = new ArrayList<>(newSession(environment));
    command.addAll(List.of(SHELL, "-s"));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
  }

  /** Shell code that sets the loader's variables again, which macOS withholds from /bin/sh. */
  static String exportLoaderVariables(Map<String, String> environment) {
    return exports(environment, name -> name.matches("DYLD_\\w+"));
  }

  /** The process that will run the job, once it is told to {@link #begin}. */
  Process take(Job job) throws IOException {
    Map<String, String> wanted = arePassable(job.variables()) ? job.variables() : Map.of();
    if (!wanted.equals(variables)) {
      close();
      Map<String, String> all = new HashMap<>(environment);
      all.putAll(wanted);
      Environments.set(builder, all);
      variables = wanted;
    }
    Process process = waiting != null && waiting.isAlive() ? waiting : launcher.start(builder);
    waiting = null;
    return process;
  }

  /** The job and all its descendants get the mark. */
  void begin(Process process, Job job, Mark mark, File out, File err) throws IOException {
    String input = job.input().isEmpty() ? "/dev/null" : store("input", job.input());
    String line =
        String.join(
            " && ",
            "cd " + Shell.quote(job.folder().toString()),
            "unset OLDPWD",
            mark.shellCode(),
            "exec 3>&1 <" + Shell.quote(input) + " >" + quote(out) + " 2>" + quote(err),
            "printf y >&3",
            "exec " + SHELL + " -c " + Shell.quote(text(job)) + " 3>&-");
    try (OutputStream orders = process.getOutputStream()) {
      orders.write(Utf8.encode(line + "; exit\n"));
    }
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
      waiting = null;
    }
  }

  /** The command, or a line that reads it from a file where it cannot be an argument. */
  private String text(Job job) throws IOException {
    Map<String, String> all = new HashMap<>(environment);
    all.putAll(job.variables());
    String text = exportLoaderVariables(all) + job.command();
    String exports = arePassable(job.variables()) ? "" : exports(job.variables(), name -> true);
    if (!exports.isEmpty() || text.length() > LONGEST_ARGUMENT) {
      return ". " + Shell.quote(store("script", exports + text));
    }
    // The space keeps a command that starts with a dash from being read as an option.
    return text.startsWith("-") || text.startsWith("+") ? " " + text : text;
  }

  private static String exports(Map<String, String> variables, Predicate<String> wanted) {
    return variables.keySet().stream()
        .filter(wanted)
        .map(name -> "export " + name + "=" + Shell.quote(variables.getOrDefault(name, "")) + ";")
        .collect(joining());
  }

  private String store(String name, String text) throws IOException {
    Path file = scratch.resolve(name);
    // A background child may still be reading the last one.
    Files.deleteIfExists(file);
    return Files.write(file, Utf8.encode(text)).toString();
  }

  private static String quote(File file) {
    return Shell.quote(file.getPath());
  }

  /** Whether Java can hand the values to a process with their bytes unchanged. */
  private static boolean arePassable(Map<String, String> variables) {
    return variables.values().stream()
        .allMatch(
            text ->
                text.length() <= LONGEST_ARGUMENT
                    && (SPEAKS_UTF8
                        ? Utf8.nextEscape(text, 0) < 0
                        : text.chars().allMatch(c -> c < 0x80)));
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
