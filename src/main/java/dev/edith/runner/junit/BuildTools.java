package dev.edith.runner.junit;

import dev.edith.runner.child.SimpleCommand;
import dev.edith.runner.junit.model.ProbeEvent;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Tells a build or command that only compiles and tests from one that a mutant can fail otherwise.
 */
final class BuildTools {
  private static final Pattern COMPILES_OR_TESTS =
      Pattern.compile(
          "maven-compiler-plugin:.*|maven-surefire-plugin:test"
              + "|org\\.gradle\\.api\\.tasks\\.(compile\\.JavaCompile|testing\\.Test)");

  /** Steps on which an edit of a Java source has no bearing. */
  private static final Pattern INDIFFERENT =
      Pattern.compile(
          String.join(
              "|",
              "maven-(clean|resources|remote-resources|toolchains)-plugin:.*",
              "maven-enforcer-plugin:.*|maven-dependency-plugin:properties|maven-bundle-plugin:manifest",
              "(build-helper|buildnumber|flatten|git-commit-id)(-maven)?-plugin:.*",
              "jacoco-maven-plugin:(prepare-agent|report).*|apache-rat-plugin:check",
              "org\\.gradle\\.(language\\.jvm\\.tasks\\.ProcessResources|api\\.tasks\\.Delete)",
              "org\\.gradle\\.testing\\.jacoco\\.tasks\\.JacocoReport"));

  /** Maven's phases for making sources and resources from other files. */
  private static final Pattern GENERATING =
      Pattern.compile("initialize|generate-.*|process-(test-)?resources");

  private static final Pattern READS_SOURCES =
      Pattern.compile(".*:.*(check|format|apply|validate|lint|delombok).*");

  private static final List<String> TOOLS = List.of("mvn", "mvnw", "gradle", "gradlew");
  private static final List<String> LAUNCHERS =
      List.of("org.junit.runner.JUnitCore", "org.junit.platform.console.ConsoleLauncher");

  private BuildTools() {}

  /**
   * What the shell text does besides compiling and testing, as in "also runs pmd:check".
   *
   * @param logs those of the JVMs that it started
   */
  static Optional<String> otherWork(String text, List<JvmLog> logs) {
    List<String> words = SimpleCommand.words(text).orElse(List.of(""));
    String program = SimpleCommand.program(words);
    List<ProbeEvent.BuildStep> steps =
        logs.stream().flatMap(log -> log.all(ProbeEvent.BuildStep.class).stream()).toList();
    if (words.contains("-fn") || words.contains("--fail-never")) {
      return Optional.of("ignores failures");
    } else if (TOOLS.contains(program) && !steps.isEmpty()) {
      return steps.stream()
          .filter(step -> !isHarmless(step))
          .findFirst()
          .map(step -> "also runs " + step.name());
    }
    boolean plain =
        program.equals("javac")
            || (program.equals("java") && words.stream().anyMatch(BuildTools::isLauncher));
    return plain ? Optional.empty() : Optional.of("is more than one call of a known build tool");
  }

  /** Surefire fails the build if a test JVM exits early, whatever its exit code. */
  static boolean usesSurefire(List<JvmLog> logs) {
    return logs.stream()
        .flatMap(log -> log.all(ProbeEvent.BuildStep.class).stream())
        .anyMatch(step -> step.name().equals("maven-surefire-plugin:test"));
  }

  private static boolean isLauncher(String word) {
    return LAUNCHERS.contains(word)
        || word.matches(".*junit-platform-console-standalone[^/:]*\\.jar");
  }

  private static boolean isHarmless(ProbeEvent.BuildStep step) {
    return COMPILES_OR_TESTS.matcher(step.name()).matches()
        || INDIFFERENT.matcher(step.name()).matches()
        || (GENERATING.matcher(step.phase()).matches()
            && !READS_SOURCES.matcher(step.name()).matches());
  }
}
