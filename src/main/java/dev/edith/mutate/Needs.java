package dev.edith.mutate;

import dev.edith.mutate.commands.BuildCommands;
import dev.edith.mutate.commands.NodeWorkspace;
import dev.edith.mutate.commands.ProjectFolder;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What some suites need besides a checkout, in the order in which to provide it. Paths start at the
 * top of the project.
 *
 * @param ignored what to copy from the user's tree
 * @param files what to write
 * @param setup commands that must pass once
 */
public record Needs(Set<Path> ignored, Map<String, String> files, Set<String> setup) {
  static Needs of(ProjectFolder folder, Collection<BuildCommands> suites) {
    Needs needs = new Needs(new TreeSet<>(), new TreeMap<>(), new LinkedHashSet<>());
    for (BuildCommands suite : suites) {
      NodeWorkspace.installedFor(folder, suite.folder())
          .forEach(path -> needs.ignored.add(folder.root().relativize(path)));
      needs.files.putAll(suite.files());
      needs.setup.addAll(suite.setup());
    }
    return needs;
  }
}
