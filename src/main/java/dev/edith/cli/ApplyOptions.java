package dev.edith.cli;

import static dev.edith.text.Problem.usage;

import dev.edith.apply.Applied;
import dev.edith.apply.Applier;
import dev.edith.apply.Gate;
import dev.edith.apply.PathGlobs;
import dev.edith.apply.Proof;
import dev.edith.apply.RepoDestination;
import dev.edith.apply.Repositories;
import dev.edith.apply.Request;
import dev.edith.apply.Rivals;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.git.Repo;
import dev.edith.patch.Destination;
import dev.edith.patch.Patch;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.reader.Patches;
import dev.edith.run.proof.RedGreenProof;
import dev.edith.scenario.Durations;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The options that {@code apply} and {@code watch} share, and the apply that they ask for. */
record ApplyOptions(ParseResult arguments, Invocation invocation) {
  private enum Format {
    PRETTY,
    JSON
  }

  static void addTo(CommandSpec spec) {
    Specs.addOptions(
        spec,
        """
        -C=DIR                    Use the repository that holds this folder.
        --check                   Print the diff, and write nothing.
        --no-commit               Only edit the files, even uncommitted ones.
        -m, --message=MESSAGE...  The commit message.
        --author='Name <email>'   The commit's author.
        --signoff                 Add a Signed-off-by line.
        --verify=COMMAND          Apply only if this passes in a copy.
        --with=PATH...            An ignored path that --verify needs.
        --timeout=TIME            The limit for --verify, such as 5m (default: none).
        --protect=GLOB...         Refuse a patch that touches these paths.
        --forbid=GLOB...          Likewise, for paths that need not exist yet.
        --only=GLOB...            Refuse a patch that touches any other path.
        --first                   The patches are rivals: apply the first that fits and passes.
        --skip-applied            Pass over patches that are already applied.
        --exact                   Refuse matches that ignore whitespace or punctuation.
        --recount                 Take a diff as whole, whatever its headers count.
        -R, --reverse             Undo a diff.
        -3, --3way                Merge a diff made from an older commit.
        -p=N                      Strip this many leading folders from each path.
        --directory=DIR           Put this folder before each path.
        --push                    Then push the branch where 'git push' would.
        --repos=FILE              The folders that 'repo:' lines select.
        --format=FORMAT           pretty (the default) or json.
        """,
        Specs.parsed("--timeout", Durations::parse, Durations.HINT),
        Specs.parsed(
            "-p",
            text -> text.equals("0") ? Optional.of(0) : Specs.count(text, Integer.MAX_VALUE),
            "Give 0 or more."),
        Specs.choice("--format", Format.class));
    ProofOptions.addTo(spec);
    SandboxOptions.addTo(spec);
  }

  /** A program that asked for JSON gets JSON, even if picocli could not parse the rest. */
  static void refuse(Problem usage, List<String> args, Invocation invocation) {
    String line = String.join("\0", args).toLowerCase(Locale.ROOT) + "\0";
    boolean json = line.contains("\0--format\0json\0") || line.contains("\0--format=json\0");
    new ApplyConsole(invocation, json, false, false).finish(Applied.failed(usage));
  }

  boolean json() {
    return arguments.matchedOptionValue("--format", Format.PRETTY) == Format.JSON;
  }

  ApplyConsole console(Invocation output) {
    return new ApplyConsole(output, json(), has("--check"), !has("--no-commit"));
  }

  /**
   * Applies the named patches. Never throws a {@code Problem}: the outcome holds it.
   *
   * @param usualRepos stands in for {@code --repos}, if it exists
   */
  Applied apply(
      List<String> names,
      Function<String, Source> reader,
      @Nullable Path usualRepos,
      ApplyConsole console) {
    try {
      Request request = request(usualRepos, console.reds()::add);
      PatchOptions reading = reading(new RepoDestination(request));
      return has("--first")
          ? Rivals.first(
              candidates(names, reader, reading), request, console, invocation.cancellation())
          : Applier.apply(
              series(names, reader, reading), request, console, invocation.cancellation());
    } catch (Problem problem) {
      return Applied.failed(problem);
    } catch (InvalidPathException e) {
      return Applied.failed(usage("'" + e.getInput() + "' is no path", ""));
    }
  }

  private PatchOptions reading(Destination destination) {
    return new PatchOptions(
        has("--exact"),
        has("--recount"),
        has("--reverse"),
        has("--3way"),
        arguments.matchedOptionValue("-p", PatchOptions.GUESS),
        arguments.matchedOptionValue("--directory", ""),
        !has("--no-commit"),
        true,
        destination);
  }

