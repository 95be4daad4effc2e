package dev.edith.mutate;

import dev.edith.change.TreePath;
import dev.edith.edit.EditWriter;
import dev.edith.edit.Quoting;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.commands.BuildCommands;
import dev.edith.mutate.commands.BuildFile;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.process.Cancellation;
import dev.edith.process.Shell;
import dev.edith.scenario.RunnerName;
import dev.edith.text.Limits;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What {@code edith mutate} makes of a project, to be printed or run.
 *
 * @param root the top of the project
 * @param preamble the sections that fill the working copy and set the commands
 */
public record MutantScenario(
    Path root, String preamble, SourceFiles sources, Generation generation) {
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
   * How the user wants them judged. What is null is proposed.
   *
   * @param runner chooses the warm runner for the commands, if any
   */
  public record Settings(
      @Nullable String command,
      @Nullable String build,
      Function<BuildCommands, Optional<RunnerName>> runner) {}

  /** Receives what the user should know. */
  public record Messages(Consumer<String> note, Consumer<String> warning) {}

  public static MutantScenario of(Request request, Settings settings, Messages messages) {
    try (SourceProject project =
        SourceProject.around(
            request.paths(), request.excluded(), request.folder(), request.environment())) {
      Set<Path> listing = project.list();
      List<Path> ignored =
          project.named().stream()
              .filter(
                  path -> Files.isRegularFile(path) && listing.add(project.root().relativize(path)))
              .toList();
      List<SourceFile> files = project.sources().read(listing, messages.warning());
      BuildCommands commands = commands(project, files, request, settings, messages);
      Generation generation = generate(project, files, request, messages).sample(request.most());
      RunnerName runner = settings.runner().apply(commands).orElse(null);
      return new MutantScenario(
          project.root(),
          ScenarioPreamble.write(project, ignored, commands, runner),
          project.sources(),
          generation);
    }
  }

  /** The scenario, with each mutant written as edit sections. It is refused past the size limit. */
  public String text(Cancellation cancellation) {
    StringBuilder out = new StringBuilder(HEADING).append(preamble);
    Map<TreePath, EditWriter> writers = new HashMap<>();
    long bytes = Utf8.encode(out.toString()).length;
    for (Mutant mutant : generation.mutants()) {
      cancellation.check();
      int start = out.length();
      out.append('\n');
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
      SourceProject project, List<SourceFile> files, Request request, Messages messages) {
    String since = request.since();
    if (request.history()) {
      return PastFixes.of(project, files, since, messages.note(), request.cancellation());
    }
    ChangedLines changed =
        since == null
            ? null
            : new ChangedLines(
                project.repo(), since, path -> Optional.of(path.under(project.root())));
    return Generation.of(
        files,
        new Generation.Filter(request.operators(), request.skipped(), changed),
        messages.warning(),
        request.cancellation());
  }

  private static BuildCommands commands(
      SourceProject project,
      List<SourceFile> files,
      Request request,
      Settings settings,
      Messages messages) {
    BuildCommands commands;
    if (settings.command() != null) {
      commands =
          new BuildCommands(
              project.home(), Objects.requireNonNullElse(settings.build(), ""), settings.command());
      if (commands.build().isBlank()) {
        messages
            .note()
            .accept("without --build, a mutant that does not compile will count as killed");
      }
    } else {
      Set<String> extensions =
          files.stream()
              .map(file -> file.path().name().replaceFirst("(?s).*\\.", ""))
              .collect(Collectors.toSet());
      BuildFile file =
          BuildFile.find(
              project.root(),
              project.home(),
              project.named().get(0),
              extensions,
              request.environment());
      commands =
          settings.build() == null ? file.propose() : file.propose().withBuild(settings.build());
      String build =
          commands.build().isBlank() ? "" : "--build " + Shell.quote(commands.build()) + " ";
      messages
          .note()
          .accept(
              "proposed from "
                  + project.relative(file.path())
                  + ": "
                  + build
                  + "--command "
                  + Shell.quote(commands.test()));
      commands.warnings().forEach(messages.warning());
      file.moduleOf(project.named(), extensions)
          .map(project::relative)
          .ifPresent(
              module ->
                  messages
                      .note()
                      .accept("to build and test only " + module + ", run edith in that folder"));
    }
    if (!commands.folder().equals(project.root())) {
      messages.note().accept("the commands will run in " + project.relative(commands.folder()));
    }
    return commands;
  }
}
