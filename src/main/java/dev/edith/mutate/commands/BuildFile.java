package dev.edith.mutate.commands;

import dev.edith.text.Lines;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A file that says how a project is built, such as pom.xml. */
public record BuildFile(Path path, Path root, Map<String, String> environment) {
  /**
   * The one in the user's folder, or else the nearest above the sources, that suits their language.
   *
   * @param root the top of the project, above which none is sought
   * @param extensions those of the source files
   */
  public static BuildFile find(
      Path root, Path home, Path sources, Set<String> extensions, Map<String, String> environment) {
    List<BuildFile> found =
        Stream.concat(Stream.of(home), upwards(sources, root))
            .flatMap(folder -> BuildTool.fileNames().map(folder::resolve))
            .filter(Files::isRegularFile)
            .map(path -> new BuildFile(path, root, environment))
            .toList();
    return Stream.concat(
            found.stream().filter(file -> file.tool().suits(file, extensions)), found.stream())
        .findFirst()
        .orElseThrow(
            () ->
                Problem.usage(
                    "there is no --command, and no build file to propose one",
                    "Give the command that runs the tests, as in --command 'make test'. edith knows"
                        + " Maven, Gradle, Cargo, Go, npm, Python, CMake and make projects."));
  }

  public BuildCommands propose() {
    return tool().propose(this);
  }

  /** The folder of a lower build file of the same kind, if one holds all of these sources. */
  public Optional<Path> moduleOf(List<Path> sources, Set<String> extensions) {
    return upwards(sources.get(0), folder())
        .filter(each -> !each.equals(folder()))
        .map(each -> new BuildFile(each.resolve(path.getFileName()), root, environment))
        .filter(file -> Files.isRegularFile(file.path) && tool().suits(file, extensions))
        .map(BuildFile::folder)
        .filter(module -> sources.stream().allMatch(source -> source.startsWith(module)))
        .findFirst();
  }

  /** A folder and those above it, up to the top of the project. */
  static Stream<Path> upwards(Path folder, Path root) {
    return Stream.iterate(folder, each -> each != null && each.startsWith(root), Path::getParent);
  }

  /** Empty for a file that does not exist. */
  static String read(Path file) {
    try {
      return Files.isRegularFile(file) ? Lines.of(Files.readAllBytes(file)).toNormalText() : "";
    } catch (IOException e) {
      throw Problem.io("read " + file, e);
    }
  }

  static boolean has(String text, String pattern) {
    return Pattern.compile(pattern, Pattern.MULTILINE).matcher(text).find();
  }

  Path folder() {
    return Objects.requireNonNull(path.getParent());
  }

  String text() {
    return read(path);
  }

  /** The texts of those files beside it that exist, joined. */
  String textOf(String... names) {
    return Stream.of(names)
        .map(name -> read(folder().resolve(name)))
        .collect(Collectors.joining("\n"));
  }

  boolean hasSibling(String name) {
    return Files.exists(folder().resolve(name));
  }

  private BuildTool tool() {
    return BuildTool.of(path.getFileName().toString());
  }
}
