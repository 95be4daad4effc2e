package dev.edith.mutate.commands;

import dev.edith.process.Execution;
import dev.edith.process.Shell;
import dev.edith.runner.child.Message;
import dev.edith.text.Io;
import dev.edith.text.Lines;
import dev.edith.workspace.WorkingCopy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A project on disk, about which build tools can be asked. All paths are real and absolute.
 *
 * @param files the regular files that a working copy will have
 * @param scratch gives a copy of the project, always the same, as a tool may write when it is asked
 */
public record ProjectFolder(
    Path root,
    NavigableSet<Path> files,
    Map<String, String> environment,
    Supplier<WorkingCopy> scratch) {
  /** A tool may first have to download its plug-ins. */
  private static final Duration LIMIT = Duration.ofMinutes(10);

  /** Runs shell text in the scratch copy, and gives its output as if it had run in the project. */
  String ask(Path folder, String command) throws IOException {
    WorkingCopy copy = scratch.get();
    try (Execution run = copy.run(enter(folder) + command, Map.of(), "", LIMIT)) {
      String text = run.succeeded() ? run.out().text().toString() : run.transcript();
      text = text.replace(copy.root().toString(), root.toString());
      if (!run.succeeded()) {
        throw new IOException(text);
      }
      return text;
    }
  }

  /** What leads a command from the top to this folder. */
  public String enter(Path folder) {
    return folder.equals(root) ? "" : "cd " + Shell.path(relative(folder)) + " && ";
  }

  /** The path from the top; empty for the top itself. */
  public String relative(Path path) {
    return root.relativize(path).toString();
  }

  /** A folder and those above it, up to the top. */
  Stream<Path> upwards(Path folder) {
    return Stream.iterate(folder, each -> each != null && each.startsWith(root), Path::getParent);
  }

  Stream<Path> filesBelow(Path folder) {
    return files.tailSet(folder).stream()
        .takeWhile(file -> file.toString().startsWith(folder.toString()))
        .filter(file -> file.startsWith(folder));
  }

  boolean hasFilesBelow(Path folder) {
    return filesBelow(folder).findAny().isPresent();
  }

  /** The node_modules, which Git ignores, that commands in this folder may need. */
  public List<Path> nodeModulesFor(Path folder) {
    return upwards(folder)
        .flatMap(each -> Stream.concat(Stream.of(each), nodePackages(each).stream()))
        .map(each -> each.resolve("node_modules"))
        .filter(Files::isDirectory)
        .toList();
  }

  /** The folders of the packages of a Node workspace, or else this folder alone. */
  List<Path> nodePackages(Path top) {
    boolean workspace =
        has(top, "pnpm-workspace.yaml")
            || read(top.resolve("package.json")).contains("\"workspaces\"");
    Stream<Path> manifests = filesBelow(top).filter(file -> file.endsWith("package.json"));
    return workspace ? manifests.map(ProjectFolder::parent).toList() : List.of(top);
  }

  /** The first of these files, whose names spaces separate, that the folder has. */
  Optional<Path> find(Path folder, String names) {
    return Stream.of(names.split(" ")).map(folder::resolve).filter(files::contains).findFirst();
  }

  boolean has(Path folder, String names) {
    return find(folder, names).isPresent();
  }

  /** Empty for a file that does not exist. */
  static String read(Path file) {
    return Io.get(
        "read " + file,
        () -> Files.isRegularFile(file) ? Lines.of(Files.readAllBytes(file)).toNormalText() : "");
  }

  /** An array of paths in a tool's answer. */
  static Set<Path> paths(Message answer, String field) throws IOException {
    return answer.list(field, String.class).stream().map(Path::of).collect(Collectors.toSet());
  }

  static Path parent(Path path) {
    return Objects.requireNonNull(path.getParent());
  }
}
