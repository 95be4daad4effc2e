package dev.edith.mutate;

import dev.edith.edit.Quoting;
import dev.edith.mutate.commands.BuildCommands;
import dev.edith.mutate.commands.NodeModules;
import dev.edith.process.ShellWords;
import dev.edith.scenario.HeredocWriter;
import dev.edith.scenario.RunnerName;
import dev.edith.text.PythonStrings;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sections before the mutants: what fills the working copy, and the commands. */
final class ScenarioPreamble {
  private ScenarioPreamble() {}

  /** {@code ignored} are the files to mutate that a checkout would leave out. */
  static String write(
      SourceProject project,
      List<Path> ignored,
      BuildCommands commands,
      @Nullable RunnerName runner) {
    StringBuilder out = new StringBuilder();
    if (!project.here().startsWith(project.root())) {
      out.append("input (").append(Quoting.word(project.root().toString())).append("):\n");
    }
    if (project.repo() == null) {
      out.append("copy: .\n");
    } else {
      out.append("checkout:\n");
      ignored.forEach(file -> out.append(copy(project, file)));
      NodeModules.of(commands.folder(), project.root())
          .forEach(modules -> out.append(copy(project, modules)));
    }
    String folder = project.relative(commands.folder());
    String enter = folder.isEmpty() ? "" : "cd " + ShellWords.path(folder) + " && ";
    if (!commands.build().isBlank()) {
      out.append(HeredocWriter.command("build", enter + commands.build().strip()));
    }
    out.append(HeredocWriter.command("command", enter + commands.test().strip()));
    return out.append(runner == null ? "" : "runner: " + runner + "\n").toString();
  }

  private static String copy(SourceProject project, Path file) {
    String source = project.home().relativize(file).toString();
    String target = project.relative(file);
    String name = source.contains("->") ? PythonStrings.quote(source) : Quoting.word(source);
    return "copy: " + name + (source.equals(target) ? "" : " -> " + Quoting.value(target)) + "\n";
  }
}
