package dev.edith.mutate.commands;

import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The commands for Cargo, Go, CMake and make. */
final class NativeBuild {
  private static final String CMAKE_FOLDER = "cmake-build-edith";
  private static final Pattern TEST_OPTION =
      Pattern.compile(
          "(?im)^\\s*(?:cmake_dependent_)?option\\s*\\(\\s*((?:\\w+_)?TEST(?:S|ING)?)\\s");
  private static final Pattern RULE = Pattern.compile("(?m)^\\w[\\w./ -]*+:(?!=).*");

  private NativeBuild() {}

  static BuildCommands cargo(BuildFile file) {
    // Otherwise Cargo tests only the root package, or the default members.
    String all = BuildFile.has(file.text(), "^\\s*\\[workspace[.\\]]") ? " --workspace" : "";
    return new BuildCommands(file.folder(), "cargo test --no-run" + all, "cargo test" + all);
  }

  /**
   * Without -o, a lone main package is written to a file that has its folder's name. Without the
   * other options, go vet would kill mutants, and Go's cache would answer for the tests.
   */
  static BuildCommands go(BuildFile file) {
    return new BuildCommands(
        file.folder(), "go build -o /dev/null ./...", "go test ./... -vet=off -count=1 -failfast");
  }

  static BuildCommands cmake(BuildFile file) {
    // Many projects build their tests only under an option. Longer names are of special tests.
    String option =
        TEST_OPTION
            .matcher(file.text())
            .results()
            .map(match -> match.group(1))
            .filter(name -> !BuildFile.has(name, "(?i)DISABLE|SKIP|(^|_)NO_"))
            .min(Comparator.comparingInt(String::length))
            .map(name -> " -D" + name + "=ON")
            .orElse("");
    return new BuildCommands(
        file.folder(),
        "cmake -S . -B " + CMAKE_FOLDER + option + " && cmake --build " + CMAKE_FOLDER,
        "ctest --test-dir "
            + CMAKE_FOLDER
            + " --no-tests=error --stop-on-failure --output-on-failure");
  }

  static BuildCommands make(BuildFile file) {
    String text = file.text();
    String target =
        BuildFile.has(text, "^check\\s*:") && !BuildFile.has(text, "^test\\s*:") ? "check" : "test";
    List<String> rules = RULE.matcher(text).results().map(MatchResult::group).toList();
    // A bare make may run the tests, and then every killed mutant would seem unviable.
    boolean tests =
        !rules.isEmpty() && BuildFile.has(rules.get(0), "(^|[\\s:])(test|check)([\\s:]|$)");
    List<String> warnings =
        rules.stream()
            .filter(rule -> BuildFile.has(rule, "^" + target + "\\s*:"))
            .flatMap(rule -> Linters.in(rule).stream())
            .map(linter -> Linters.warning("make " + target, linter))
            .toList();
    return new BuildCommands(file.folder(), tests ? "" : "make", "make " + target, warnings);
  }
}
