package dev.edith.process;

import static java.util.stream.Collectors.joining;

import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Shells in sessions of their own. Each waits for one line, and then becomes a job or a coprocess.
 */
final class SessionLauncher {
  private SessionLauncher() {}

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
}
