package dev.edith.mutate.commands;

import dev.edith.process.Environments;
import dev.edith.process.Shell;
import dev.edith.runner.child.Message;
import dev.edith.text.Io;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Python project, with the projects below it that are installed in its environment. */
record PythonBuild(ProjectFolder project, String python) {
  private static final Pattern LINTER =
      Pattern.compile("--(flake8|flakes|pylint|mypy|ruff|black|isort|pycodestyle|pydocstyle)\\b.*");
  private static final Pattern TEST_FILE = Pattern.compile("(test.*|.*_test|conftest)\\.py");

  static List<BuildModule> modules(ProjectFolder project, Path top) throws IOException {
    PythonBuild build = new PythonBuild(project, interpreter(project, top));
    Message model = build.ask(top);
    Message editable = model.object("editable");
    Set<Path> members = new TreeSet<>(editable.names().stream().map(Path::of).toList());
    members.removeIf(member -> member.equals(top) || !member.startsWith(top));
    Set<Path> path = ProjectFolder.paths(model, "path");
    List<BuildModule> modules = new ArrayList<>();
    for (Path member : members) {
      Set<Path> needs = ProjectFolder.paths(editable, member.toString());
      modules.add(build.module(member, needs, members, build.ask(member), path));
    }
    modules.add(build.module(top, members, members, model, path));
    return modules;
  }

  /** That of the project's own environment, unless the user has activated another. */
  private static String interpreter(ProjectFolder project, Path top) throws IOException {
    String active = project.environment().get("VIRTUAL_ENV");
    if (active != null && !Path.of(active).startsWith(project.root())) {
      return "python3";
    }
    Optional<Path> own =
        project
            .upwards(top)
            .flatMap(it -> Stream.of(".venv", "venv").map(name -> it.resolve(name + "/bin/python")))
            .filter(Files::isExecutable)
            .findFirst();
    if (own.isPresent()) {
      return Shell.path(own.get().toString());
    } else if (isManagedBy("poetry", project, top)) {
      // Poetry names an environment after the folder of its project, so a copy would get none.
      String folder = Shell.quote(top.toString());
      String environment = project.ask(top, "poetry -C " + folder + " env info --path").strip();
      return Shell.path(environment + "/bin/python");
    }
    return isManagedBy("uv", project, top) ? "uv run --frozen python" : "python3";
  }

  private static boolean isManagedBy(String tool, ProjectFolder project, Path top) {
    return project.has(top, tool + ".lock")
        && Environments.find(tool, project.environment()).isPresent();
  }

  private Message ask(Path folder) throws IOException {
    String script = Io.resource(PythonBuild.class, "edith_model.py");
    String answer = project.ask(folder, python + " -c " + Shell.quote(script)).strip();
    return Message.parse(answer.substring(answer.lastIndexOf('\n') + 1));
  }

  private BuildModule module(
      Path folder, Set<Path> needs, Set<Path> members, Message model, Set<Path> sysPath)
      throws IOException {
    List<Path> others = members.stream().filter(member -> !folder.startsWith(member)).toList();
    List<Path> tests =
        project
            .filesBelow(folder)
            .filter(file -> TEST_FILE.matcher(file.getFileName().toString()).matches())
            .filter(file -> others.stream().noneMatch(file::startsWith))
            .toList();
    // Without these, the tests would import the user's own files, an installed copy, or none.
    Set<Path> imported = new TreeSet<>(sysPath);
    imported.removeIf(it -> !it.startsWith(project.root()) || !project.hasFilesBelow(it));
    members.stream()
        .filter(member -> !imported.contains(member.resolve("src")))
        .forEach(imported::add);
    imported.remove(folder);
    if (Files.isDirectory(folder.resolve("src"))) {
      imported.add(folder.resolve("src"));
    }
    String path =
        imported.stream()
            .map(each -> "\"$PWD\"/" + Shell.path(folder.relativize(each).toString()))
            .collect(Collectors.joining(":"));
    String inherited = project.environment().containsKey("PYTHONPATH") ? ":\"$PYTHONPATH\"" : "";
    String variable = path.isEmpty() ? "" : "PYTHONPATH=" + path + inherited + " ";
    var commands =
        new BuildCommands(folder, "", variable + python + " " + arguments(folder, tests, model));
    boolean hasTests = !tests.isEmpty() || model.flag("configured");
    return new BuildModule(folder, null, needs, Set.of(), hasTests, commands);
  }

  private String arguments(Path folder, List<Path> tests, Message model) throws IOException {
    boolean forPytest =
        model.flag("configured") || tests.stream().anyMatch(it -> it.endsWith("conftest.py"));
    if (project.has(folder, "manage.py") && !(forPytest && model.flag("django"))) {
      return "manage.py test --noinput --failfast";
    }
    // A reusable Django app has no manage.py, and keeps settings among its tests.
    for (String name : List.of("tests.settings", "tests.test_settings", "test_settings")) {
      String settings = ProjectFolder.read(folder.resolve(name.replace('.', '/') + ".py"));
      if (!forPytest && settings.contains("INSTALLED_APPS")) {
        return "-m django test --settings=" + name + " --noinput --failfast";
      }
    }
    if (!forPytest && !model.flag("pytest")) {
      boolean loose =
          Files.isDirectory(folder.resolve("tests")) && !project.has(folder, "tests/__init__.py");
      return "-m unittest discover -f" + (loose ? " -s tests" : "");
    }
    List<String> added = model.list("addopts", String.class);
    List<String> kept = added.stream().filter(LINTER.asMatchPredicate().negate()).toList();
    String options = kept.stream().map(Shell::quote).collect(Collectors.joining(" "));
    return "-m pytest -x -q"
        + (added.stream().anyMatch(word -> word.startsWith("--cov")) ? " --no-cov" : "")
        + (kept.equals(added) ? "" : " -o " + Shell.quote("addopts=" + options));
  }
}
