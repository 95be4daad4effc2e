package dev.edith.mutate.commands;

import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A part of a project that is built and tested by itself. Modules name each other by their folders.
 *
 * @param sources its production code, or null where the build does not say what that is
 * @param testDependencies what only its tests use, and so does not reach its own dependents
 * @param commands they build it with all that it needs, and run its tests and no others
 */
public record BuildModule(
    Path folder,
    @Nullable Set<Path> sources,
    Set<Path> dependencies,
    Set<Path> testDependencies,
    boolean hasTests,
    BuildCommands commands) {
  /** A project of one module, which may hold anything below its folder. */
  static BuildModule whole(BuildCommands commands, boolean hasTests) {
    return new BuildModule(commands.folder(), null, Set.of(), Set.of(), hasTests, commands);
  }

  boolean holds(Path file) {
    return file.startsWith(folder) || (sources != null && sources.contains(file));
  }
}
