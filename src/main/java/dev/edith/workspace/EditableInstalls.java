package dev.edith.workspace;

import dev.edith.process.Environments;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the folders that {@code pip install -e} has put on Python's import path. */
final class EditableInstalls {
  /** An entry of the table that setuptools writes where it does not add a whole folder. */
  private static final Pattern MAPPED = Pattern.compile("'(\\w+)': '(/[^']*)/\\1'");

  private EditableInstalls() {}

  /** It searches every Python that a command is likely to use, and starts none. */
  static List<String> folders(Map<String, String> environment, List<Path> projects)
      throws IOException {
    Set<Path> prefixes = new LinkedHashSet<>();
    for (Path project : projects) {
      prefixes.addAll(List.of(project.resolve(".venv"), project.resolve("venv")));
    }
    Stream.of("VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONUSERBASE")
        .map(environment::get)
        .filter(Objects::nonNull)
        .map(Path::of)
        .forEach(prefixes::add);
    Stream.of("python3", "python", "pytest")
        .flatMap(program -> Environments.find(program, environment).stream())
        .forEach(program -> prefixes.add(program.resolveSibling("..").normalize()));
    prefixes.addAll(
        List.of(Path.of(environment.getOrDefault("HOME", "/"), ".local"), Path.of("/usr/local")));
    List<String> folders = new ArrayList<>();
    for (Path prefix : prefixes) {
      // pyenv's programs are shims, beside the folder of its versions.
      for (Path file :
          Glob.expand(
              prefix,
              (Files.isDirectory(prefix.resolve("shims")) ? "versions/*/" : "")
                  + "lib/python*/*-packages/{*.pth,__editable__*.py}")) {
        if (Files.isRegularFile(prefix.resolve(file)) && Files.isReadable(prefix.resolve(file))) {
          String text = Utf8.decode(Files.readAllBytes(prefix.resolve(file)));
          text.lines()
              .filter(line -> line.startsWith("/"))
              .map(String::strip)
              .forEach(folders::add);
          MAPPED.matcher(text).results().forEach(entry -> folders.add(entry.group(2)));
        }
      }
    }
    return folders;
  }
}
