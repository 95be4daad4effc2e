package dev.edith.mutate.commands;

import java.util.Set;
import java.util.stream.Stream;

/** The table of build tools. Where a folder has the files of several, the first that suits wins. */
enum BuildTool {
  MAVEN("pom.xml", "java kt scala"),
  GRADLE("build.gradle build.gradle.kts settings.gradle settings.gradle.kts", "java kt scala"),
  CARGO("Cargo.toml", "rs"),
  GO("go.mod", "go"),
  NPM("package.json", "js jsx mjs cjs ts tsx mts cts"),
  PYTHON("pyproject.toml setup.py setup.cfg pytest.ini tox.ini", "py"),
  CMAKE("CMakeLists.txt", "c h cc cpp cxx hh hpp hxx"),
  MAKE("GNUmakefile Makefile makefile", "");

  private final String fileNames;
  private final String extensions;

  BuildTool(String fileNames, String extensions) {
    this.fileNames = fileNames;
    this.extensions = extensions;
  }

  static Stream<String> fileNames() {
    return Stream.of(values()).flatMap(tool -> words(tool.fileNames));
  }

  static BuildTool of(String fileName) {
    return Stream.of(values())
        .filter(tool -> words(tool.fileNames).anyMatch(fileName::equals))
        .findFirst()
        .orElseThrow();
  }

  /** Whether this build file can be expected to test sources with these extensions. */
  boolean suits(BuildFile file, Set<String> sources) {
    boolean builds = words(extensions).anyMatch(sources::contains);
    return switch (this) {
      case MAKE -> true;
      case NPM -> builds && NodeBuild.hasTests(file);
      // The lists of subfolders cannot be built by themselves.
      case CMAKE -> builds && BuildFile.has(file.text(), "(?i)^\\s*cmake_minimum_required");
      default -> builds;
    };
  }

  BuildCommands propose(BuildFile file) {
    return switch (this) {
      case MAVEN -> JvmBuild.maven(file);
      case GRADLE -> JvmBuild.gradle(file);
      case CARGO -> NativeBuild.cargo(file);
      case GO -> NativeBuild.go(file);
      case NPM -> NodeBuild.propose(file);
      case PYTHON -> PythonBuild.propose(file);
      case CMAKE -> NativeBuild.cmake(file);
      case MAKE -> NativeBuild.make(file);
    };
  }

  private static Stream<String> words(String text) {
    return Stream.of(text.split(" "));
  }
}
