package dev.edith.mutate;

import dev.edith.change.TreePath;
import dev.edith.edit.Quoting;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.MutantScenario.Messages;
import dev.edith.mutate.MutantScenario.Settings;
import dev.edith.mutate.commands.BuildCommands;
import dev.edith.mutate.commands.BuildModule;
import dev.edith.mutate.commands.ModuleGraph;
import dev.edith.process.Shell;
import dev.edith.scenario.Heredoc;
import dev.edith.scenario.Setup;
import dev.edith.text.PythonStrings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The suites that judge each mutant, and the sections of a scenario that set them up. */
final class MutantSuites {
  /** A reactor may have hundreds. */
  private static final int PROPOSALS_SHOWN = 3;

  /** Those that were handed out so far, with their names in a scenario. */
  final Map<Setup, String> names = new LinkedHashMap<>();

  private final Project project;
  private final @Nullable ModuleGraph graph;
  private final Settings settings;
  private final Messages messages;
  private final Map<BuildCommands, Setup> used = new LinkedHashMap<>();
  private final Map<TreePath, List<Setup>> byFile = new HashMap<>();
  private final Set<String> warned = new HashSet<>();

  /** Without a graph, the settings have a command. */
  MutantSuites(Project project, @Nullable ModuleGraph graph, Settings settings, Messages messages) {
    this.project = project;
    this.graph = graph;
    this.settings = settings;
    this.messages = messages;
  }

  /** That of its own module, and then those of the modules that depend on it, nearest first. */
  List<Setup> of(Mutant mutant) {
    return mutant.parts().stream()
        .map(part -> ((SourceFile.Edit) part.change()).file().path())
        .flatMap(file -> byFile.computeIfAbsent(file, this::of).stream())
        .distinct()
        .toList();
  }

  private List<Setup> of(TreePath file) {
    String build = settings.build();
    if (graph == null) {
      String test = Objects.requireNonNull(settings.command());
      var own = new BuildCommands(project.home, Objects.requireNonNullElse(build, ""), test);
      if (used.isEmpty() && own.build().isBlank()) {
        String risk = "without --build, a mutant that does not compile will count as killed";
        messages.note().accept(risk);
      }
      return List.of(used.computeIfAbsent(own, unused -> setup("", own)));
    }
    ModuleGraph.Proposal proposal = graph.propose(file.under(project.root));
    List<Setup> suites = new ArrayList<>();
    for (BuildModule module : proposal.modules()) {
      BuildCommands commands =
          build == null ? module.commands() : module.commands().withBuild(build);
      if (!used.containsKey(commands)) {
        announce(proposal.buildFile(), module, commands);
        used.put(commands, setup(project.folder.relative(module.folder()), commands));
      }
      suites.add(used.get(commands));
    }
    return suites;
  }

  private void announce(String buildFile, BuildModule module, BuildCommands commands) {
    String name = Project.nameOf(project.root, module.folder());
    String where = project.folder.relative(commands.folder());
    if (used.size() < PROPOSALS_SHOWN || messages.verbose()) {
      String proposed =
          ("proposed from " + buildFile)
              + (module.folder().equals(commands.folder()) ? "" : " for " + name)
              + (where.isEmpty() ? ": " : ", to run in " + where + ": ")
              + (commands.build().isBlank() ? "" : "--build " + Shell.quote(commands.build()) + " ")
              + ("--command " + Shell.quote(commands.test()));
      messages.note().accept(proposed);
    } else if (used.size() == PROPOSALS_SHOWN) {
      messages.note().accept("--verbose shows the commands of the other modules");
    }
    commands.warnings().stream().filter(warned::add).forEach(messages.warning());
    if (!module.hasTests()) {
      String advice =
          ", or in a module that depends on it; if it has some, give them with --command";
      String subject = name.equals(".") ? "the project" : name;
      messages.warning().accept("found no tests in " + subject + advice);
    }
  }

  private Setup setup(String module, BuildCommands commands) {
    String enter = project.folder.enter(commands.folder());
    Setup setup =
        new Setup(
            enter + commands.test().strip(),
            commands.build().isBlank() ? null : enter + commands.build().strip(),
            commands.typeCheck().isBlank() ? null : enter + commands.typeCheck(),
            settings.runner().apply(commands).orElse(null),
            Map.of(),
            "",
            null,
            project.home,
            module,
            List.of());
    // Two builds may share a folder.
    String name = module.isEmpty() ? "." : module;
    boolean taken = names.containsValue(Quoting.word(name));
    names.putIfAbsent(setup, Quoting.word(taken ? name + "-" + (names.size() + 1) : name));
    return setup;
  }

  /** The sections that fill a working copy for the suites so far, and then define those. */
  String preamble() {
    StringBuilder out = new StringBuilder();
    if (!project.here.startsWith(project.root)) {
      out.append("input (").append(Quoting.word(project.root.toString())).append("):\n");
    }
    Set<Path> copies = new TreeSet<>(project.copies);
    if (project.repo != null) {
      out.append("checkout:\n");
      used.keySet().forEach(it -> copies.addAll(project.folder.nodeModulesFor(it.folder())));
    }
    copies.forEach(path -> out.append(copy(path)));
    Map<String, String> files = new TreeMap<>();
    Set<String> once = new LinkedHashSet<>();
    if (settings.setup() != null) {
      once.add(project.folder.enter(project.home) + settings.setup());
    }
    for (BuildCommands commands : used.keySet()) {
      files.putAll(commands.files());
      once.addAll(commands.setup());
    }
    files.forEach(
        (path, text) -> out.append(Heredoc.verbatim("file (" + Quoting.word(path) + ")", text)));
    once.forEach(command -> out.append(Heredoc.command("setup", command)));
    boolean several = names.size() > 1;
    boolean typed = names.keySet().stream().anyMatch(suite -> suite.typeCheck() != null);
    names.forEach(
        (suite, name) ->
            out.append(several ? "\n" : "")
                .append(setting("build", suite.build(), several))
                .append(setting("command", suite.command(), several))
                .append(setting("typecheck", suite.typeCheck(), typed))
                .append(setting("runner", suite.runner(), several))
                .append(several ? "suite: " + name + "\n" : ""));
    return out.toString();
  }

  private String copy(Path file) {
    String source = Project.nameOf(project.home, file);
    String target = Project.nameOf(project.root, file);
    String name = source.contains("->") ? PythonStrings.quote(source) : Quoting.word(source);
    return "copy: " + name + (source.equals(target) ? "" : " -> " + Quoting.value(target)) + "\n";
  }

  private static String setting(String keyword, @Nullable Object value, boolean reset) {
    if (value == null) {
      return reset ? keyword + ":\n" : "";
    }
    return Heredoc.command(keyword, value.toString());
  }
}
