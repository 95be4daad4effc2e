package dev.edith.mutate.commands;

import dev.edith.process.ShellWords;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The commands for Maven and Gradle. */
final class JvmBuild {
  /**
   * Part of a plug-in's name, and the property that turns it off. These check format, licence
   * headers, style, policy or coverage, and would fail a run for a reason that is no test's.
   */
  private static final List<Map.Entry<String, String>> CHECKS =
      List.of(
          Map.entry("apache-rat", "rat.skip"),
          Map.entry("license-maven", "license.skip"),
          Map.entry("checkstyle", "checkstyle.skip"),
          Map.entry("spotless", "spotless.check.skip"),
          Map.entry("spotless", "spotless.apply.skip"),
          Map.entry("fmt-maven", "fmt.skip"),
          Map.entry("formatter-maven", "formatter.skip"),
          Map.entry("impsort", "impsort.skip"),
          Map.entry("spring-javaformat", "spring-javaformat.skip"),
          Map.entry("pmd", "pmd.skip"),
          Map.entry("spotbugs", "spotbugs.skip"),
          Map.entry("enforcer", "enforcer.skip"),
          Map.entry("jacoco", "jacoco.skip"));

  private JvmBuild() {}

  /** A module is built from the top of its reactor, where Maven can find its siblings. */
  static BuildCommands maven(BuildFile file) {
    Path top = file.folder();
    for (Path above : BuildFile.upwards(top, file.root()).toList()) {
      String module =
          "<module>\\s*(\\./)?" + Pattern.quote(above.relativize(top).toString()) + "/?\\s*<";
      top = BuildFile.has(BuildFile.read(above.resolve("pom.xml")), module) ? above : top;
    }
    String pom = file.text();
    // Another POM, perhaps from a repository, may bring any plug-in.
    boolean inherits = !top.equals(file.folder()) || BuildFile.has(pom, "<(parent|modules)>");
    StringBuilder options = new StringBuilder();
    if (!top.equals(file.folder())) {
      options
          .append(" -pl ")
          .append(ShellWords.path(top.relativize(file.folder()).toString()))
          .append(" -am");
    }
    for (Map.Entry<String, String> check : CHECKS) {
      if (inherits || pom.contains(check.getKey())) {
        options.append(" -D").append(check.getValue());
      }
    }
    String maven = Files.isExecutable(top.resolve("mvnw")) ? "./mvnw" : "mvn";
    return new BuildCommands(
        top, maven + " -q test-compile" + options, maven + " -q test" + options);
  }

  /** A daemon would outlive the time limit, and a cached task would not run the tests. */
  static BuildCommands gradle(BuildFile file) {
    Path top =
        BuildFile.upwards(file.folder(), file.root())
            .filter(
                folder ->
                    Files.exists(folder.resolve("settings.gradle"))
                        || Files.exists(folder.resolve("settings.gradle.kts")))
            .findFirst()
            .orElse(file.folder());
    String gradle = Files.isExecutable(top.resolve("gradlew")) ? "./gradlew" : "gradle";
    String options = " --no-daemon --no-build-cache";
    return new BuildCommands(
        top, gradle + " -q testClasses" + options, gradle + " -q cleanTest test" + options);
  }
}
