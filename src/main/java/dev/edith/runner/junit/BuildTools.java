package dev.edith.runner.junit;

import dev.edith.runner.child.SimpleCommand;
import dev.edith.runner.junit.model.JvmLog.BuildStep;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells a command that only compiles and tests from one that a mutant can fail otherwise. */
final class BuildTools {
  private static final Pattern COMPILES_OR_TESTS =
      Pattern.compile(
          String.join(
              "|",
              "maven-(compiler|surefire|failsafe)-plugin:.*|kotlin-maven-plugin:(test-)?compile",
              "org\\.gradle\\.api\\.tasks\\.(compile\\.JavaCompile|testing\\.Test)",
              "org\\.jetbrains\\.kotlin\\.gradle\\..*\\.(KotlinCompile|CheckKotlinGradle\\w+)"));

  /** Steps on which an edit of a source has no bearing. */
  private static final Pattern INDIFFERENT =
      Pattern.compile(
          String.join(
              "|",
              "maven-(clean|resources|remote-resources|toolchains|enforcer|jar|source)-plugin:.*",
              "maven-dependency-plugin:properties|maven-site-plugin:attach-descriptor",
              "maven-artifact-plugin:(buildinfo|check-buildplan)",
              "(build-helper|buildnumber|flatten|git-commit-id)(-maven)?-plugin:.*",
              "jacoco-maven-plugin:(prepare-agent|report).*|apache-rat-plugin:check",
              "org\\.gradle\\..*\\.(ProcessResources|Delete|Jar|JacocoReport)"));

  /** Maven's phases for making sources and resources from other files, and for preparing tests. */
  private static final Pattern GENERATING =
      Pattern.compile("initialize|generate-.*|process-resources|process-test-.*");

  private static final Pattern READS_SOURCES =
      Pattern.compile("(?i).*:.*(check|format|apply|validate|lint|delombok).*");

  private static final Pattern LAUNCHER =
      Pattern.compile(
          "org\\.junit\\.(runner\\.JUnitCore|platform\\.console\\.ConsoleLauncher)"
              + "|.*junit-platform-console-standalone[^/:]*\\.jar");

  /**
   * What the shell text does besides compiling and testing, as in "also runs pmd:check".
   *
   * @param steps those that it ran
   * @param packagers the steps that were seen to add a manifest, a jar or the like, and no class
   */
  static Optional<String> otherWork(String text, List<BuildStep> steps, Set<String> packagers) {
    List<String> words = SimpleCommand.words(text).orElse(List.of(""));
    String program = SimpleCommand.program(words);
    if (program.matches("(mvn|gradle)w?") && !steps.isEmpty()) {
      return steps.stream()
          .filter(step -> !isHarmless(step) && !packagers.contains(step.name()))
          .findFirst()
          .map(step -> "also runs " + step.name());
    }
    boolean plain =
        program.equals("javac")
            || (program.equals("java") && words.stream().anyMatch(LAUNCHER.asMatchPredicate()));
    return plain ? Optional.empty() : Optional.of("is more than one call of a known build tool");
  }

  /** Whether the shell text passes although a test fails. */
  static boolean ignoresFailures(String text, List<BuildStep> steps) {
    List<String> words = SimpleCommand.words(text).orElse(List.of());
    return words.contains("-fn")
        || words.contains("--fail-never")
        || (!words.isEmpty() && steps.stream().anyMatch(BuildStep::ignoresFailures))
        || (has(steps, "maven-failsafe-plugin:integration-test")
            && !has(steps, "maven-failsafe-plugin:verify"));
  }

  static boolean has(List<BuildStep> steps, String pattern) {
    return steps.stream().anyMatch(step -> step.name().matches(pattern));
  }

  private static boolean isHarmless(BuildStep step) {
    return COMPILES_OR_TESTS.matcher(step.name()).matches()
        || INDIFFERENT.matcher(step.name()).matches()
        || (GENERATING.matcher(step.phase()).matches()
            && !READS_SOURCES.matcher(step.name()).matches());
  }
}
