package dev.edith.mutate.commands;

import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The modules of all the builds that hold some source files, and which of them test a file. */
public final class ModuleGraph {
  private static final int LINES_SHOWN = 6;

  /**
   * The commands of one module.
   *
   * @param name its folder, from the top
   * @param buildFile the one that its build starts from
   */
  public record Suite(String name, String buildFile, boolean hasTests, BuildCommands commands) {}

  /** Where a build may start. */
  private record Top(BuildTool tool, Path folder) {}

  /** A module, and its build. */
  private record Owner(Top top, BuildModule module) {}

  private final ProjectFolder project;
  private final Collection<Path> likely;
  private final Consumer<String> warn;
  private final Map<Top, List<BuildModule>> builds = new HashMap<>();
  private final Set<Top> unanswered = new HashSet<>();
  private final Set<Path> declared = new HashSet<>();
  private final Map<Top, Optional<Owner>> ownersByFolder = new HashMap<>();

  /** Whether a build suits the language of any of the files. */
  private final boolean anySuits;

  /** Asks the builds of the {@code likely} source files. Their models may name further ones. */
  public ModuleGraph(ProjectFolder project, Collection<Path> likely, Consumer<String> warn) {
    this.project = project;
    this.likely = likely;
    this.warn = warn;
    anySuits = !likely.stream().flatMap(file -> suitedOwner(file).stream()).toList().isEmpty();
  }

  /** Whether a build names the file as production code. */
  public boolean declares(Path file) {
    return declared.contains(file);
  }

  /**
   * Whether the builds leave the file out, as they do a release script. That does not hold where
   * the user has asked for a folder of nothing but such files.
   */
  public boolean leavesOut(Path file, Path searched) {
    return suitedOwner(file)
        .map(
            owner -> {
              Set<Path> sources = owner.module().sources();
              return sources != null
                  && !sources.contains(file)
                  && declared.stream().anyMatch(source -> source.startsWith(searched));
            })
        .orElse(anySuits);
  }

  /** The suite of the file's module, and then those of its dependents, nearest first. */
  public List<Suite> suitesOf(Path file) {
    Owner owner =
        suitedOwner(file)
            .or(() -> owner(file, tool -> true))
            .orElseThrow(
                () ->
                    Problem.usage(
                        "there is no --command, and no build file above "
                            + project.relative(file)
                            + " to propose one",
                        "Give the command that runs the tests, as in --command 'make test'. edith"
                            + " knows Maven, Gradle, Cargo, Go, npm, Python, CMake and make projects."));
    List<BuildModule> testing = testing(owner);
    return (testing.isEmpty() ? List.of(owner.module()) : testing)
        .stream().map(module -> suite(owner.top(), module)).toList();
  }

  private Suite suite(Top top, BuildModule module) {
    Path buildFile =
        Stream.of(top.tool().fileNames.split(" "))
            .map(top.folder()::resolve)
            .filter(project.files()::contains)
            .findFirst()
            .orElseThrow();
    String name = project.relative(module.folder());
    return new Suite(name, project.relative(buildFile), module.hasTests(), module.commands());
  }

  private List<BuildModule> testing(Owner owner) {
    List<BuildModule> all = modules(owner.top());
    List<Path> reached = new ArrayList<>(List.of(owner.module().folder()));
    Set<BuildModule> testing = new LinkedHashSet<>(List.of(owner.module()));
    for (int i = 0; i < reached.size(); i++) {
      for (BuildModule module : all) {
        boolean uses = module.dependencies().contains(reached.get(i));
        if (uses && !reached.contains(module.folder())) {
          reached.add(module.folder());
        }
        if (uses || module.testDependencies().contains(reached.get(i))) {
          testing.add(module);
        }
      }
    }
    return testing.stream().filter(BuildModule::hasTests).toList();
  }

  private Optional<Owner> suitedOwner(Path file) {
    return Stream.of(BuildTool.values())
        .filter(tool -> tool.suits(file))
        .findFirst()
        .flatMap(
            first ->
                ownersByFolder.computeIfAbsent(
                    new Top(first, ProjectFolder.parent(file)),
                    unused -> owner(file, tool -> tool.suits(file))));
  }

  /** That of the nearest build file that has tests for it, or else of the nearest. */
  private Optional<Owner> owner(Path file, Predicate<BuildTool> wanted) {
    Optional<Owner> untested = Optional.empty();
    for (Path folder : project.upwards(ProjectFolder.parent(file)).toList()) {
      for (BuildTool tool : BuildTool.values()) {
        if (wanted.test(tool) && project.has(folder, tool.fileNames)) {
          Optional<Owner> owner = ownerBelow(folder, tool, file);
          // Where a build names its sources, no other compiles them.
          if (owner
              .filter(it -> it.module().sources() != null || !testing(it).isEmpty())
              .isPresent()) {
            return owner;
          }
          untested = untested.isPresent() ? untested : owner;
        }
      }
    }
    return untested;
  }

  /** The outermost build that has the folder's build file among its own, as a reactor does. */
  private Optional<Owner> ownerBelow(Path folder, BuildTool tool, Path file) {
    return project
        .upwards(folder)
        .filter(each -> project.has(each, tool.fileNames))
        .sorted()
        .map(each -> new Top(tool, each))
        .flatMap(
            top ->
                modules(top).stream()
                    .filter(module -> holds(module, file))
                    .filter(
                        module -> module.folder().startsWith(folder) || unanswered.contains(top))
                    .max(Comparator.comparingInt(module -> module.folder().getNameCount()))
                    .map(module -> new Owner(top, module))
                    .stream())
        .findFirst();
  }

  private static boolean holds(BuildModule module, Path file) {
    Set<Path> sources = module.sources();
    return file.startsWith(module.folder()) || (sources != null && sources.contains(file));
  }

  private List<BuildModule> modules(Top top) {
    return builds.computeIfAbsent(top, this::ask);
  }

  private List<BuildModule> ask(Top top) {
    try {
      List<BuildModule> modules =
          top.tool()
              .modules(
                  project, top.folder(), it -> likely.stream().anyMatch(f -> f.startsWith(it)));
      modules.forEach(it -> declared.addAll(it.sources() == null ? Set.of() : it.sources()));
      return modules;
    } catch (IOException e) {
      unanswered.add(top);
      BuildModule whole = BuildModule.whole(top.tool().plain(project, top.folder()), true);
      List<String> lines =
          String.valueOf(e.getMessage()).lines().filter(line -> !line.isBlank()).toList();
      warn.accept(
          suite(top, whole).buildFile()
              + " could not be read by its build tool, so all below it counts as one module."
              + " Mend this, bring an ignored file with --with PATH, or give --command:\n  "
              + String.join("\n  ", lines.subList(0, Math.min(lines.size(), LINES_SHOWN))));
      return List.of(whole);
    }
  }
}
