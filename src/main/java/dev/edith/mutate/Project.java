package dev.edith.mutate;

import dev.edith.change.FolderTree;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.commands.BuildCommands;
import dev.edith.mutate.commands.ModuleGraph;
import dev.edith.mutate.commands.ProjectFolder;
import dev.edith.process.Cancellation;
import dev.edith.process.Shell;
import dev.edith.scenario.RunnerName;
import dev.edith.scenario.Setup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The production code among some files of a folder, and the suites that judge each mutant of it. To
 * judge a change, give it a working copy with that change, and the changed files as patterns. Then
 * {@link #generate} the mutants, and ask for their {@link #suitesOf suites}, and last for what
 * those {@link #needs need}.
 */
public final class Project {
  /** A reactor may have hundreds. */
  private static final int PROPOSALS_SHOWN = 3;

  /**
   * How the user wants mutants judged. What is null is proposed.
   *
   * @param home the folder in which {@code command} runs, and which is the suites' input folder
   * @param runner chooses the warm runner for the commands, if any
   */
  public record Settings(
      Path home,
      @Nullable String command,
      @Nullable String build,
      Function<BuildCommands, Optional<RunnerName>> runner) {}

  /** Receives what the user should know. */
  public record Messages(Consumer<String> note, Consumer<String> warning, boolean verbose) {}

  private final ProjectFolder folder;
  private final Settings settings;
  private final Messages messages;
  private final @Nullable ModuleGraph graph;
  private final SourceFiles sources;
  private final List<SourceFile> files;
  private final Map<Path, List<Setup>> suitesByFile = new HashMap<>();
  private final Set<String> warned = new HashSet<>();
  private final Map<BuildCommands, Setup> used = new LinkedHashMap<>();

  /** Asks the build tools, unless the settings have a command. */
  public Project(
      ProjectFolder folder,
      PathPatterns patterns,
      boolean inRepository,
      Settings settings,
      Messages messages) {
    this.folder = folder;
    this.settings = settings;
    this.messages = messages;
    List<Path> listing = folder.files().stream().map(folder.root()::relativize).toList();
    sources = new SourceFiles(new FolderTree(folder.root()), patterns, inRepository);
    List<Path> likely =
        listing.stream().filter(sources::isSource).map(folder.root()::resolve).toList();
    graph = settings.command() == null ? new ModuleGraph(folder, likely, messages.warning()) : null;
    SourceFiles declared = graph == null ? sources : sources.declaredBy(graph, folder.root());
    files = declared.read(listing, messages.warning());
    declared.leftOut().lines(messages.verbose()).forEach(messages.note());
  }

  /** These go by names alone, and so also answer for a file that is gone. */
  public SourceFiles sources() {
    return sources;
  }

  List<SourceFile> files() {
    return files;
  }

  public Generation generate(Generation.Filter filter, Cancellation cancellation) {
    return Generation.of(files, filter, messages.warning(), cancellation);
  }

  /** That of its own module, and then those of the modules that depend on it, nearest first. */
  public List<Setup> suitesOf(Mutant mutant) {
    return mutant.parts().stream()
        .map(part -> ((SourceEdit) part.change()).file().path().under(folder.root()))
        .map(file -> suitesByFile.computeIfAbsent(file, this::suitesOf))
        .reduce((a, b) -> Stream.concat(a.stream(), b.stream()).distinct().toList())
        .orElseThrow();
  }

  /** What a checkout must be given before the suites that were handed out so far can run in it. */
  public Needs needs() {
    return Needs.of(folder, used.keySet());
  }

  private List<Setup> suitesOf(Path file) {
    if (graph == null) {
      String build = Objects.requireNonNullElse(settings.build(), "");
      var own =
          new BuildCommands(settings.home(), build, Objects.requireNonNull(settings.command()));
      if (used.isEmpty() && build.isBlank()) {
        messages
            .note()
            .accept("without --build, a mutant that does not compile will count as killed");
      }
      return List.of(used.computeIfAbsent(own, unused -> setup("", own)));
    }
    List<Setup> suites = new ArrayList<>();
    for (ModuleGraph.Suite suite : graph.suitesOf(file)) {
      BuildCommands commands =
          settings.build() == null
              ? suite.commands()
              : suite.commands().withBuild(settings.build());
      if (!used.containsKey(commands)) {
        announce(suite, commands);
      }
      suites.add(used.computeIfAbsent(commands, unused -> setup(suite.name(), commands)));
    }
    return suites;
  }

  private void announce(ModuleGraph.Suite suite, BuildCommands commands) {
    if (used.size() < PROPOSALS_SHOWN || messages.verbose()) {
      String where = folder.relative(commands.folder());
      messages
          .note()
          .accept(
              ("proposed from " + suite.buildFile())
                  + (suite.name().equals(where)
                      ? ""
                      : " for " + (suite.name().isEmpty() ? "." : suite.name()))
                  + (where.isEmpty() ? ": " : ", to run in " + where + ": ")
                  + (commands.build().isBlank()
                      ? ""
                      : "--build " + Shell.quote(commands.build()) + " ")
                  + ("--command " + Shell.quote(commands.test())));
    } else if (used.size() == PROPOSALS_SHOWN) {
      messages.note().accept("--verbose shows the commands of the other modules");
    }
    commands.warnings().stream().filter(warned::add).forEach(messages.warning());
    if (!suite.hasTests()) {
      messages
          .warning()
          .accept(
              "found no tests in "
                  + (suite.name().isEmpty() ? "the project" : suite.name())
                  + ", or in a module that depends on it; if it has some, give them with --command");
    }
  }

  private Setup setup(String name, BuildCommands commands) {
    String enter = folder.enter(commands.folder());
    Function<String, @Nullable String> optional =
        text -> text.isBlank() ? null : enter + text.strip();
    return new Setup(
        enter + commands.test().strip(),
        optional.apply(commands.build()),
        optional.apply(commands.typeCheck()),
        settings.runner().apply(commands).orElse(null),
        Map.of(),
        "",
        null,
        settings.home(),
        name,
        List.of());
  }
}
