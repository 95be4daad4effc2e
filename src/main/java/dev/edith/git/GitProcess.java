package dev.edith.git;

import dev.edith.process.Cancellation;
import dev.edith.process.Environments;
import dev.edith.process.Subprocess;
import dev.edith.process.Subprocess.Exit;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Runs the installed git in a folder. It keeps the terminal, where it may ask for a passphrase, but
 * never gets edith's standard input.
 */
public record GitProcess(Path folder, Map<String, String> environment, Cancellation cancellation) {
  public static final byte[] NO_INPUT = {};

  /** 2.36 brought {@code git hook run}, but took the terminal from the hooks. */
  private static final int OLDEST_MINOR = 37;

  private static final String INSTALL = "Install git 2." + OLDEST_MINOR + " or later.";

  /** Refuses a git that is missing or too old, saying what {@code needs} it. */
  public void require(String needs) {
    String version = git(needs, NO_INPUT, "--version").text().replace("git version ", "");
    String[] numbers = version.split("\\D+", -1);
    boolean old = numbers.length < 2 || numbers[0].isEmpty() || numbers[0].equals("1");
    if (old || (numbers[0].equals("2") && Integer.parseInt("0" + numbers[1]) < OLDEST_MINOR)) {
      throw new Problem(Problem.Kind.BLOCKED, needs + " needs a newer git than " + version)
          .hint(INSTALL);
    }
  }

  /** With more variables in the environment. */
  public GitProcess with(Map<String, String> variables) {
    Map<String, String> all = new HashMap<>(environment);
    all.putAll(variables);
    return new GitProcess(folder, all, cancellation);
  }

  /** With a setting that overrides the configuration, as by {@code git -c}. */
  public GitProcess setting(String key, String value) {
    String earlier = environment.getOrDefault("GIT_CONFIG_PARAMETERS", "");
    String added = " '" + key.replace("'", "'\\''") + "'='" + value.replace("'", "'\\''") + "'";
    return with(Map.of("GIT_CONFIG_PARAMETERS", (earlier + added).strip()));
  }

  /** With an index of its own, whose changes start no hook and leave nothing in the repository. */
  public GitProcess onIndex(Path index) {
    return with(Map.of("GIT_INDEX_FILE", index.toString()))
        .setting("core.hooksPath", "/dev/null")
        .setting("core.splitIndex", "false")
        .setting("core.sparseCheckout", "false")
        .setting("core.ignoreStat", "false")
        .setting("core.fsmonitor", "false");
  }

  /** Runs git, or else refuses, saying what {@code needs} it. */
  public Exit git(String needs, byte[] input, String... arguments) {
    return run(command(needs, List.of(), arguments), input);
  }

  public Exit run(String input, String... arguments) {
    return git("this", Utf8.encode(input), arguments);
  }

  /** What git prints, without the white space around it. A failure is a problem. */
  public String ask(String... arguments) {
    return Utf8.decode(pipe(NO_INPUT, arguments)).strip();
  }

  /** What git prints for an input. A failure is a problem. */
  public byte[] pipe(byte[] input, String... arguments) {
    Exit exit = git("this", input, arguments);
    if (exit.code() != 0) {
      // Asking for the version only now costs reading no process.
      require("this");
    }
    return exit.orThrow(Problem.Kind.BLOCKED, "git " + arguments[0] + " failed").out();
  }

  /** What git prints, or nothing if it fails. */
  public Optional<String> answer(String... arguments) {
    return Optional.of(run("", arguments)).filter(exit -> exit.code() == 0).map(Exit::text);
  }

  /** The records that git prints under -z, for the arguments between the spaces. */
  public List<String> records(String arguments) {
    String all = Utf8.decode(pipe(NO_INPUT, arguments.split(" ", -1)));
    return all.isEmpty() ? List.of() : List.of(all.split("\0"));
  }

  /** Makes an empty repository for the folder, and returns a git for that, which runs no hooks. */
  public GitProcess init(Path gitDir, boolean sha256) {
    Map<String, String> own = new HashMap<>(environment);
    own.keySet().removeAll(RepoPaths.VARIABLES);
    own.remove("GIT_REFERENCE_BACKEND");
    own.put("GIT_DEFAULT_REF_FORMAT", "files");
    GitProcess git =
        new GitProcess(folder, own, cancellation).at(gitDir).setting("core.hooksPath", "/dev/null");
    git.ask("init", "--template=", "-bmain", "--object-format=" + (sha256 ? "sha256" : "sha1"));
    return git;
  }

  /** With this Git directory, and the folder as the top of its work tree. */
  public GitProcess at(Path gitDir) {
    return with(Map.of("GIT_DIR", gitDir.toString(), "GIT_WORK_TREE", folder.toString()));
  }

  /** Runs shell text in which {@code $0} is git. */
  public Exit shell(String needs, String text, String input, String... arguments) {
    return run(command(needs, List.of("/bin/sh", "-c", text), arguments), Utf8.encode(input));
  }

  ProcessBuilder command(String needs, List<String> wrapper, String... arguments) {
    Path git = Environments.find("git", environment).orElse(null);
    if (git == null) {
      throw new Problem(Problem.Kind.BLOCKED, needs + " needs git, which is not on the PATH")
          .hint(INSTALL);
    }
    List<String> command = new ArrayList<>(wrapper);
    command.add(git.toString());
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    Environments.set(builder, environment);
    return builder;
  }

  private Exit run(ProcessBuilder builder, byte[] input) {
    return Io.get("start git", () -> Subprocess.run(builder, input, cancellation));
  }
}
