package dev.edith.scenario;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings in force where a command runs.
 *
 * @param typeCheck a command that a TypeScript survivor must pass to be viable
 * @param runner null where mutants are judged by the command alone
 * @param timeout null where the scenario sets none
 * @param module the name of the part of the project that the commands test, or empty
 * @param writable what confined runs may change besides their own
 */
public record Setup(
    String command,
    @Nullable String build,
    @Nullable String typeCheck,
    @Nullable RunnerName runner,
    Map<String, String> variables,
    String stdin,
    @Nullable Duration timeout,
    Path input,
    String module,
    List<Path> writable) {
  /** For a command that no scenario has given any settings. */
  public static Setup plain(String command, @Nullable Duration timeout, Path input) {
    return new Setup(command, null, null, null, Map.of(), "", timeout, input, "", List.of());
  }

  /** What the placeholders stand for, in the working copy at {@code root}. */
  public Map<String, String> folders(Path root) {
    return Map.of("<TEST_FOLDER>", root.toString(), "<INPUT_FOLDER>", input.toString());
  }

  public Setup with(String line, Map<String, String> env) {
    return new Setup(line, build, typeCheck, runner, env, stdin, timeout, input, module, writable);
  }

  /** The same settings for a command that stands alone. */
  public Setup only(String line) {
    return new Setup(line, null, null, null, variables, "", timeout, input, module, writable);
  }

  public Setup withRunner(@Nullable RunnerName other) {
    return new Setup(
        command, build, typeCheck, other, variables, stdin, timeout, input, module, writable);
  }
}
