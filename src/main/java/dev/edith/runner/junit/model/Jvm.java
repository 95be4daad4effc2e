package dev.edith.runner.junit.model;

import dev.edith.runner.junit.boot.Bootstrap;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How a JVM is started. The paths of its class path are absolute. */
public record Jvm(
    String home,
    List<String> options,
    List<String> classPath,
    String folder,
    Map<String, String> environment)
    implements Serializable {
  /** The file of options in the scratch folder that chooses the JIT compilers. */
  public static final String JIT_OPTIONS = "jit-options";

  /** The variables from which a JVM takes options. */
  public static final List<String> OPTION_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  /** The entries of the module path, with those that patch a module. */
  public Stream<String> modulePath() {
    return options.stream()
        .filter(option -> option.matches("--(module-path|patch-module)=.*"))
        .flatMap(option -> Stream.of(option.substring(option.lastIndexOf('=') + 1).split(":", 0)))
        .map(entry -> Path.of(folder).resolve(entry).normalize().toString());
  }

  /** Everywhere that it looks for classes. */
  public Stream<String> searchPath() {
    return Stream.concat(modulePath(), classPath.stream()).distinct();
  }

  public boolean hasLibrary(String prefix) {
    return searchPath().anyMatch(entry -> entry.startsWith(prefix, entry.lastIndexOf('/') + 1));
  }

  /** The command that runs a part of the runner in it. Its own options override the tuning. */
  public List<String> command(Class<?> main, List<String> tuning, Path scratch) throws IOException {
    List<String> words = new ArrayList<>();
    words.addAll(List.of("-XX:+IgnoreUnrecognizedVMOptions", "-XX:-UsePerfData"));
    // The real build and command have verified these classes, or a compiler has just made them.
    words.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote"));
    // Java refuses to start with two collectors.
    if (Stream.concat(options.stream(), OPTION_VARIABLES.stream().map(environment::get))
        .noneMatch(text -> text != null && text.matches("(?s).*-XX:\\+Use\\w+GC\\b.*"))) {
      words.add("-XX:+UseSerialGC");
    }
    words.addAll(tuning);
    words.addAll(options);
    words.addAll(List.of("-cp", String.join(":", classPath)));
    words.addAll(List.of(Bootstrap.class.getName(), main.getName(), scratch.toString()));
    words.replaceAll(
        word -> '"' + word.replaceAll("[\\\\\"]", "\\\\$0").replace("\n", "\\n") + '"');
    // A file holds a class path of any length. Each JVM has read it before the next one starts.
    Path file = Files.write(scratch.resolve(main.getSimpleName() + "-arguments"), words);
    return List.of(home + "/bin/java", "@" + scratch.resolve(JIT_OPTIONS), "@" + file);
  }
}
