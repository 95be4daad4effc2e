package dev.edith.runner.pytest;

import dev.edith.change.TreePath;
import dev.edith.process.ShellWords;
import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Framework;
import dev.edith.runner.child.Launch;
import dev.edith.runner.child.Message;
import dev.edith.runner.child.Recording;
import dev.edith.runner.child.SimpleCommand;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The pytest runner's Java half. The probe and the fork server are Python files beside it. */
public final class Pytest implements Framework {
  private static final List<String> SERVER_MODULES =
      List.of(
          "channel",
          "effects",
          "excerpts",
          "job",
          "main",
          "patcher",
          "server",
          "snapshot",
          "sources",
          "surveyor",
          "tracer",
          "watchdog",
          "worker");
  private static final String PROBE_FOLDER = "probe";
  private static final String PROGRAM = "py\\.?test(-[\\d.]+)?";
  private static final Pattern ENTRY_POINT =
      Pattern.compile("(.*/)?(" + PROGRAM + "|pytest/__main__\\.py)");
  private static final Pattern CALL =
      Pattern.compile(
          "((uv|poetry|pipenv|pdm) run (--[\\w-]+ )*)?(\\S*/)?"
              + ("(" + PROGRAM + "|(python|pypy)[\\d.]* (-[BOsuP]+ |-[WX] ?\\S+ )*-m ?pytest)")
              + "( .*)?",
          Pattern.DOTALL);
  private static final Pattern SYNTAX_CHECK =
      Pattern.compile("(\\S*/)?python[\\d.]* -m (py_compile|compileall)( -[qf]+| [^-\\s]\\S*)+");

  @Override
  public String name() {
    return "pytest";
  }

  @Override
  public Map<String, String> probe(Path scratch, Map<String, String> environment)
      throws IOException {
    Path folder = scratch.resolve(PROBE_FOLDER);
    unpack("probe", folder);
    String path = environment.getOrDefault("PYTHONPATH", "");
    String plugins = environment.getOrDefault("PYTEST_PLUGINS", "");
    return Map.of(
        "PYTHONPATH",
        folder + (path.isEmpty() ? "" : ":" + path),
        "PYTEST_PLUGINS",
        "edith_probe" + (plugins.isEmpty() ? "" : "," + plugins));
  }

  /** A command such as {@code PYTHONPATH=src pytest} would hide the probe. */
  @Override
  public String probed(String command, Path scratch) {
    String folder = ShellWords.path(scratch.resolve(PROBE_FOLDER).toString());
    return command.replaceAll(
        "(?<![\\w${])PYTHONPATH=(?=[^\\s;&])", "$0" + Matcher.quoteReplacement(folder) + ":");
  }

  @Override
  public Launch launch(Recording recording) throws IOException, Unsupported {
    Path file = onlyRun(recording.scratch().resolve(PROBE_FOLDER));
    Message run = Message.parse(Files.readString(file));
    requireSupported(run);
    Path server = recording.scratch().resolve("server");
    for (String module : SERVER_MODULES) {
      unpack(module, server);
    }
    List<String> command = new ArrayList<>(run.list("python", String.class));
    command.add(server.resolve("edith_main.py").toString());
    command.add(recording.root().toString());
    command.add(recording.scratch().toString());
    command.add(file.toString());
    String build = recording.setup().build();
    boolean onlyCompiles = build != null && matches(SYNTAX_CHECK, build);
    // A build may alter anything, even an installed package, so no state is kept across one.
    command.add((build == null || onlyCompiles) ? stage(run, recording) : "start");
    command.add(build == null ? "none" : onlyCompiles ? "syntax" : "real");
    if (!run.text("randomSeed").isEmpty()) {
      command.add("--randomly-seed=" + run.text("randomSeed"));
    }
    if (run.flag("distributed")) {
      command.addAll(List.of("--numprocesses=0", "--dist=no"));
    }
    if (run.flag("coverage")) {
      command.add("--no-cov");
    }
    return new Launch(
        command,
        Path.of(run.text("folder")),
        run.texts("environment"),
        run.list("tests", String.class),
        onlyCompiles,
        /* whyRealBuild= */ "",
        commandObstacle(recording.setup().command(), run));
  }

  private static String commandObstacle(String command, Message run) throws IOException {
    if (!isOnlyPytest(command)) {
      return "the command does more than run pytest";
    } else if (run.flag("coverageThreshold")) {
      return "the command has a coverage threshold";
    }
    return run.flag("distributed") ? "the command uses pytest-xdist" : "";
  }

  @Override
  public byte[] broken(TreePath path, byte[] source) {
    // Only a docstring or a comment may come before "from __future__", so it goes last.
    return path.name().endsWith(".py")
        ? Utf8.encode(Utf8.decode(source) + "\n\nraise RuntimeError(\"broken on purpose\")\n")
        : source;
  }

  static boolean isOnlyPytest(String command) {
    return matches(CALL, command);
  }

  private static boolean matches(Pattern call, String command) {
    return SimpleCommand.words(command)
        .filter(words -> call.matcher(String.join(" ", words)).matches())
        .isPresent();
  }

  private static Path onlyRun(Path folder) throws IOException, Unsupported {
    List<Path> runs = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "recording-*.json")) {
      files.forEach(runs::add);
    }
    if (runs.size() != 1) {
      throw new Unsupported(
          runs.isEmpty()
              ? "the command does not run pytest, or hides the environment from it"
              : "the command runs pytest more than once");
    }
    return runs.get(0);
  }

  private static void requireSupported(Message run) throws IOException, Unsupported {
    if (run.number("pythonVersion", 0) < 0x03090000 || run.number("pytestVersion", 0) < 7) {
      throw new Unsupported("it needs Python 3.9 and pytest 7, or later ones");
    } else if (!ENTRY_POINT.matcher(run.list("argv", String.class).get(0)).matches()) {
      throw new Unsupported("the command calls pytest from a script of its own");
    } else if (run.flag("remembersFailures")) {
      throw new Unsupported("--last-failed and --stepwise choose tests by earlier runs");
    }
  }

  /** The latest point in pytest's start-up at which nothing of the project has been loaded. */
  private static String stage(Message run, Recording recording) throws IOException {
    if (hasProjectFile(run.list("loadedBeforeConftest", String.class), recording.root())) {
      return "start";
    }
    return hasProjectFile(run.list("loadedBeforeCollection", String.class), recording.root())
        ? "conftest"
        : "collection";
  }

  private static boolean hasProjectFile(List<String> files, Path root) {
    return files.stream()
        .filter(file -> file.startsWith(root + "/"))
        .map(file -> file.substring(root.toString().length()))
        .anyMatch(path -> !path.matches(".*/(site|dist)-packages/.*"));
  }

  private static void unpack(String module, Path folder) throws IOException {
    String name = "edith_" + module + ".py";
    try (InputStream in = Objects.requireNonNull(Pytest.class.getResourceAsStream(name))) {
      Files.copy(in, Files.createDirectories(folder).resolve(name));
    }
  }
}
