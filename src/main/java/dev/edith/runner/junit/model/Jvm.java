package dev.edith.runner.junit.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How a JVM was started.
 *
 * @param processes its own process id, and then those of its ancestors
 * @param classPath absolute paths
 * @param properties the system properties that the build tool set after it started
 */
public record Jvm(
    List<Long> processes,
    String home,
    List<String> options,
    List<String> classPath,
    String folder,
    Map<String, String> environment,
    Map<String, String> properties,
    boolean assertions)
    implements ProbeEvent {
  /** The variables from which a JVM takes options. */
  public static final List<String> OPTION_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  public Jvm with(List<String> options, List<String> classPath, Map<String, String> environment) {
    return new Jvm(
        processes, home, options, classPath, folder, environment, properties, assertions);
  }

  /** Options for a JVM of the runner's, which has these others. */
  public static List<String> tuning(List<String> options, Map<String, String> environment) {
    List<String> tuning = new ArrayList<>();
    tuning.addAll(List.of("-XX:+IgnoreUnrecognizedVMOptions", "-XX:-UsePerfData"));
    // Java refuses to start with two collectors.
    if (Stream.concat(options.stream(), OPTION_VARIABLES.stream().map(environment::get))
        .noneMatch(text -> text != null && text.matches("(?s).*-XX:\\+Use\\w+GC\\b.*"))) {
      tuning.add("-XX:+UseSerialGC");
    }
    return tuning;
  }
}
