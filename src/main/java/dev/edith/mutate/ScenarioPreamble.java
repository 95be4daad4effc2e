package dev.edith.mutate;

import dev.edith.edit.Quoting;
import dev.edith.process.ShellWords;
import dev.edith.scenario.HeredocWriter;
import dev.edith.text.PythonStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The sections before the mutants: what fills the working copy, and the commands. */
final class ScenarioPreamble {
  private ScenarioPreamble() {}

  static String write(Project project, List<SourceFile> files, BuildCommands recipe) {
    StringBuilder out = new StringBuilder();
    out.append(
        "# Written by edith mutate. Prune and rename these mutants as you see fit, and mark\n");
    out.append("# one that no test could notice as \"mutant (survives):\".\n\n");
    if (!project.here().startsWith(project.root())) {
      out.append("input (").append(Quoting.word(project.root().toString())).append("):\n");
    }
    if (project.repo() == null) {
      out.append("copy: .\n");
    } else {
      out.append("checkout:\n");
      files.stream()
          .filter(SourceFile::ignored)
          .forEach(file -> out.append(copy(project, file.path().under(project.root()))));
      Path modules = recipe.folder().resolve("node_modules");
      out.append(Files.isDirectory(modules) ? copy(project, modules) : "");
    }
    String folder = project.relative(recipe.folder());
    String enter = folder.isEmpty() ? "" : "cd " + ShellWords.path(folder) + " && ";
    if (!recipe.build().isBlank()) {
      out.append(HeredocWriter.command("build", enter + recipe.build().strip()));
    }
    return out.append(HeredocWriter.command("command", enter + recipe.test().strip())).toString();
  }

  private static String copy(Project project, Path file) {
    String source = project.home().relativize(file).toString();
    String target = project.relative(file);
    String name = source.contains("->") ? PythonStrings.quote(source) : Quoting.word(source);
    return "copy: " + name + (source.equals(target) ? "" : " -> " + Quoting.value(target)) + "\n";
  }
}
