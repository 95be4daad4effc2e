package dev.edith.mutate;

import dev.edith.change.FolderTree;
import dev.edith.change.TreePath;
import dev.edith.edit.EditWriter;
import dev.edith.edit.Quoting;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.Generator.Generation;
import dev.edith.mutate.commands.BuildCommands;
import dev.edith.mutate.commands.ModuleGraph;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.process.Cancellation;
import dev.edith.scenario.RunnerName;
import dev.edith.scenario.ScenarioParser;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Limits;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What {@code edith mutate} makes of a project, to be printed or run.
 *
 * @param root the top of the project
 * @param input the input folder
 * @param preamble the sections before the mutants
 * @param suites for each mutant, in their order
 * @param names those of the suites
 */
public record MutantScenario(
    Path root,
    Path input,
    String preamble,
    SourceFiles sources,
    Generation generation,
    List<List<Setup>> suites,
    Map<Setup, String> names) {
  /** Stands for its file name. */
  public static final String NAME = "edith mutate";

  private static final String HEADING =
      """
      # Written by edith mutate. Prune and rename these mutants as you see fit, and mark
      # one that no test could notice as "mutant (survives):".

      """;

  /**
   * Which mutants the user asked for.
   *
   * @param paths at least one, relative to {@code folder}
   * @param since a revision; only what has changed since its merge base with HEAD is mutated
   * @param history whether the mutants undo past fixes
   * @param most how many mutants to keep, evenly spread
   */
  public record Request(
      Path folder,
      Map<String, String> environment,
      List<String> paths,
      List<String> excluded,
      Set<Operator> operators,
      SkipList skipped,
      @Nullable String since,
      boolean history,
      int most,
      Cancellation cancellation) {}

  /**
   * How the user wants them judged. A command or build that is null is proposed.
   *
   * @param runner chooses the warm runner for the commands, if any
   * @param setup runs once before all else
   * @param with ignored files and folders that the tests need
   */
  public record Settings(
      @Nullable String command,
      @Nullable String build,
      Function<BuildCommands, Optional<RunnerName>> runner,
      @Nullable String setup,
      List<String> with) {}

  /** Receives what the user should know. */
  public record Messages(Consumer<String> note, Consumer<String> warning, boolean verbose) {}

  /** Asks the build tools, unless the settings have a command. */
  public static MutantScenario of(Request request, Settings settings, Messages messages) {
    try (Project project = new Project(request, settings.with())) {
      Path root = project.root;
      var sources = new SourceFiles(new FolderTree(root), project.patterns, project.repo != null);
      List<Path> listing = project.folder.files().stream().map(root::relativize).toList();
      List<Path> likely = listing.stream().filter(sources::isSource).map(root::resolve).toList();
      ModuleGraph graph =
          settings.command == null
              ? new ModuleGraph(project.folder, likely, messages.warning)
              : null;
      List<SourceFile> files = sources.read(listing, graph, messages.warning);
      sources.leftOut(messages.verbose).forEach(messages.note);
      Generation all =
          request.history
              ? new PastFixes(project, sources, files).undoAll(request, messages.note)
              : generator(project, request, messages.warning).of(files);
      Generation kept = all.sample(request.most);
      MutantSuites suites = new MutantSuites(project, graph, settings, messages);
      List<List<Setup>> judges = kept.mutants().stream().map(suites::of).toList();
      return new MutantScenario(
          root, project.home, suites.preamble(), sources, kept, judges, suites.names);
    }
  }

  private static Generator generator(Project project, Request request, Consumer<String> warn) {
    Function<TreePath, Optional<Path>> origin = path -> Optional.of(path.under(project.root));
    ChangedLines changed =
        request.since == null ? null : new ChangedLines(project.repo, request.since, origin);
    return new Generator(request.operators, request.skipped, changed, warn, request.cancellation);
  }

  /** The steps of the preamble. It is parsed, so that a printed scenario cannot differ. */
  public List<Step> preparation() {
    return new ScenarioParser(input, section -> List.of())
        .parse(Source.of(NAME, preamble), input.resolve(NAME))
        .steps();
  }

  /** The scenario, with each mutant written as edit sections. It is refused past the size limit. */
  public String text(Cancellation cancellation) {
    StringBuilder out = new StringBuilder(HEADING).append(preamble);
    Map<TreePath, EditWriter> writers = new HashMap<>();
    long bytes = Utf8.encode(out.toString()).length;
    for (int i = 0; i < suites.size(); i++) {
      Mutant mutant = generation.mutants().get(i);
      cancellation.check();
      int start = out.length();
      out.append('\n');
      if (names.size() > 1 && (i == 0 || !suites.get(i).equals(suites.get(i - 1)))) {
        List<String> judges = suites.get(i).stream().map(names::get).toList();
        out.append("suites: ").append(String.join(" ", judges)).append("\n\n");
      }
      for (Mutant.Part part : mutant.parts()) {
        SourceFile.Edit edit = (SourceFile.Edit) part.change();
        EditWriter writer =
            writers.computeIfAbsent(
                edit.file().path(), path -> new EditWriter(path.toString(), edit.file().lines()));
        out.append(writer.write(edit.splices().get()));
      }
      out.append("mutant: ").append(Quoting.value(mutant.name())).append('\n');
      bytes += Utf8.encode(out.substring(start)).length;
      if (bytes > Limits.SOURCE_BYTES) {
        throw Limits.tooLarge("a scenario of these " + count(), Limits.SOURCE_BYTES)
            .hint(
                "Judge them with --run or a 'mutate:' section, which write none of them down, or keep fewer with --max.");
      }
    }
    return out.toString();
  }

  /** Such as "20 of 312 mutants". */
  public String count() {
    int kept = generation.mutants().size();
    int found = generation.found();
    return (kept < found ? kept + " of " : "") + found + (found == 1 ? " mutant" : " mutants");
  }
}
