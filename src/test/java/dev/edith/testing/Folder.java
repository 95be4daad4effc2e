package dev.edith.testing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Modes;
import dev.edith.cli.Invocation;
import dev.edith.cli.Main;
import dev.edith.process.Cancellation;
import dev.edith.process.Environments;
import dev.edith.text.Utf8;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;

/** A folder in which a test acts as a user: it writes files, and runs git and edith. */
public final class Folder {
  public final Path path;

  /** Free of the machine's Git and GitHub settings. A test may change it. */
  public final Map<String, String> environment;

  private Folder(Path path, Map<String, String> environment) {
    this.path = path;
    this.environment = environment;
  }

  /** The folder "work" in a temporary folder, with an empty home beside it. */
  public static Folder in(Path temporary) {
    var environment = new HashMap<>(System.getenv());
    environment.keySet().removeIf(name -> name.matches("GIT_.*|GITHUB_.*|XDG_.*|EMAIL|NO_COLOR"));
    // rustup finds its toolchains in the home folder.
    environment.putIfAbsent("RUSTUP_HOME", System.getProperty("user.home") + "/.rustup");
    // A short run of Maven takes half the CPU time without the optimizing compiler.
    environment.merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1 -XX:+UseSerialGC", String::concat);
    Path real = unchecked(temporary::toRealPath);
    environment.put("HOME", unchecked(() -> Files.createDirectories(real.resolve("home"))) + "");
    environment.put("TMPDIR", unchecked(() -> Files.createDirectories(real.resolve("tmp"))) + "");
    // Newer releases of git go on with their maintenance after a commit has returned.
    Path system = real.resolve("gitconfig");
    unchecked(() -> Files.writeString(system, "[maintenance]\nauto = false\n"));
    environment.put("GIT_CONFIG_SYSTEM", system.toString());
    return new Folder(real, environment).folder("work");
  }

  /** Another folder, made if need be, that shares this one's environment. */
  public Folder folder(String name) {
    return new Folder(
        unchecked(() -> Files.createDirectories(path.resolve(name).normalize())), environment);
  }

  /** Makes this a repository on the branch main, with an identity and no commit. */
  public Folder init() {
    git("init", "-q", "-b", "main");
    String user = "[user]\n\tname = Local User\n\temail = local@example.org\n";
    return write(".git/config", read(".git/config") + user);
  }

  public Folder commit(String message) {
    git("add", "-A");
    git("commit", "-q", "--allow-empty", "-m", message);
    return this;
  }

  public Folder write(String name, String text) {
    Path file = path.resolve(name).normalize();
    unchecked(() -> Files.createDirectories(file.getParent()));
    unchecked(() -> Files.write(file, Utf8.encode(text)));
    return this;
  }

  public Folder executable(String name, String text) {
    write(name, text);
    unchecked(() -> Files.setPosixFilePermissions(path.resolve(name), Modes.permissions(0755)));
    return this;
  }

  public Folder link(String name, String target) {
    unchecked(() -> Files.createSymbolicLink(path.resolve(name), Path.of(target)));
    return this;
  }

  public String read(String name) {
    return Utf8.decode(unchecked(() -> Files.readAllBytes(path.resolve(name))));
  }

  public boolean has(String name) {
    return Files.exists(path.resolve(name), NOFOLLOW_LINKS);
  }

  /** Every path below, the Git directory too, with its mode and content. */
  public Map<String, String> snapshot() {
    return unchecked(
        () -> {
          var all = new TreeMap<String, String>();
          try (var walk = Files.walk(path)) {
            for (Path file : walk.toList()) {
              all.put(path.relativize(file).toString(), describe(file));
            }
          }
          return all;
        });
  }

  /** Runs the real git, which must succeed, and returns its trimmed output. */
  public String git(String... args) {
    var command = new ArrayList<>(List.of("git"));
    command.addAll(List.of(args));
    return run(command.toArray(String[]::new)).expect(0).out().strip();
  }

  public Outcome run(String... command) {
    return start(command).finish();
  }

  public Running start(String... command) {
    var builder = new ProcessBuilder(command).directory(path.toFile());
    Environments.set(builder, environment);
    return new Running(unchecked(builder::start));
  }

  /** Runs edith inside this JVM. */
  public Outcome edith(String... args) {
    return edithWithInput("", args);
  }

  /** Runs a scenario that is saved beside this folder, as ../t.scenario. */
  public Outcome scenario(String text, String... options) {
    var args = new ArrayList<>(List.of("run", "../t.scenario"));
    args.addAll(List.of(options));
    return write("../t.scenario", text).edith(args.toArray(String[]::new));
  }

  public Folder sh(String script) {
    run("sh", "-ec", script).expect(0);
    return this;
  }

  public Outcome edithWithInput(String input, String... args) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var invocation =
        new Invocation(
            path,
            Map.copyOf(environment),
            new ByteArrayInputStream(Utf8.encode(input)),
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            false,
            false,
            new Cancellation());
    int code = Main.run(invocation, args);
    return new Outcome(code, Utf8.decode(out.toByteArray()), Utf8.decode(err.toByteArray()));
  }

  /** Starts edith as a process of its own, for tests of signals and limits. */
  public Running startEdith(List<String> javaOptions, String... args) {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(javaOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(args));
    return start(command.toArray(String[]::new));
  }

  private static String describe(Path file) throws IOException {
    if (Files.isSymbolicLink(file)) {
      return "-> " + Files.readSymbolicLink(file);
    }
    String mode = Integer.toOctalString(Modes.of(Files.getPosixFilePermissions(file)));
    return mode + (Files.isRegularFile(file) ? " " + Utf8.decode(Files.readAllBytes(file)) : "/");
  }

  public static <T> T unchecked(Callable<T> action) {
    try {
      return action.call();
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
