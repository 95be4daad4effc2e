package dev.edith.workspace;

import dev.edith.process.Launcher;
import dev.edith.sandbox.Access;
import dev.edith.sandbox.Sandbox;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The sandbox of one working copy, and the variables that its runs get in addition. */
record Confinement(
    Launcher launcher, Access access, ScratchHome home, Map<String, String> variables) {
  /** How Maven's options and settings move its repository. */
  private static final Pattern MAVEN_REPOSITORY =
      Pattern.compile("-Dmaven\\.repo\\.local=(/\\S+)|<localRepository>\\s*(/[^<]*?)\\s*<");

  private static final Path MODULES = Path.of("node_modules");
  private static final Pattern MODULES_CACHE = Pattern.compile("\\.(cache|tmp|vite.*)");

  /**
   * Empty if the sandbox is off, or the system has none.
   *
   * @param folder holds the working copy, and gets the scratch home
   * @param users the user's work trees and Git directories
   * @param quiet whether the output is compared, so that Java must not announce its options
   */
  static Optional<Confinement> of(
      Sandbox sandbox,
      Path folder,
      List<Path> users,
      Map<String, String> environment,
      boolean quiet)
      throws IOException {
    if (!sandbox.enabled()) {
      return Optional.empty();
    }
    Path javaHome = Path.of(System.getProperty("user.home"));
    String named = environment.getOrDefault("HOME", "");
    Path realHome = named.startsWith("/") ? Path.of(named) : javaHome.toAbsolutePath();
    Path scratch = folder.resolve("home");
    Folders.remove(scratch);
    ScratchHome home = new ScratchHome(scratch, realHome, environment, sandbox.writable());
    Map<String, String> variables = new HashMap<>(home.variables());
    List<Path> caches = new ArrayList<>(home.caches());
    caches.addAll(movedCaches(environment, javaHome));
    // Java takes the home folder from the user database, and not from HOME.
    if (javaHome.equals(realHome)) {
      for (String name :
          quiet ? List.of("MAVEN_OPTS", "GRADLE_OPTS") : List.of("JAVA_TOOL_OPTIONS")) {
        prepend(variables, environment, name, "-Duser.home=" + quoted(scratch));
      }
    } else {
      Stream.of(".m2", ".gradle").map(javaHome::resolve).forEach(caches::add);
    }

    prepend(variables, environment, "MAVEN_OPTS", "-Dkotlin.compiler.daemon=false");
    // Go's build cache tells modules apart by their paths.
    if (!environment.containsKey("GOPATH") && Files.isDirectory(realHome.resolve("go/pkg"))) {
      variables.put("GOPATH", realHome.resolve("go").toString());
    }
    List<Path> guarded = Stream.concat(users.stream(), Stream.of(realHome)).toList();
    caches.removeIf(cache -> guarded.stream().anyMatch(path -> path.startsWith(cache)));
    List<Path> own =
        Stream.of(List.of(folder), caches, sandbox.writable()).flatMap(List::stream).toList();
    Access access = Access.of(own, guarded, environment);
    return sandbox
        .launcher(access, environment)
        .map(launcher -> new Confinement(launcher, access, home, variables));
  }

  /**
   * Vite and its kin write caches into node_modules, which the sandbox refuses where that is a link
   * out of the working copy. So such a link, at the top or among some paths from there, becomes a
   * folder with a link to each package.
   */
  static void unfoldLinkedModules(Path root, Collection<Path> paths) throws IOException {
    for (Path path : Stream.concat(Stream.of(MODULES), paths.stream()).toList()) {
      Path link = root.resolve(path);
      if (path.endsWith(MODULES)
          && Files.isSymbolicLink(link)
          && Files.isDirectory(link)
          && !link.toRealPath().startsWith(root)) {
        List<Path> entries = Folders.children(link.toRealPath());
        Files.delete(link);
        Files.createDirectory(link);
        for (Path entry : entries) {
          if (!MODULES_CACHE.matcher(String.valueOf(entry.getFileName())).matches()) {
            Files.createSymbolicLink(link.resolve(entry.getFileName()), entry);
          }
        }
      }
    }
  }

  static boolean isLinkedPackage(Path path) {
    return path.resolveSibling("").endsWith(MODULES) && Files.isSymbolicLink(path);
  }

  /** The caches that the user has put elsewhere. One must exist before it can be opened. */
  private static List<Path> movedCaches(Map<String, String> environment, Path javaHome) {
    List<String> names = new ArrayList<>();
    ToolCaches.VARIABLES.forEach(name -> names.add(environment.getOrDefault(name, "")));
    names.add(environment.getOrDefault("GOPATH", "").replaceFirst("(?<=.)(:.*|$)", "/pkg"));
    String settings = Folders.settings(javaHome.resolve(".m2/settings.xml"));
    String maven =
        environment.get("MAVEN_OPTS") + " " + environment.get("MAVEN_ARGS") + " " + settings;
    MAVEN_REPOSITORY
        .matcher(maven.replaceAll("(?s)<!--.*?-->", ""))
        .results()
        .forEach(found -> names.add(found.group(found.group(1) != null ? 1 : 2)));
    return names.stream()
        .map(File::new)
        .filter(cache -> cache.isAbsolute() && (cache.isDirectory() || cache.mkdirs()))
        .map(File::toPath)
        .toList();
  }

  /** A daemon has the rights and the mark of whoever started it, so a shell needs its own. */
  static void keepGradleDaemonsIn(Path folder, Map<String, String> variables) {
    String registry = "-Dorg.gradle.daemon.registry.base=" + quoted(folder);
    prepend(variables, variables, "GRADLE_OPTS", registry);
  }

  /** The user's own options come later, and win. */
  private static void prepend(
      Map<String, String> variables, Map<String, String> environment, String name, String option) {
    String rest = variables.getOrDefault(name, environment.getOrDefault(name, ""));
    variables.put(name, (option + " " + rest).strip());
  }

  private static String quoted(Path path) {
    return path.toString().contains(" ") ? "\"" + path + "\"" : path.toString();
  }
}
