package dev.edith.mutate.commands;

import dev.edith.process.Shell;
import dev.edith.runner.child.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The packages of a Go module, or of all the modules of a go.work. */
record GoBuild(ProjectFolder project, Path top) {
  private static final String LIST =
      "all=$(go list -m -f '{{.Dir}}/...') && echo \"$all\" | tr '\\n' '\\0' | xargs -0 go list -e -json";

  List<BuildModule> modules() throws IOException {
    // It prints one object after another.
    String objects = project.ask(top, LIST).replace("\n}\n{", "},{");
    List<Message> packages =
        Message.parse("{\"all\": [" + objects + "]}").list("all", Message.class);
    Map<String, Path> folders = new HashMap<>();
    for (Message each : packages) {
      folders.put(each.text("ImportPath"), Path.of(each.text("Dir")));
    }
    Set<Path> imported = new HashSet<>();
    Set<Path> importedByTests = new HashSet<>();
    for (Message each : packages) {
      imported.addAll(paths(each, folders::get, "Imports"));
      Set<Path> ofTests = paths(each, folders::get, "TestImports", "XTestImports");
      ofTests.remove(Path.of(each.text("Dir")));
      importedByTests.addAll(ofTests);
    }
    List<BuildModule> modules = new ArrayList<>();
    for (Message each : packages) {
      Path folder = Path.of(each.text("Dir"));
      Set<Path> sources = paths(each, folder::resolve, "GoFiles", "CgoFiles");
      Set<Path> ofTests = paths(each, folders::get, "TestImports", "XTestImports");
      Set<Path> built = new TreeSet<>(ofTests);
      if (!sources.isEmpty()) {
        built.add(folder);
      }
      // Nobody outside can import an internal package, so one that only tests import is test code.
      boolean internal = ("/" + top.relativize(folder) + "/").contains("/internal/");
      boolean forTests = internal && importedByTests.contains(folder) && !imported.contains(folder);
      modules.add(
          new BuildModule(
              folder,
              forTests ? Set.of() : sources,
              paths(each, folders::get, "Imports"),
              ofTests,
              !paths(each, folder::resolve, "TestGoFiles", "XTestGoFiles").isEmpty(),
              commands(built.stream().map(this::word).toList(), word(folder))));
    }
    return modules;
  }

  /**
   * Without -o, a lone main package is written to a file that has its folder's name. Without the
   * other options, go vet would kill mutants, and Go's cache would answer for the tests.
   */
  BuildCommands commands(List<String> built, String tested) {
    return new BuildCommands(
        top,
        built.isEmpty() ? "" : "go build -o /dev/null " + String.join(" ", built),
        "go test " + tested + " -vet=off -count=1 -failfast");
  }

  private String word(Path folder) {
    return folder.equals(top) ? "." : Shell.path("./" + top.relativize(folder));
  }

  private static Set<Path> paths(
      Message model, Function<String, @Nullable Path> path, String... fields) throws IOException {
    Set<Path> paths = new HashSet<>();
    for (String field : fields) {
      model.list(field, String.class).stream()
          .map(path)
          .filter(Objects::nonNull)
          .forEach(paths::add);
    }
    return paths;
  }
}
