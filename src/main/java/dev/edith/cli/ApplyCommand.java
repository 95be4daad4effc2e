package dev.edith.cli;

import static dev.edith.text.Problem.usage;

import dev.edith.apply.Applied;
import dev.edith.apply.Applier;
import dev.edith.apply.PathGlobs;
import dev.edith.apply.Proof;
import dev.edith.apply.RepoDestination;
import dev.edith.apply.Repositories;
import dev.edith.apply.Request;
import dev.edith.apply.Rivals;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.git.Repo;
import dev.edith.patch.Patch;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.reader.Patches;
import dev.edith.process.Cancellation;
import dev.edith.run.proof.KillsProof;
import dev.edith.run.proof.MutationProof;
import dev.edith.run.proof.RedGreenProof;
import dev.edith.sandbox.Sandbox;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code edith apply} and {@code watch}. {@code usualRepos} is the default of --repos. */
record ApplyCommand(Arguments args, @Nullable Path usualRepos) {
  static final String OPTIONS =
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
      --format=pretty|json      What to print (default: pretty).
      --prove=GLOB...           The tests: one must fail with only these files of the patch.
      --allow-test-removal      Under --prove, let a patch remove tests.
      --kills=IDS...            The patch's tests must kill these survivors.
      """
          + Arguments.MUTATION
          + """
          --min-score=PERCENT  Under --mutate, the share of mutants that must be caught.
          -j, --jobs=N         How many workers: a number (default: 1) or auto.
          """
          + Arguments.SANDBOX;

  static final String HELP =
      """
      Apply patches to a Git repository, one commit each.
      A patch is committed whole or not at all, and your other work is never touched.
      PATCH...  A patch in any format, or - for standard input.
      """
          + OPTIONS;

  int run() {
    Applied applied = apply(args.operands(), this::read, args.invocation());
    return Reporting.publish(args, applied.exitCode(), report -> report.ofApply(applied));
  }

  /** Applies the named patches, and prints the outcome, which holds any {@code Problem}. */
  Applied apply(List<String> names, Function<String, Source> reader, Invocation output) {
    var console =
        new ApplyConsole(output, !args.isPretty(), args.has("--check"), !args.has("--no-commit"));
    Cancellation cancellation = output.cancellation();
    List<RedGreenProof.Red> reds = new ArrayList<>();
    Applied applied;
    try {
      if (names.indexOf("-") != names.lastIndexOf("-")) {
        throw usage("standard input can be read only once", "Give - once.");
      }
      Request request = request(reds::add);
      PatchOptions options = patchOptions(request);
      Function<String, List<Patch>> parser = name -> Patches.parse(reader.apply(name), options);
      applied =
          args.has("--first")
              ? Rivals.first(names, parser, request, console, cancellation)
              : Applier.apply(series(names, parser), request, console, cancellation);
    } catch (Problem problem) {
      applied = Applied.failed(problem);
    } catch (InvalidPathException e) {
      applied = Applied.failed(usage("'" + e.getInput() + "' is no path", ""));
    }
    console.finish(applied, reds);
    return applied;
  }

  /** Reads every patch before any is applied. A malformed one goes before a missing one. */
  private List<Patch> series(List<String> names, Function<String, List<Patch>> parser) {
    List<Patch> patches = new ArrayList<>();
    Problem missing = null;
    for (String name : names) {
      args.invocation().cancellation().check();
      try {
        patches.addAll(parser.apply(name));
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

  private PatchOptions patchOptions(Request request) {
    return new PatchOptions(
        args.has("--exact"),
        args.has("--recount"),
        args.has("--reverse"),
        args.has("--3way"),
        args.get("-p", PatchOptions.GUESS),
        args.get("--directory", ""),
        request.commit(),
        true,
        new RepoDestination(request));
  }

  /** Throws if the options contradict each other. */
  Request request(Consumer<RedGreenProof.Red> reds) {
    args.exclusive("--no-commit", "--push");
    args.exclusive("--check", "--push");
    boolean mustChange = args.has("--first") || args.has("--prove") || args.has("--kills");
    return new Request(
        folder(),
        args.invocation().environment(),
        repositories(),
        args.has("--check"),
        !args.has("--no-commit"),
        args.has("--no-commit") ? Metadata.NONE : overrides(),
        args.has("--signoff"),
        args.has("--skip-applied"),
        new Request.Gate(protect().and(globs("--forbid")), globs("--only"), mustChange),
        verification(proofs(reds)),
        args.has("--push"));
  }

  private Request.@Nullable Verification verification(List<Proof> proofs) {
    String command = args.get("--verify", "");
    Sandbox sandbox = args.sandbox();
    if (!command.isBlank()) {
      return new Request.Verification(
          command, args.all("--with"), args.typed("--timeout", Duration.class), sandbox, proofs);
    } else if (Stream.of("--verify", "--with", "--timeout").anyMatch(args::has)
        || !proofs.isEmpty()) {
      throw usage("there is no command to verify with", "Give one, as in --verify 'make test'.");
    }
    return null;
  }

  private List<Proof> proofs(Consumer<RedGreenProof.Red> reds) {
    args.exclusive("--kills", "--prove");
    args.needs("--min-score", "--mutate");
    args.needs("--allow-excuses", "--mutate");
    args.needs("--allow-test-removal", "--prove");
    List<Proof> proofs = new ArrayList<>();
    if (args.has("--prove")) {
      proofs.add(new RedGreenProof(globs("--prove"), args.has("--allow-test-removal"), reds));
    }
    if (args.items("--kills").stream().anyMatch(id -> id.contains(".."))) {
      throw usage("--kills takes no range", "Give a finding's id, or the ids of its mutants.");
    } else if (args.has("--kills")) {
      proofs.add(new KillsProof(args.items("--kills")));
    }
    if (args.has("--mutate")) {
      proofs.add(
          new MutationProof(args.minScore(), args.has("--allow-excuses"), args.get("--jobs", 1)));
    }
    return proofs;
  }

  /** With several repositories, a glob may be meant for only one of them. */
  private PathGlobs protect() {
    PathGlobs globs = globs("--protect");
    if (args.has("--protect") && !args.has("--repos") && Files.isDirectory(folder())) {
      try (Repo repo = Repo.meantBy(folder(), args.invocation().environment()).orElse(null)) {
        globs.requireMatches("--protect", repo == null ? Io.real(folder()) : repo.root());
      }
    }
    return globs;
  }

  private PathGlobs globs(String option) {
    return PathGlobs.of(option, args.all(option), Io.real(folder()));
  }

  private Metadata overrides() {
    String message = args.has("-m") ? String.join("\n\n", args.all("-m")) : null;
    if (message != null && message.isBlank()) {
      throw usage("the message is empty", "Write one, or leave -m out.");
    }
    String author = args.text("--author");
    return new Metadata(message, author == null ? null : Identity.parse(author), null, null);
  }

  private @Nullable Repositories repositories() {
    if (!args.has("--repos") && (usualRepos == null || !Files.isRegularFile(usualRepos))) {
      return null;
    }
    String name = args.get("--repos", String.valueOf(usualRepos));
    Path file = locate(name);
    return Repositories.parse(
        Source.read(name, file), file.resolveSibling(""), args.invocation().environment());
  }

  private Source read(String name) {
    return name.equals("-") ? args.invocation().readInput() : Source.read(name, locate(name));
  }

  /** A file is where the user's shell sees it, or else, as under git, in the folder of -C. */
  private Path locate(String name) {
    Path here = args.invocation().folder().resolve(name);
    Path there = folder().resolve(name);
    return Files.exists(here) || !Files.exists(there) ? here : there;
  }

  private Path folder() {
    return args.invocation().folder().resolve(args.get("-C", ""));
  }
}
