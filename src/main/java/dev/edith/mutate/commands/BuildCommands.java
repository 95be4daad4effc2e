package dev.edith.mutate.commands;

import dev.edith.scenario.RunnerName;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How a module is built and tested.
 *
 * @param folder where the commands run
 * @param build empty if there is nothing to build
 * @param typeCheck empty if there is none besides the build
 * @param files what the commands need in the working copy, by the path from its top
 * @param setup what must have run once before them, at the top
 * @param warnings what may make a verdict untrue, and could not be mended
 */
public record BuildCommands(
    Path folder,
    String build,
    String test,
    String typeCheck,
    Map<String, String> files,
    List<String> setup,
    List<String> warnings) {
  /** The folder for {@link #files}. */
  static final String OWN_FILES = ".edith-build/";

  private static final List<Map.Entry<RunnerName, String>> RUNNERS =
      List.of(
          Map.entry(RunnerName.JUNIT, "(mvn|gradle)w?"),
          Map.entry(RunnerName.PYTEST, "pytest"),
          Map.entry(RunnerName.UNITTEST, "-m unittest|(manage\\.py|-m django) test"),
          Map.entry(RunnerName.MOCHA, "mocha"),
          Map.entry(RunnerName.VITEST, "vitest"),
          Map.entry(RunnerName.JEST, "jest"),
          Map.entry(RunnerName.SCHEMATA, "(go|cargo) test|ctest|make|\\./test"));

  public BuildCommands(Path folder, String build, String test) {
    this(folder, build, test, "", Map.of(), List.of(), List.of());
  }

  public BuildCommands withBuild(String command) {
    return new BuildCommands(folder, command, test, typeCheck, files, setup, warnings);
  }

  BuildCommands needing(Map<String, String> ownFiles, List<String> once) {
    return new BuildCommands(folder, build, test, typeCheck, ownFiles, once, warnings);
  }

  /** The warm runner for the test command, if that is one program and edith has one for it. */
  public Optional<RunnerName> runner() {
    String last = test.strip().replaceFirst("^cd \\S+ && ", "");
    boolean several = last.contains("&&") || last.contains(";") || last.contains("\n");
    return RUNNERS.stream()
        .filter(it -> !several && last.matches("(?s)(.*[\\s/])?(" + it.getValue() + ")('?\\s.*)?"))
        .map(Map.Entry::getKey)
        .findFirst();
  }
}
