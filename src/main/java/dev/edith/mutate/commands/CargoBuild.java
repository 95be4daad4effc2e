package dev.edith.mutate.commands;

import dev.edith.runner.child.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The members of a Cargo workspace. */
record CargoBuild(ProjectFolder project, Path top) {
  private static final Set<String> NOT_PRODUCTION =
      Set.of("test", "bench", "example", "custom-build");

  List<BuildModule> modules() throws IOException {
    List<Message> members =
        Message.parse(project.ask(top, "cargo metadata --no-deps --format-version 1"))
            .list("packages", Message.class);
    List<BuildModule> modules = new ArrayList<>();
    for (Message member : members) {
      Set<Path> dependencies = new HashSet<>();
      Set<Path> ofTests = new HashSet<>();
      for (Message used : member.list("dependencies", Message.class)) {
        (used.text("kind").equals("dev") ? ofTests : dependencies).add(Path.of(used.text("path")));
      }
      Path folder = ProjectFolder.parent(Path.of(member.text("manifest_path")));
      Set<Path> sources = new HashSet<>();
      for (Message target : member.list("targets", Message.class)) {
        if (!NOT_PRODUCTION.containsAll(target.list("kind", String.class))) {
          project
              .filesBelow(ProjectFolder.parent(Path.of(target.text("src_path"))))
              .filter(BuildTool.CARGO::suits)
              .forEach(sources::add);
        }
      }
      // A crate whose root file lies beside its manifest has its tests and examples below that.
      boolean flat = sources.stream().anyMatch(file -> ProjectFolder.parent(file).equals(folder));
      BuildCommands commands = commands("-p " + member.text("name"));
      modules.add(
          new BuildModule(folder, flat ? null : sources, dependencies, ofTests, true, commands));
    }
    return modules;
  }

  /** A denied lint would make a mutant unviable. Cargo ignores its settings under RUSTFLAGS. */
  BuildCommands commands(String selection) {
    String cargo =
        project.environment().containsKey("RUSTFLAGS")
            ? "RUSTFLAGS=\"$RUSTFLAGS --cap-lints=warn\" cargo test " + selection
            : "cargo test " + selection + " --config 'build.rustflags=[\"--cap-lints=warn\"]'";
    return new BuildCommands(top, cargo + " --no-run", cargo);
  }
}
