package dev.edith.mutate.commands;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.edith.process.Shell;
import dev.edith.runner.child.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Node package, or the packages of an npm, pnpm or yarn workspace. */
final class NodeWorkspace {
  private static final String MANIFEST = "package.json";
  private static final String NO_PACKAGE = ".*/(node_modules|(__)?(fixtures?|tests?)(__)?)/.*";

  private static final String BUILD_SCRIPT = BuildCommands.OWN_FILES + "build-if-changed.sh";
  private static final String BUILD_IF_CHANGED =
      """
      # Builds the first of these packages, unless none of them has changed since it last did.
      built=$1/.edith-built
      [ -z "$(find "$@" -name node_modules -prune -o ! -type d -newer "$built" -print 2>&1)" ] && exit
      rm -f "$built" && npm --prefix "$1" run build && touch "$built"
      """;

  private final ProjectFolder project;
  private final Path top;
  private final Map<Path, Message> manifests = new TreeMap<>();
  private final Map<Path, Set<Path>> uses = new HashMap<>();

  NodeWorkspace(ProjectFolder project, Path top) throws IOException {
    this.project = project;
    this.top = top;
    Map<String, Path> byName = new HashMap<>();
    for (Path folder : project.nodePackages(top)) {
      try {
        if (!("/" + top.relativize(folder) + "/").matches(NO_PACKAGE)) {
          Message manifest = Message.parse(ProjectFolder.read(folder.resolve(MANIFEST)));
          manifests.put(folder, manifest);
          byName.put(manifest.text("name"), folder);
        }
      } catch (IOException e) {
        // Below the top, it is a template or the like.
        if (folder.equals(top)) {
          throw e;
        }
      }
    }
    for (Path folder : manifests.keySet()) {
      Set<Path> used = uses.computeIfAbsent(folder, unused -> new TreeSet<>());
      for (String kind :
          List.of("dependencies", "devDependencies", "peerDependencies", "optionalDependencies")) {
        manifests.get(folder).object(kind).names().stream()
            .filter(name -> byName.containsKey(name) && !isFromRegistry(name, folder))
            .forEach(name -> used.add(byName.get(name)));
      }
    }
  }

  /** A sibling is built only once, unless it may have mutants. */
  List<BuildModule> modules(Predicate<Path> hasMutants) throws IOException {
    List<BuildModule> modules = new ArrayList<>();
    List<Path> usedByAny = uses.values().stream().flatMap(Set::stream).sorted().toList();
    for (Path folder : manifests.keySet()) {
      // The tests at the top may be those of all the packages.
      Set<Path> used =
          folder.equals(top) ? manifests.keySet() : uses.getOrDefault(folder, Set.of());
      List<String> always = new ArrayList<>();
      List<String> once = new ArrayList<>();
      for (Path sibling : needs(folder.equals(top) ? usedByAny : used, new HashSet<>())) {
        if (!sibling.equals(folder) && isBuilt(sibling)) {
          Set<Path> inputs = new LinkedHashSet<>(List.of(sibling));
          inputs.addAll(needs(Set.of(sibling), new HashSet<>()));
          if (inputs.stream().anyMatch(hasMutants)) {
            always.add(
                Stream.concat(Stream.of(top.resolve(BUILD_SCRIPT)), inputs.stream())
                    .map(path -> Shell.path("./" + folder.relativize(path)))
                    .collect(Collectors.joining(" ", "sh ", "")));
          } else {
            once.add("(" + project.enter(sibling) + "npm run build)");
          }
        }
      }
      Map<String, String> files =
          always.isEmpty()
              ? Map.of()
              : Map.of(project.relative(top.resolve(BUILD_SCRIPT)), BUILD_IF_CHANGED);
      NodeBuild build = new NodeBuild(project, folder, scripts(folder));
      for (BuildCommands own : build.commands()) {
        List<String> steps = new ArrayList<>(always);
        steps.add(own.build());
        steps.remove("");
        BuildCommands commands = own.withBuild(String.join(" && ", steps)).needing(files, once);
        // A second suite of the package tests it as a dependent would.
        modules.add(
            new BuildModule(folder, null, used, Set.of(folder), build.hasTests(), commands));
      }
    }
    return modules;
  }

  /** The packages and all that they use, each after its own dependencies. */
  private Set<Path> needs(Collection<Path> folders, Set<Path> seen) {
    Set<Path> ordered = new LinkedHashSet<>();
    for (Path folder : folders) {
      if (seen.add(folder)) {
        ordered.addAll(needs(uses.getOrDefault(folder, Set.of()), seen));
        ordered.add(folder);
      }
    }
    return ordered;
  }

  /** Whether others import what its build script makes, and not its sources. */
  private boolean isBuilt(Path folder) throws IOException {
    Map<String, Object> fields = JSON.std.mapFrom(ProjectFolder.read(folder.resolve(MANIFEST)));
    return scripts(folder).has("build")
        && Stream.of("main", "module", "exports", "bin")
            .flatMap(name -> texts(fields.get(name)))
            .map(entry -> folder.resolve(entry.replaceFirst("[^/]*\\*.*", "")).normalize())
            .anyMatch(
                it -> !project.hasFilesBelow(it) && !project.files().contains(Path.of(it + ".js")));
  }

  private static Stream<String> texts(@Nullable Object json) {
    if (json instanceof Map<?, ?> conditions) {
      return conditions.values().stream().flatMap(NodeWorkspace::texts);
    }
    return json instanceof String text ? Stream.of(text) : Stream.of();
  }

  /** Whether the name leads to a copy, where a package manager would link a sibling. */
  private boolean isFromRegistry(String name, Path folder) {
    return project
        .upwards(folder)
        .map(each -> each.resolve("node_modules").resolve(name))
        .filter(Files::exists)
        .findFirst()
        .filter(it -> Files.isDirectory(it, LinkOption.NOFOLLOW_LINKS))
        .isPresent();
  }

  private PackageScripts scripts(Path folder) throws IOException {
    return new PackageScripts(Objects.requireNonNull(manifests.get(folder)).texts("scripts"));
  }
}
