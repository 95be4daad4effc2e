package dev.edith.mutate;

import dev.edith.edit.EditWriter;
import dev.edith.edit.Quoting;
import dev.edith.git.Repo;
import dev.edith.git.status.ChangedFiles;
import dev.edith.mutate.token.Mutation;
import dev.edith.process.Cancellation;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes a scenario with a named mutant for each mutation of some source files. It holds one file's
 * mutations at a time, and the same files always give the same text.
 */
public final class MutantScenario {
  /**
   * What the user asked for.
   *
   * @param paths at least one, relative to {@code folder}
   * @param since a revision; only lines changed since its merge base with HEAD are mutated
   * @param most how many mutants to keep, evenly spread
   */
  public record Request(
      Path folder,
      Map<String, String> environment,
      List<String> paths,
      @Nullable String command,
      @Nullable String build,
      @Nullable String since,
      int most,
      Cancellation cancellation) {}

  /** Receives the scenario piece by piece, and what the user should know about it. */
  public record Output(Consumer<String> text, Consumer<String> note, Consumer<String> warning) {}

  private final Project project;
  private final Output output;
  private final Cancellation cancellation;
  private final @Nullable ChangedLines changed;
  private final List<SourceFile> files;
  private final Map<String, Long> filesByName;

  private MutantScenario(Project project, Request request, Output output) {
    this.project = project;
    this.output = output;
    this.cancellation = request.cancellation();
    this.changed = request.since() == null ? null : changedSince(request.since(), project.repo());
    this.files = SourceFiles.of(project, output.warning());
    this.filesByName = tally(files, file -> file.path().name());
  }

  public static void write(Request request, Output output) {
    try (Project project =
        Project.around(request.paths(), request.folder(), request.environment())) {
      BuildCommands recipe =
          request.command() == null
              ? BuildCommands.proposed(project, request.environment())
              : new BuildCommands(project.home(), "", request.command(), "");
      new MutantScenario(project, request, output)
          .write(
              request.build() == null ? recipe : recipe.withBuild(request.build()), request.most());
    }
  }

  private void write(BuildCommands recipe, int most) {
    int[] counts =
        files.parallelStream()
            .mapToInt(file -> mutations(file, file.read(project.root())).size())
            .toArray();
    long total = 0;
    for (int count : counts) {
      total += count;
    }
    if (total == 0 && changed == null) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "found nothing to mutate")
          .hint("Folders skip tests, and ignored and generated files; name such a file by itself.");
    }
    explain(recipe);
    output.text().accept(ScenarioPreamble.write(project, files, recipe));
    Sample sample = new Sample(total, Math.min(total, most));
    long first = 0;
    for (int i = 0; i < counts.length; i++) {
      BitSet chosen = sample.among(first, counts[i]);
      if (!chosen.isEmpty()) {
        output.text().accept(mutants(files.get(i), chosen));
      }
      first += counts[i];
    }
    String share = sample.size() < total ? sample.size() + " of " + total : String.valueOf(total);
    output
        .note()
        .accept(
            total == 0
                ? "no changed line has a mutant"
                : "wrote " + share + (total == 1 ? " mutant" : " mutants"));
  }

  private void explain(BuildCommands recipe) {
    if (!recipe.origin().isEmpty()) {
      String build = recipe.build().isBlank() ? "" : "--build '" + recipe.build() + "' ";
      String file = project.relative(recipe.folder().resolve(recipe.origin()));
      output
          .note()
          .accept("proposed from " + file + ": " + build + "--command '" + recipe.test() + "'");
    }
    if (recipe.build().isBlank()) {
      output.note().accept("without --build, a mutant that does not compile will count as killed");
    }
    if (!recipe.folder().equals(project.root())) {
      output.note().accept("the commands will run in " + project.relative(recipe.folder()));
    }
  }

  private List<Mutation> mutations(SourceFile file, Lines lines) {
    cancellation.check();
    BitSet wanted = changed == null ? null : changed.of(file.path(), lines);
    if (wanted != null && wanted.isEmpty()) {
      return List.of();
    }
    return file.language().mutations(lines.toNormalText()).stream()
        .filter(mutation -> wanted == null || wanted.get(mutation.line()))
        .toList();
  }

  private String mutants(SourceFile file, BitSet chosen) {
    Lines lines = file.read(project.root());
    List<Mutation> all = mutations(file, lines);
    String place =
        filesByName.getOrDefault(file.path().name(), 0L) > 1
            ? file.path().toString()
            : file.path().name();
    Function<Mutation, String> plainName =
        mutation -> place + ":" + (mutation.line() + 1) + ": " + mutation.description();
    Map<String, Long> uses = tally(all, plainName);
    EditWriter writer = new EditWriter(file.path().toString(), lines);
    StringBuilder out = new StringBuilder();
    for (Mutation mutation :
        chosen.stream().filter(i -> i < all.size()).mapToObj(all::get).toList()) {
      String name = plainName.apply(mutation);
      name += uses.getOrDefault(name, 0L) > 1 ? " at column " + (mutation.column() + 1) : "";
      out.append('\n')
          .append(
              writer.write(
                  List.of(
                      new Lines.Splice(
                          mutation.line(),
                          mutation.line() + 1,
                          mutation.removesLine() ? List.of() : List.of(mutation.text())))))
          .append("mutant: ")
          .append(Quoting.value(name))
          .append('\n');
    }
    return out.toString();
  }

  private static ChangedLines changedSince(String revision, @Nullable Repo repo) {
    if (repo == null) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "--since needs a Git repository")
          .hint("Leave it out to mutate every line.");
    }
    return new ChangedLines(repo.tree(ChangedFiles.mergeBase(repo, revision)));
  }

  private static <T> Map<String, Long> tally(List<T> items, Function<T, String> key) {
    return items.stream().collect(Collectors.groupingBy(key, Collectors.counting()));
  }

  /** The middles of {@code size} equal stretches of {@code total} mutations. */
  private record Sample(long total, long size) {
    /** Which of the {@code count} mutations from number {@code first} on are taken. */
    BitSet among(long first, int count) {
      BitSet chosen = new BitSet();
      for (int i = 0; i < count; i++) {
        chosen.set(i, takenBefore(first + i + 1) > takenBefore(first + i));
      }
      return chosen;
    }

    private long takenBefore(long index) {
      return (index * size + total / 2) / total;
    }
  }
}
