package dev.edith.mutate.commands;

import dev.edith.process.Shell;
import dev.edith.runner.child.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The packages of a Go module, or of all the modules of a go.work. */
final class GoBuild {
  private GoBuild() {}

  static List<BuildModule> modules(ProjectFolder project, Path top) throws IOException {
    String answer =
        project.ask(
            top,
            "all=$(go list -m -f '{{.Dir}}/...') && echo \"$all\" | tr '\\n' '\\0' | xargs -0 go list -e -json");
    List<Message> packages = new ArrayList<>();
    Map<String, Path> folders = new HashMap<>();
    for (String json : answer.isBlank() ? new String[0] : answer.strip().split("(?<=\n})\n", -1)) {
      Message each = Message.parse(json);
      packages.add(each);
      folders.put(each.text("ImportPath"), Path.of(each.text("Dir")));
    }
    Set<Path> onlyForTests = new TreeSet<>();
    Set<Path> imported = new TreeSet<>();
    for (Message each : packages) {
      imported.addAll(paths(each, folders::get, "Imports"));
      Path own = Path.of(each.text("Dir"));
      paths(each, folders::get, "TestImports", "XTestImports").stream()
          .filter(
              used ->
                  !used.equals(own) && ("/" + top.relativize(used) + "/").contains("/internal/"))
          .forEach(onlyForTests::add);
    }
    // Nobody outside can import an internal package, so one that only tests import is test code.
    onlyForTests.removeAll(imported);
    List<BuildModule> modules = new ArrayList<>();
    for (Message each : packages) {
      Path folder = Path.of(each.text("Dir"));
      Set<Path> sources = paths(each, folder::resolve, "GoFiles", "CgoFiles");
      Set<Path> ofTests = paths(each, folders::get, "TestImports", "XTestImports");
      Set<Path> built = new TreeSet<>(ofTests);
      if (!sources.isEmpty()) {
        built.add(folder);
      }
      modules.add(
          new BuildModule(
              folder,
              onlyForTests.contains(folder) ? Set.of() : sources,
              paths(each, folders::get, "Imports"),
              ofTests,
              !paths(each, folder::resolve, "TestGoFiles", "XTestGoFiles").isEmpty(),
              commands(top, built.stream().map(it -> word(top, it)).toList(), word(top, folder))));
    }
    return modules;
  }

  /**
   * Without -o, a lone main package is written to a file that has its folder's name. Without the
   * other options, go vet would kill mutants, and Go's cache would answer for the tests.
   */
  static BuildCommands commands(Path top, List<String> built, String tested) {
    return new BuildCommands(
        top,
        built.isEmpty() ? "" : "go build -o /dev/null " + String.join(" ", built),
        "go test " + tested + " -vet=off -count=1 -failfast");
  }

  private static String word(Path top, Path folder) {
    return folder.equals(top) ? "." : Shell.path("./" + top.relativize(folder));
  }

  private static Set<Path> paths(
      Message model, Function<String, @Nullable Path> path, String... fields) throws IOException {
    List<String> names = new ArrayList<>();
    for (String field : fields) {
      names.addAll(model.list(field, String.class));
    }
    return names.stream().map(path).filter(Objects::nonNull).collect(Collectors.toSet());
  }
}
