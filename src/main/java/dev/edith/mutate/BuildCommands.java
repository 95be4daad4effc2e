package dev.edith.mutate;

import dev.edith.process.Environments;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * How a project is built and tested.
 *
 * @param folder where the commands run
 * @param build empty if there is nothing to build
 * @param origin the build file that they were proposed from; empty if the user gave them
 */
record BuildCommands(Path folder, String build, String test, String origin) {
  private static final List<String> BUILD_FILES =
      List.of(
          "pom.xml",
          "Cargo.toml",
          "go.mod",
          "package.json",
          "pyproject.toml",
          "GNUmakefile",
          "Makefile",
          "makefile");

  /** From the build file in the current folder, or else the nearest one above the sources. */
  static BuildCommands proposed(Project project, Map<String, String> environment) {
    List<Path> folders = new ArrayList<>(List.of(project.home()));
    Path above = project.named().get(0);
    for (; above != null && above.startsWith(project.root()); above = above.getParent()) {
      folders.add(above);
    }
    for (Path folder : folders) {
      Optional<String> name =
          BUILD_FILES.stream()
              .filter(each -> Files.isRegularFile(folder.resolve(each)))
              .findFirst();
      if (name.isPresent()) {
        return from(folder, name.get(), environment);
      }
    }
    throw new Problem(Problem.Kind.USAGE, "there is no --command, and no build file to propose one")
        .hint(
            "Give the command that runs the tests, as in --command 'make test'. edith knows pom.xml,"
                + " Cargo.toml, go.mod, package.json, pyproject.toml and Makefile.");
  }

  BuildCommands withBuild(String command) {
    return new BuildCommands(folder, command, test, origin);
  }

  private static BuildCommands from(Path folder, String name, Map<String, String> environment) {
    String text = read(folder.resolve(name));
    String maven = Files.isExecutable(folder.resolve("mvnw")) ? "./mvnw" : "mvn";
    return switch (name) {
      case "pom.xml" ->
          new BuildCommands(folder, maven + " -q test-compile", maven + " -q test", name);
      case "Cargo.toml" -> new BuildCommands(folder, "cargo test --no-run", "cargo test", name);
      // Otherwise go vet would kill mutants that no test notices.
      case "go.mod" -> new BuildCommands(folder, "go build ./...", "go test ./... -vet=off", name);
      case "package.json" ->
          new BuildCommands(
              folder, has(text, "\"build\"\\s*:\\s*\"") ? "npm run build" : "", "npm test", name);
      case "pyproject.toml" ->
          new BuildCommands(folder, "", python(folder, text, environment), name);
      default -> {
        boolean check = has(text, "^check\\s*:") && !has(text, "^test\\s*:");
        // A bare make may run the tests, and then every killed mutant would seem unviable.
        String build = firstTargetTests(text) ? "" : "make";
        yield new BuildCommands(folder, build, check ? "make check" : "make test", name);
      }
    };
  }

  private static boolean firstTargetTests(String makefile) {
    return Pattern.compile("(?m)^\\w[\\w./ -]*+:(?!=).*")
        .matcher(makefile)
        .results()
        .limit(1)
        .anyMatch(rule -> has(rule.group(), "(^|[\\s:])(test|check)([\\s:]|$)"));
  }

  private static String python(Path folder, String settings, Map<String, String> environment) {
    // Without this, the tests would import an installed copy, or none.
    String path = Files.isDirectory(folder.resolve("src")) ? "PYTHONPATH=src " : "";
    if (settings.contains("pytest")
        || Files.exists(folder.resolve("conftest.py"))
        || Environments.find("pytest", environment).isPresent()) {
      return path + "python3 -m pytest -x -q";
    }
    boolean loose =
        Files.isDirectory(folder.resolve("tests"))
            && !Files.exists(folder.resolve("tests/__init__.py"));
    return path + "python3 -m unittest discover -f" + (loose ? " -s tests" : "");
  }

  private static boolean has(String text, String pattern) {
    return Pattern.compile(pattern, Pattern.MULTILINE).matcher(text).find();
  }

  private static String read(Path file) {
    try {
      return Utf8.decode(Files.readAllBytes(file));
    } catch (IOException e) {
      throw Problem.io("read " + file, e);
    }
  }
}
