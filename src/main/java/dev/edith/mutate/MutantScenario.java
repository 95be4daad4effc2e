package dev.edith.mutate;

import dev.edith.change.TreePath;
import dev.edith.edit.EditWriter;
import dev.edith.edit.Quoting;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.commands.BuildCommands;
import dev.edith.mutate.commands.ProjectFolder;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.process.Cancellation;
import dev.edith.scenario.HeredocWriter;
import dev.edith.scenario.RunnerName;
import dev.edith.scenario.Setup;
import dev.edith.text.Limits;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What {@code edith mutate} makes of a project, to be printed or run.
 *
 * @param root the top of the project
 * @param input the input folder
 * @param suites for each mutant, in their order
 */
public record MutantScenario(
    Path root,
    Path input,
    Preparation preparation,
    SourceFiles sources,
    Generation generation,
    List<List<Setup>> suites) {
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
   * How the user wants them judged. See {@link Project.Settings}.
   *
   * @param setup runs once before all else
   * @param with ignored files and folders that the tests need
   */
  public record Settings(
      @Nullable String command,
      @Nullable String build,
      Function<BuildCommands, Optional<RunnerName>> runner,
      @Nullable String setup,
      List<String> with) {}

  public static MutantScenario of(Request request, Settings settings, Project.Messages messages) {
    try (SourceProject source =
            SourceProject.around(
                request.paths(), request.excluded(), request.folder(), request.environment());
        ScratchCopy scratch =
            new ScratchCopy(source, source.ignored(settings.with(), request.folder()), request)) {
      Path root = source.root();
      NavigableSet<Path> listing = source.list();
      List<Path> ignored = new ArrayList<>(scratch.ignored());
      source.named().stream()
          .filter(path -> Files.isRegularFile(path) && listing.add(path))
          .forEach(path -> ignored.add(root.relativize(path)));
      ProjectFolder folder =
          new ProjectFolder(root, listing, root, request.environment(), scratch::get);
      Project project =
          new Project(
              folder,
              source.patterns(),
              source.repo() != null,
              new Project.Settings(
                  source.home(), settings.command(), settings.build(), settings.runner()),
              messages);
      Generation generation = generate(source, project, request, messages).sample(request.most());
      List<List<Setup>> suites = generation.mutants().stream().map(project::suitesOf).toList();
      String setup =
          settings.setup() == null ? null : folder.enter(source.home()) + settings.setup();
      Preparation preparation = new Preparation(source, ignored, project.needs(), setup);
      return new MutantScenario(
          root, source.home(), preparation, project.sources(), generation, suites);
    }
  }

  /** The sections before the mutants. Only where there are several suites do they get names. */
  public String preamble() {
    StringBuilder out = new StringBuilder(preparation.text());
    Map<Setup, String> names = names();
    boolean several = names.size() > 1;
    boolean typed = names.keySet().stream().anyMatch(suite -> suite.typeCheck() != null);
    names.forEach(
        (suite, name) -> {
          out.append(several ? "\n" : "")
              .append(setting("build", suite.build(), several))
              .append(setting("command", suite.command(), several))
              .append(setting("typecheck", suite.typeCheck(), typed))
              .append(setting("runner", suite.runner(), several))
              .append(several ? "suite: " + name + "\n" : "");
        });
    return out.toString();
  }

  private static String setting(String keyword, @Nullable Object value, boolean reset) {
    return value != null
        ? HeredocWriter.command(keyword, value.toString())
        : reset ? keyword + ":\n" : "";
  }

  /** Two builds may share a folder. */
  private Map<Setup, String> names() {
    Map<Setup, String> names = new LinkedHashMap<>();
    for (Setup suite : suites.stream().distinct().flatMap(List::stream).distinct().toList()) {
      String name = suite.module().isEmpty() ? "." : suite.module();
      boolean taken = names.containsValue(Quoting.word(name));
      names.put(suite, Quoting.word(taken ? name + "-" + (names.size() + 1) : name));
    }
    return names;
  }

  /** The scenario, with each mutant written as edit sections. It is refused past the size limit. */
  public String text(Cancellation cancellation) {
    StringBuilder out = new StringBuilder(HEADING).append(preamble());
    Map<Setup, String> names = names();
    Map<TreePath, EditWriter> writers = new HashMap<>();
    long bytes = Utf8.encode(out.toString()).length;
    for (int i = 0; i < suites.size(); i++) {
      Mutant mutant = generation.mutants().get(i);
      cancellation.check();
      int start = out.length();
      out.append('\n');
      if (names.size() > 1 && (i == 0 || !suites.get(i).equals(suites.get(i - 1)))) {
        out.append(
            suites.get(i).stream()
                .map(names::get)
                .collect(Collectors.joining(" ", "suites: ", "\n\n")));
      }
      for (Mutant.Part part : mutant.parts()) {
        SourceEdit edit = (SourceEdit) part.change();
        SourceFile file = edit.file();
        out.append(
            writers
                .computeIfAbsent(file.path(), path -> new EditWriter(path.toString(), file.lines()))
                .write(edit.splices().get()));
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

  private static Generation generate(
      SourceProject source, Project project, Request request, Project.Messages messages) {
    String since = request.since();
    if (request.history()) {
      return PastFixes.of(source, project, since, messages.note(), request.cancellation());
    }
    ChangedLines changed =
        since == null
            ? null
            : new ChangedLines(
                source.repo(), since, path -> Optional.of(path.under(source.root())));
    return project.generate(
        new Generation.Filter(request.operators(), request.skipped(), changed),
        request.cancellation());
  }
}
