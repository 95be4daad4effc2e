package dev.edith.runner.python;

import dev.edith.change.TreePath;
import dev.edith.process.Shell;
import dev.edith.runner.child.Framework;
import dev.edith.runner.child.Launch;
import dev.edith.runner.child.Message;
import dev.edith.runner.child.Recording;
import dev.edith.runner.child.Scripts;
import dev.edith.runner.child.SimpleCommand;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Java half of the Python runners. Their probes and fork server are Python files beside it. */
public enum PythonFramework implements Framework {
  PYTEST("edith_pytest_probe", "-m ?pytest"),
  /** The child runs the command's own script, so that may be any, such as Django's manage.py. */
  UNITTEST("sitecustomize", "(-m ?(unittest|django)|[^-\\s]\\S*\\.py)");

  private static final String SERVER_MODULES =
      "effects fork patcher probe server sources state suite tracer worker";
  private static final String PROBE_FOLDER = "probe";
  private static final Pattern SYNTAX_CHECK =
      Pattern.compile("(\\S*/)?python[\\d.]* -m (py_compile|compileall)( -[qf]+| [^-\\s]\\S*)+");

  private final String probeModule;
  private final Pattern call;

  PythonFramework(String probeModule, String pythonArguments) {
    this.probeModule = probeModule;
    call =
        Pattern.compile(
            "((uv|poetry|pipenv|pdm) run (--[\\w-]+ )*)?(\\S*/)?"
                + "(py\\.?test(-[\\d.]+)?|manage\\.py|django-admin"
                + ("|(python|pypy)[\\d.]* (-[BOsuP]+ |-[WX] ?\\S+ )*"
                    + pythonArguments
                    + ")( .*)?"),
            Pattern.DOTALL);
  }

  @Override
  public Map<String, String> probe(Path scratch, Map<String, String> environment)
      throws IOException {
    Path folder = scratch.resolve(PROBE_FOLDER);
    Scripts.unpack(PythonFramework.class, "edith_probe " + probeModule, ".py", folder);
    String path = environment.getOrDefault("PYTHONPATH", "");
    path = folder + (path.isEmpty() ? "" : ":" + path);
    if (this == UNITTEST) {
      return Map.of("PYTHONPATH", path);
    }
    String plugins = environment.getOrDefault("PYTEST_PLUGINS", "");
    return Map.of(
        "PYTHONPATH",
        path,
        "PYTEST_PLUGINS",
        probeModule + (plugins.isEmpty() ? "" : "," + plugins));
  }

  /** A command such as {@code PYTHONPATH=src pytest} would hide the probe. */
  @Override
  public String probed(String command, Path scratch) {
    String folder = Shell.path(scratch.resolve(PROBE_FOLDER).toString());
    return command.replaceAll(
        "(?<![\\w${])PYTHONPATH=(?=[^\\s;&])", "$0" + Matcher.quoteReplacement(folder) + ":");
  }

  @Override
  public Launch launch(Recording recording) throws IOException {
    Message invocation = Scripts.invocation(recording.scratch().resolve(PROBE_FOLDER), this);
    Path server = recording.scratch().resolve("server");
    String modules = (" " + SERVER_MODULES + " " + this).replace(" ", " edith_");
    Scripts.unpack(PythonFramework.class, "__main__" + modules, ".py", server);
    String build = recording.setup().build();
    boolean onlyCompiles = build != null && matches(SYNTAX_CHECK, build);
    String kindOfBuild = build == null ? "none" : onlyCompiles ? "syntax" : "real";
    List<?> script = List.of(server, this, recording.root(), kindOfBuild);
    boolean onlyTests = onlyTests(recording.setup().command());
    return Scripts.launch(this, invocation, script, onlyCompiles, onlyTests);
  }

  @Override
  public byte[] broken(TreePath path, byte[] source) {
    // Only a docstring or a comment may come before "from __future__", so it goes last.
    return path.name().endsWith(".py")
        ? Utf8.encode(Utf8.decode(source) + "\n\nraise RuntimeError(\"broken on purpose\")\n")
        : source;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean onlyTests(String command) {
    return matches(call, command);
  }

  private static boolean matches(Pattern call, String command) {
    return SimpleCommand.words(command)
        .filter(words -> call.matcher(String.join(" ", words)).matches())
        .isPresent();
  }
}
