package dev.edith.git;

import dev.edith.git.config.ConfigFiles;
import dev.edith.git.config.GitConfig;
import dev.edith.git.config.RepoPaths;
import dev.edith.process.Cancellation;
import dev.edith.process.Environments;
import dev.edith.process.Subprocess;
import dev.edith.process.Subprocess.Exit;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Starts the programs that a repository calls for: git, hooks, filters and signers. As under git,
 * they run at the top of the work tree and keep the terminal, where they may ask for a passphrase.
 * They never get edith's standard input.
 */
public final class GitProcess {
  public static final byte[] NO_INPUT = {};

  private final RepoPaths layout;
  private final Map<String, String> environment;
  private final Cancellation cancellation;
  private @Nullable Map<String, String> fromGit;

  GitProcess(RepoPaths layout, Map<String, String> environment, Cancellation cancellation) {
    this.layout = layout;
    this.environment = environment;
    this.cancellation = cancellation;
  }

  public boolean hasGit() {
    return Environments.find("git", environment).isPresent();
  }

  /** Refuses unless git is installed, saying what {@code needs} it. */
  public Path requireGit(String needs) {
    return Environments.find("git", environment)
        .orElseThrow(
            () ->
                new Problem(Problem.Kind.BLOCKED, needs + " needs git, which is not on the PATH")
                    .hint("Install git."));
  }

  /** Runs the installed git. Without one, it refuses, saying what {@code needs} it. */
  public Exit git(String needs, byte[] input, String... arguments) {
    return git(needs, input, Map.of(), List.of(arguments));
  }

  /** Likewise, with more variables in its environment. */
  public Exit git(
      String needs, byte[] input, Map<String, String> variables, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(requireGit(needs).toString()));
    command.addAll(arguments);
    Map<String, String> all = environmentWith(variables);
    if (arguments.get(0).equals("config")) {
      // This one command would read that file in place of the configuration that the others use.
      all.remove("GIT_CONFIG");
    }
    return run(command, input, all);
  }

  /** What git prints for a query, or nothing if it exits with 1. Any other failure is a problem. */
  public Optional<String> ask(String needs, String... arguments) {
    Exit exit = git(needs, NO_INPUT, arguments);
    return exit.code() == 1
        ? Optional.empty()
        : Optional.of(
            exit.orThrow(Problem.Kind.BLOCKED, "git " + arguments[0] + " failed on " + needs)
                .text());
  }

  /** Runs shell text, whose positional parameters are the arguments, as git would start it. */
  public Exit shell(
      String text, List<String> arguments, byte[] input, Map<String, String> variables) {
    List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", text, "sh"));
    command.addAll(arguments);
    Map<String, String> all = environmentWith(variables);
    all.putAll(variablesFromGit());
    return run(command, input, all);
  }

  /** git puts its own programs, such as git-sh-setup, on the PATH of all that it starts. */
  private synchronized Map<String, String> variablesFromGit() {
    if (fromGit == null) {
      String folder = hasGit() ? git("GIT_EXEC_PATH", NO_INPUT, "--exec-path").text() : "";
      fromGit =
          folder.isEmpty()
              ? Map.of()
              : Map.of(
                  "GIT_EXEC_PATH",
                  folder,
                  "GIT_PREFIX",
                  "",
                  "PATH",
                  folder + ":" + environment.get("PATH"));
    }
    return fromGit;
  }

  private Exit run(List<String> command, byte[] input, Map<String, String> variables) {
    try {
      requireTrust();
      ProcessBuilder builder = new ProcessBuilder(command).directory(layout.root().toFile());
      Environments.set(builder, variables);
      return Subprocess.run(builder, input, cancellation);
    } catch (IOException e) {
      throw Problem.io("start " + command.get(0), e);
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
}
