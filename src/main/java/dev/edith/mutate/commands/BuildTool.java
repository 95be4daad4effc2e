package dev.edith.mutate.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The table of build tools. Where a folder has the files of several, the first that suits wins. */
enum BuildTool {
  MAVEN("pom.xml", "java kt scala"),
  GRADLE("build.gradle build.gradle.kts settings.gradle settings.gradle.kts", "java kt scala"),
  CARGO("Cargo.toml", "rs"),
  GO("go.work go.mod", "go"),
  NPM("package.json pnpm-workspace.yaml", "js jsx mjs cjs ts tsx mts cts"),
  PYTHON(
      "pyproject.toml setup.py setup.cfg pytest.ini .pytest.ini pytest.toml .pytest.toml tox.ini"
          + " manage.py requirements.txt",
      "py"),
  CMAKE("CMakeLists.txt", "c h cc cpp cxx c++ hh hpp hxx h++ ipp tcc"),
  MAKE("GNUmakefile makefile Makefile", "c h cc cpp cxx c++ hh hpp hxx h++ ipp tcc");

  final String fileNames;
  private final String extensions;

  BuildTool(String fileNames, String extensions) {
    this.fileNames = fileNames;
    this.extensions = extensions;
  }

  /** Whether it can be expected to test this source file. */
  boolean suits(Path file) {
    return Stream.of(extensions.split(" ")).anyMatch(end -> file.toString().endsWith("." + end));
  }

  /** The modules of the build that starts in {@code top}; none if no build starts there. */
  List<BuildModule> modules(ProjectFolder project, Path top, Predicate<Path> hasMutants)
      throws IOException {
    return switch (this) {
      case MAVEN -> MavenBuild.modules(project, top);
      case GRADLE -> new GradleBuild(project, top).modules();
      case CARGO -> new CargoBuild(project, top).modules();
      case GO -> new GoBuild(project, top).modules();
      case NPM -> new NodeWorkspace(project, top).modules(hasMutants);
      case PYTHON -> PythonBuild.modules(project, top);
      case CMAKE -> new CmakeBuild(project, top).modules();
      case MAKE -> new MakeBuild(project, top).modules();
    };
  }

  /** The commands for a build that cannot be asked. Their baseline will show what is wrong. */
  BuildCommands plain(ProjectFolder project, Path top) {
    return switch (this) {
      case MAVEN -> MavenBuild.plain(top);
      case GRADLE ->
          new GradleBuild(project, top).commands(List.of("testClasses"), List.of("test"));
      case CARGO -> new CargoBuild(project, top).commands("--workspace");
      case GO -> new GoBuild(project, top).commands(List.of("./..."), "./...");
      case NPM -> new BuildCommands(top, "", "npm test");
      case PYTHON -> new BuildCommands(top, "", "python3 -m pytest -x -q");
      case CMAKE -> new CmakeBuild(project, top).commands("");
      case MAKE -> new BuildCommands(top, "", "make test");
    };
  }
}
