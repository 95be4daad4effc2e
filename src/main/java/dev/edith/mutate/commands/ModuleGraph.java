package dev.edith.mutate.commands;

import dev.edith.text.Printable;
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
  private static final int CHARACTERS_SHOWN = 700;

  /** The modules whose tests judge a file, and the file that their build starts from. */
  public record Proposal(String buildFile, List<BuildModule> modules) {}

  /** Where a build may start. */
  private record Top(BuildTool tool, Path folder) {}

  /** A module, and its build. */
  private record Owner(Top top, BuildModule module) {
    boolean namesSources() {
      return module.sources() != null;
    }
  }

  private final ProjectFolder project;
  private final Collection<Path> likely;
  private final Consumer<String> warn;
  private final Map<Top, List<BuildModule>> builds = new HashMap<>();
  private final Set<Top> unanswered = new HashSet<>();
  private final Set<Path> declared = new HashSet<>();

  /** Files of one folder that suit the same tools share their owner. */
  private final Map<Map.Entry<Path, List<BuildTool>>, Optional<Owner>> owners = new HashMap<>();

  /** Whether a build suits the language of any of the files. */
  private final boolean anySuits;

  /** Asks the builds of the {@code likely} source files. Their models may name further ones. */
  public ModuleGraph(ProjectFolder project, Collection<Path> likely, Consumer<String> warn) {
    this.project = project;
    this.likely = likely;
    this.warn = warn;
    anySuits = !likely.stream().flatMap(file -> suitedOwner(file).stream()).toList().isEmpty();
  }

  /** Whether a build names the file, by its path from the top, as production code. */
  public boolean declares(Path file) {
    return declared.contains(project.root().resolve(file));
  }

  /**
   * Whether the builds leave out such a file, which none declares, as they do a release script.
   * That does not hold where the user has asked for a folder of nothing but such files.
   */
  public boolean leavesOut(Path file, Path searched) {
    Path folder = project.root().resolve(searched);
    return suitedOwner(project.root().resolve(file))
        .map(
            owner ->
                owner.namesSources() && declared.stream().anyMatch(it -> it.startsWith(folder)))
        .orElse(anySuits);
  }

  /** The file's own module, and then its dependents, nearest first. */
  public Proposal propose(Path file) {
    Owner owner = suitedOwner(file).or(() -> owner(file, List.of(BuildTool.values()))).orElse(null);
    if (owner == null) {
      String name = project.relative(file);
      throw Problem.usage(
          "there is no --command, and no build file above " + name + " to propose one",
          "Give the command that runs the tests, as in --command 'make test'. edith"
              + " knows Maven, Gradle, Cargo, Go, npm, Python, CMake and make projects.");
    }
    List<BuildModule> testing = testing(owner);
    return new Proposal(buildFile(owner.top), testing.isEmpty() ? List.of(owner.module) : testing);
  }

  private String buildFile(Top top) {
    return project.relative(project.find(top.folder, top.tool.fileNames).orElseThrow());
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
    List<BuildTool> tools = Stream.of(BuildTool.values()).filter(it -> it.suits(file)).toList();
    return owners.computeIfAbsent(
        Map.entry(ProjectFolder.parent(file), tools), unused -> owner(file, tools));
  }

  /** That of the nearest build file that has tests for it, or else of the nearest. */
  private Optional<Owner> owner(Path file, List<BuildTool> tools) {
    List<Owner> untested = new ArrayList<>();
    for (Path folder : project.upwards(ProjectFolder.parent(file)).toList()) {
      for (BuildTool tool : tools) {
        if (project.has(folder, tool.fileNames)) {
          Optional<Owner> owner = ownerBelow(folder, tool, file);
          // Where a build names its sources, no other compiles them.
          if (owner.filter(it -> it.namesSources() || !testing(it).isEmpty()).isPresent()) {
            return owner;
          }
          owner.ifPresent(untested::add);
        }
      }
    }
    return untested.stream().findFirst();
  }

  /** The outermost build that has the folder's build file among its own, as a reactor does. */
  private Optional<Owner> ownerBelow(Path folder, BuildTool tool, Path file) {
    for (Path start : project.upwards(folder).sorted().toList()) {
      if (project.has(start, tool.fileNames)) {
        Top top = new Top(tool, start);
        Optional<BuildModule> innermost =
            modules(top).stream()
                .filter(module -> module.holds(file))
                .filter(module -> module.folder().startsWith(folder) || unanswered.contains(top))
                .max(Comparator.comparingInt(module -> module.folder().getNameCount()));
        if (innermost.isPresent()) {
          return Optional.of(new Owner(top, innermost.get()));
        }
      }
    }
    return Optional.empty();
  }

  private List<BuildModule> modules(Top top) {
    return builds.computeIfAbsent(top, this::ask);
  }

  private List<BuildModule> ask(Top top) {
    try {
      Predicate<Path> hasMutants = folder -> likely.stream().anyMatch(it -> it.startsWith(folder));
      List<BuildModule> modules = top.tool.modules(project, top.folder, hasMutants);
      modules.forEach(it -> declared.addAll(it.sources() == null ? Set.of() : it.sources()));
      return modules;
    } catch (IOException e) {
      unanswered.add(top);
      String said = String.valueOf(e.getMessage()).strip().replaceAll("\\s+", " ");
      warn.accept(
          buildFile(top)
              + " could not be read by its build tool, so all below it counts as one module."
              + " Mend this, bring an ignored file with --with PATH, or give --command. It said: "
              + Printable.around(said, 0, CHARACTERS_SHOWN));
      return List.of(BuildModule.whole(top.tool.plain(project, top.folder), true));
    }
  }
}
