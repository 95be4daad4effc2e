package dev.edith.mutate.commands;

import dev.edith.scenario.RunnerName;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * How a project is built and tested.
 *
 * @param folder where the commands run
 * @param build empty if there is nothing to build
 * @param warnings what may make a verdict untrue, and could not be mended
 */
public record BuildCommands(Path folder, String build, String test, List<String> warnings) {
  private static final Map<RunnerName, Pattern> RUNNERS =
      new EnumMap<>(
          Map.of(
              RunnerName.JUNIT, Pattern.compile("(^|[\\s/])(mvn|gradle)w?\\s"),
              RunnerName.PYTEST, Pattern.compile("(^|[\\s/])pytest(\\s|$)"),
              RunnerName.VITEST, Pattern.compile("(^|[\\s/])vitest(\\s|$)"),
              RunnerName.JEST, Pattern.compile("(^|[\\s/])jest(\\s|$)")));

  public BuildCommands(Path folder, String build, String test) {
    this(folder, build, test, List.of());
  }

  public BuildCommands withBuild(String command) {
    return new BuildCommands(folder, command, test, warnings);
  }

  /** The warm runner for the test command, if that is one program and edith has one for it. */
  public Optional<RunnerName> runner() {
    String last = test.strip().replaceFirst("^cd \\S+ && ", "");
    if (last.contains("&&") || last.contains(";") || last.contains("\n")) {
      return Optional.empty();
    }
    return RUNNERS.entrySet().stream()
        .filter(runner -> runner.getValue().matcher(last).find())
        .map(Map.Entry::getKey)
        .findFirst();
  }
}
