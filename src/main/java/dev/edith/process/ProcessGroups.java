package dev.edith.process;

import static java.util.stream.Collectors.joining;

import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.IOUtils;

/**
 * Starts shells in sessions of their own, and watches over them through one more, which does what
 * Java cannot: it signals process groups and makes named pipes.
 *
 * <p>It knows which groups still have members. Ending a group at once is what stops processes that
 * multiply faster than a {@link ProcessTree} can list them. When its input closes, it ends the
 * groups and all that carry the mark, so commands do not outlive even an edith that was killed
 * outright. Each group is led by a child that edith started in a session of its own, so none can be
 * edith's own group. A group that has emptied is forgotten, as its number may be given out again.
 */
final class ProcessGroups implements AutoCloseable {
  /** BusyBox's kill takes the usual {@code --} before a group for a bad number. */
  private static final String FUNCTIONS =
      """
      PATH=$PATH:/usr/bin:/bin running= left=
      trap '' HUP INT PIPE
      lingers() { kill -0 "-$1" && ! kill -0 "$1"; }
      ended() {
        set -- $left $running; left= running=
        for g do lingers "$g" && left="$left $g"; done
      }
      end_all() {
        [ -z "$running" ] || kill -KILL "-$running"
        for g in $left; do lingers "$g" && kill -KILL "-$g"; done
      }
      end_marked() {
        for f in $(grep -l "^Max file locks  *$mark" /proc/[0-9]*/limits); do
          f=${f%/*}; kill -KILL "${f##*/}"
        done
      }
      trap 'end_all; end_marked' EXIT
      """;

  /** All that carries the mark, which covers what has left its group. */
  final ProcessTree tree;

  private final Process shell;

  ProcessGroups(Mark mark, Map<String, String> environment) throws IOException {
    this(sessionShell(environment), mark, environment);
  }

  ProcessGroups(ProcessBuilder builder, Mark mark, Map<String, String> environment)
      throws IOException {
    Environments.set(builder, Map.of("PATH", environment.getOrDefault("PATH", "/bin")));
    tree = new ProcessTree(mark);
    shell = builder.start();
    send(shell, "mark=" + mark.digits() + "\n" + FUNCTIONS);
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

  /** Has a {@link #sessionShell} go to the folder, take the mark, and run steps until one fails. */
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

  /** Takes note of the one command that is running. */
  void started(Process leader) throws IOException {
    tree.adopt(leader);
    send(shell, "running=" + leader.pid());
  }

  /** The command's leader has exited; whatever else is in its group lives on. */
  void ended() throws IOException {
    send(shell, "ended");
  }

  /** Kills the running command's group, and waits until that is done. */
  void killRunning() throws IOException {
    ask("[ -z \"$running\" ] || kill -KILL \"-$running\"");
  }

  boolean makePipes(List<String> files) throws IOException {
    return ask("mkfifo -m 600 " + String.join(" ", files.stream().map(Shell::quote).toList()));
  }

  /** Ends every group that is left, and all that carries the mark. */
  void endAll() {
    try {
      Io.run("end background processes", () -> ask("end_all; left= running="));
    } finally {
      tree.kill();
    }
  }

  @Override
  public void close() {
    try {
      endAll();
      Io.run("end background processes", () -> send(shell, "trap - EXIT"));
    } finally {
      IOUtils.closeQuietly(shell.getOutputStream());
    }
  }

  private boolean ask(String command) throws IOException {
    send(shell, command + " && printf y || printf n");
    int answer = shell.getInputStream().read();
    if (answer < 0) {
      throw new IOException("the shell that watches over commands was killed");
    }
    return answer == 'y';
  }
}
