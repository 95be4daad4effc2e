package dev.edith.workspace;

import dev.edith.process.Environments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The variables that keep commands to their working copy. What the user's environment says would
 * have them read the user's sources, or write into a build folder that the user's own builds share.
 *
 * @param outputs a folder of this working copy's own, outside {@code root}
 */
record Redirects(Map<String, String> environment, UserTree userTree, Path root, Path outputs) {
  private static final List<String> SEARCH_PATHS =
      ToolCaches.words(
          """
          PATH PYTHONPATH MYPYPATH NODE_PATH CLASSPATH PERL5LIB RUBYLIB R_LIBS JULIA_LOAD_PATH
          ERL_LIBS CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH LD_LIBRARY_PATH
          DYLD_LIBRARY_PATH PKG_CONFIG_PATH CMAKE_PREFIX_PATH
          """);

  /** Each names a file that marks the top of a project. */
  private static final List<String> PROJECT_FILES =
      ToolCaches.words(
          """
          BUNDLE_GEMFILE GOWORK JULIA_PROJECT PIPENV_PIPFILE UV_PROJECT MIX_EXS COMPOSER
          """);

  private static final List<String> OUTPUT_FOLDERS =
      ToolCaches.words(
          """
          CARGO_TARGET_DIR CARGO_BUILD_TARGET_DIR CARGO_BUILD_BUILD_DIR DUNE_BUILD_DIR
          MIX_BUILD_PATH MIX_BUILD_ROOT MAKEOBJDIR MAKEOBJDIRPREFIX KBUILD_OUTPUT
          SWIFTPM_BUILD_DIR CABAL_BUILDDIR TOX_WORK_DIR UV_PROJECT_ENVIRONMENT
          """);

  /** A setting of Cargo's configuration, and the folder that it names. */
  private static final Pattern CARGO_FOLDER =
      Pattern.compile("(?m)^[^#\\n]*\\b(target|build)-dir\"?\\s*=\\s*[\"'](.*?)[\"']");

  /** An entry of the table that setuptools writes where it does not add a whole folder. */
  private static final Pattern MAPPED = Pattern.compile("'(\\w+)': '(/[^']*)/\\1'");

  /** Only those that differ from the environment. */
  Map<String, String> variables() throws IOException {
    Map<String, String> changed = new HashMap<>();
    for (String name : SEARCH_PATHS) {
      List<String> entries = new ArrayList<>();
      String value = environment.getOrDefault(name, "");
      for (String entry : value.isEmpty() ? new String[0] : value.split(":", -1)) {
        Optional<Path> own = inCopy(entry);
        own.ifPresent(path -> entries.add(path.toString()));
        // What is not in the copy may be built there later, or be a tool that was left out.
        if (own.filter(Files::exists).isEmpty()) {
          entries.add(entry);
        }
      }
      if (name.equals("PYTHONPATH") && !userTree.roots().isEmpty()) {
        editableInstalls().stream()
            .flatMap(folder -> inCopy(folder).stream())
            .map(Path::toString)
            .distinct()
            .forEach(entries::add);
      }
      if (!String.join(":", entries).equals(value)) {
        changed.put(name, String.join(":", entries));
      }
    }
    for (String name : PROJECT_FILES) {
      inCopy(environment.getOrDefault(name, ""))
          .filter(Files::exists)
          .ifPresent(path -> changed.put(name, path.toString()));
    }
    Set<String> shared = sharedByCargo();
    OUTPUT_FOLDERS.stream()
        .filter(name -> leadsOut(environment.getOrDefault(name, "")))
        .forEach(shared::add);
    for (String name : shared) {
      changed.put(name, Files.createDirectories(outputs.resolve(name)).toString());
    }
    return changed;
  }

  /**
   * The folders that {@code pip install -e} has put on the import path. It searches every Python
   * that a command is likely to use, and starts none.
   */
  private List<String> editableInstalls() throws IOException {
    Set<Path> prefixes = new LinkedHashSet<>();
    for (Path project : userTree.roots()) {
      prefixes.addAll(List.of(project.resolve(".venv"), project.resolve("venv")));
    }
    Stream.of("VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONUSERBASE")
        .filter(environment::containsKey)
        .forEach(name -> prefixes.add(Path.of(environment.getOrDefault(name, ""))));
    Stream.of("python3", "python", "pytest")
        .flatMap(program -> Environments.find(program, environment).stream())
        .forEach(program -> prefixes.add(program.resolveSibling("..").normalize()));
    prefixes.add(Path.of(environment.getOrDefault("HOME", "/"), ".local"));
    prefixes.add(Path.of("/usr/local"));
    List<String> folders = new ArrayList<>();
    for (Path prefix : prefixes) {
      // pyenv's programs are shims, beside the folder of its versions.
      String versions = Files.isDirectory(prefix.resolve("shims")) ? "versions/*/" : "";
      String pattern = versions + "lib/python*/*-packages/{*.pth,__editable__*.py}";
      for (Path file : Glob.expand(prefix, pattern)) {
        String text = Folders.settings(prefix.resolve(file));
        text.lines().filter(line -> line.startsWith("/")).map(String::strip).forEach(folders::add);
        MAPPED.matcher(text).results().forEach(entry -> folders.add(entry.group(2)));
      }
    }
    return folders;
  }

  /** The variables that override what Cargo's configuration files put outside the working copy. */
  private Set<String> sharedByCargo() {
    List<Path> homes = new ArrayList<>();
    homes.add(Path.of(environment.getOrDefault("CARGO_HOME", environment.get("HOME") + "/.cargo")));
    for (Path folder = root; folder != null; folder = folder.getParent()) {
      homes.add(folder.resolve(".cargo"));
    }
    Set<String> names = new HashSet<>();
    for (Path home : homes) {
      for (Path file : List.of(home.resolve("config.toml"), home.resolve("config"))) {
        Matcher setting = CARGO_FOLDER.matcher(Folders.settings(file));
        while (setting.find()) {
          if (!file.startsWith(root) || leadsOut(setting.group(2))) {
            names.add("CARGO_BUILD_" + setting.group(1).toUpperCase(Locale.ROOT) + "_DIR");
          }
        }
      }
    }
    return names;
  }

  private Optional<Path> inCopy(String path) {
    try {
      // A run folder may lie inside the user's tree.
      return path.startsWith("/") && !Path.of(path).startsWith(root)
          ? userTree.locate(Path.of(path)).map(root::resolve)
          : Optional.empty();
    } catch (InvalidPathException e) {
      // No file of the working copy has a name that this locale cannot spell.
      return Optional.empty();
    }
  }

  private static boolean leadsOut(String folder) {
    return folder.startsWith("/") || folder.startsWith("..");
  }
}