  /** Throws if the options contradict each other. */
  Request request(@Nullable Path usualRepos, Consumer<RedGreenProof.Red> reds) {
    Specs.exclusive(arguments, "--no-commit", "--push");
    Specs.exclusive(arguments, "--check", "--push");
    return new Request(
        folder(),
        invocation.environment(),
        repositories(usualRepos),
        has("--check"),
        !has("--no-commit"),
        has("--no-commit") ? Metadata.NONE : overrides(),
        has("--signoff"),
        gate(reds),
        has("--push"));
  }

  /** A file is where the user's shell sees it, or else, as under git, in the folder of -C. */
  Path locate(String name) {
    Path here = invocation.folder().resolve(name);
    Path there = folder().resolve(name);
    return Files.exists(here) || !Files.exists(there) ? here : there;
  }

  private Path folder() {
    return invocation.folder().resolve(arguments.matchedOptionValue("-C", ""));
  }

  private Gate gate(Consumer<RedGreenProof.Red> reds) {
    List<Proof> proofs = ProofOptions.read(arguments, globs("--prove"), reds);
    String command = arguments.matchedOptionValue("--verify", null);
    if (command == null
        ? has("--with") || !proofs.isEmpty() || has("--timeout")
        : command.isBlank()) {
      throw usage("there is no command to verify with", "Give one, as in --verify 'make test'.");
    }
    return new Gate(
        command,
        arguments.matchedOptionValue("--with", List.of()),
        arguments.matchedOptionValue("--timeout", null),
        SandboxOptions.read(arguments, invocation.folder()),
        proofs,
        protect().and(globs("--forbid")),
        globs("--only"),
        has("--skip-applied"),
        has("--first") || has("--prove") || has("--kills"));
  }

  /** With several repositories, a glob may be meant for only one of them. */
  private PathGlobs protect() {
    PathGlobs globs = globs("--protect");
    if (has("--protect") && !has("--repos") && Files.isDirectory(folder())) {
      try (Repo repo = Repo.meantBy(folder(), invocation.environment()).orElse(null)) {
        globs.requireMatches("--protect", repo == null ? Io.real(folder()) : repo.root());
      }
    }
    return globs;
  }

  private PathGlobs globs(String option) {
    return has(option) && Files.isDirectory(folder())
        ? PathGlobs.of(option, arguments.matchedOptionValue(option, List.of()), Io.real(folder()))
        : PathGlobs.NONE;
  }

  private Metadata overrides() {
    List<String> paragraphs = arguments.matchedOptionValue("-m", List.of());
    String message = paragraphs.isEmpty() ? null : String.join("\n\n", paragraphs);
    if (message != null && message.isBlank()) {
      throw usage("the message is empty", "Write one, or leave -m out.");
    }
    String author = arguments.matchedOptionValue("--author", null);
    return new Metadata(message, author == null ? null : Identity.parse(author), null, null);
  }

  private @Nullable Repositories repositories(@Nullable Path usual) {
    String name =
        arguments.matchedOptionValue(
            "--repos", usual != null && Files.isRegularFile(usual) ? usual.toString() : null);
    if (name == null) {
      return null;
    }
    Path file = locate(name);
    return Repositories.parse(
        Source.read(name, file), file.resolveSibling(""), invocation.environment());
  }

  /** Reads every patch before any is applied. A malformed one goes before a missing one. */
  private List<Patch> series(
      List<String> names, Function<String, Source> reader, PatchOptions reading) {
    List<Patch> patches = new ArrayList<>();
    Problem missing = null;
    for (String name : names) {
      invocation.cancellation().check();
      try {
        patches.addAll(Patches.parse(reader.apply(name), reading));
      } catch (Problem problem) {
        if (problem.kind() != Problem.Kind.MISSING_INPUT) {
          throw problem;
        }
        missing = missing == null ? problem : missing;
      }
    }
    if (missing != null) {
      throw missing;
    }
    return patches;
  }

  private List<Rivals.Candidate> candidates(
      List<String> names, Function<String, Source> reader, PatchOptions reading) {
    return names.stream()
        .map(name -> new Rivals.Candidate(name, () -> Patches.parse(reader.apply(name), reading)))
        .toList();
  }

  private boolean has(String option) {
    return arguments.hasMatchedOption(option);
  }
}
