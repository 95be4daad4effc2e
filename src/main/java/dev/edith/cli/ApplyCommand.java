package dev.edith.cli;

import static dev.edith.text.Problem.usage;

import dev.edith.apply.Applied;
import dev.edith.apply.Applier;
import dev.edith.apply.Repositories;
import dev.edith.apply.Request;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.patch.Patch;
import dev.edith.patch.Patches;
import dev.edith.report.github.GitHubApplyReport;
import dev.edith.result.ExitCode;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code edith apply}. */
final class ApplyCommand implements Command {
  private enum Format {
    PRETTY,
    JSON
  }

  private static final String STANDARD_INPUT = "-";

  @Override
  public CommandSpec spec() {
    return Specs.command(
            "apply",
            "Apply patches to a Git repository, one commit each.",
            "A patch is committed whole or not at all, and your other work is never touched.")
        .addPositional(
            Specs.operands("PATCH", "1..*", "A patch in any format, or - for standard input."))
        .addOption(Specs.option("DIR", "Use the repository that holds this folder.", "-C"))
        .addOption(Specs.flag("Print the diff, and write nothing.", "--check"))
        .addOption(Specs.flag("Only edit the files, even uncommitted ones.", "--no-commit"))
        .addOption(Specs.repeatable("MESSAGE", "The commit message.", "-m", "--message"))
        .addOption(Specs.option("'Name <email>'", "The commit's author.", "--author"))
        .addOption(Specs.flag("Add a Signed-off-by line.", "--signoff"))
        .addOption(Specs.option("COMMAND", "Commit only if this passes in a copy.", "--verify"))
        .addOption(Specs.repeatable("PATH", "An ignored path that --verify needs.", "--with"))
        .addOption(Specs.flag("Refuse matches that ignore whitespace or punctuation.", "--exact"))
        .addOption(Specs.flag("Then push the branch to its upstream.", "--push"))
        .addOption(Specs.option("FILE", "The folders that 'repo:' lines select.", "--repos"))
        .addOption(
            Specs.choice("FORMAT", "pretty (the default) or json.", Format.class, "--format"));
  }

  @Override
  public int run(ParseResult arguments, Invocation invocation) {
    boolean json = arguments.matchedOptionValue("--format", Format.PRETTY) == Format.JSON;
    ApplyConsole console =
        new ApplyConsole(
            invocation,
            json,
            arguments.hasMatchedOption("--check"),
            !arguments.hasMatchedOption("--no-commit"));
    Applied applied = apply(arguments, invocation, console);
    console.finish(applied);
    int code = applied.problem() == null ? ExitCode.OK : ExitCode.of(applied.problem());
    return GitHubActions.publish(
        invocation, !json, code, step -> GitHubApplyReport.publish(applied, step));
  }

  private static Applied apply(ParseResult arguments, Invocation invocation, ApplyConsole console) {
    try {
      Request request = request(arguments, invocation);
      List<Patch> patches = parse(arguments, invocation, request.folder());
      return Applier.apply(patches, request, console, invocation.cancellation());
    } catch (Problem problem) {
      return Applied.failed(problem);
    } catch (InvalidPathException e) {
      return Applied.failed(usage("'" + e.getInput() + "' is no path", ""));
    }
  }

  private static Request request(ParseResult arguments, Invocation invocation) {
    Specs.exclusive(arguments, "--no-commit", "--verify");
    Specs.exclusive(arguments, "--no-commit", "--push");
    Specs.exclusive(arguments, "--check", "--push");
    String verify = arguments.matchedOptionValue("--verify", null);
    List<String> with = arguments.matchedOptionValue("--with", List.of());
    if (verify == null ? !with.isEmpty() : verify.isBlank()) {
      throw usage("there is no command to verify with", "Give one, as in --verify 'make test'.");
    }
    Path folder = invocation.folder().resolve(arguments.matchedOptionValue("-C", ""));
    return new Request(
        folder,
        invocation.environment(),
        repositories(arguments.matchedOptionValue("--repos", null), invocation, folder),
        arguments.hasMatchedOption("--check"),
        !arguments.hasMatchedOption("--no-commit"),
        overrides(arguments),
        arguments.hasMatchedOption("--signoff"),
        verify,
        with,
        arguments.hasMatchedOption("--push"));
  }

  private static Metadata overrides(ParseResult arguments) {
    List<String> paragraphs = arguments.matchedOptionValue("-m", List.of());
    String message = paragraphs.isEmpty() ? null : String.join("\n\n", paragraphs);
    if (message != null && message.isBlank()) {
      throw usage("the message is empty", "Write one, or leave -m out.");
    }
    String author = arguments.matchedOptionValue("--author", null);
    return new Metadata(message, author == null ? null : Identity.parse(author), null, null);
  }

  private static @Nullable Repositories repositories(
      @Nullable String name, Invocation invocation, Path folder) {
    if (name == null) {
      return null;
    }
    Path file = locate(name, invocation, folder);
    Source source = Source.read(name, file);
    return Repositories.parse(source, file.resolveSibling(""), invocation.environment());
  }

  /** Reads every patch before any is applied. A malformed one goes before a missing one. */
  private static List<Patch> parse(ParseResult arguments, Invocation invocation, Path folder) {
    List<String> names = arguments.matchedPositionalValue(0, List.of());
    if (names.indexOf(STANDARD_INPUT) != names.lastIndexOf(STANDARD_INPUT)) {
      throw usage("standard input can be read only once", "Give - once.");
    }
    List<Patch> patches = new ArrayList<>();
    Problem missing = null;
    for (String name : names) {
      invocation.cancellation().check();
      try {
        Source source = read(name, invocation, folder);
        patches.addAll(Patches.parse(source, arguments.hasMatchedOption("--exact")));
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

  private static Source read(String name, Invocation invocation, Path folder) {
    if (!name.equals(STANDARD_INPUT)) {
      return Source.read(name, locate(name, invocation, folder));
    }
    // Ctrl-C must not wait for input that may never come.
    FutureTask<Source> reading = new FutureTask<>(() -> Source.read("<stdin>", invocation.in()));
    Thread reader = new Thread(reading);
    reader.setDaemon(true);
    reader.start();
    Runnable giveUp = () -> reading.cancel(false);
    invocation.cancellation().listen(giveUp);
    try {
      return reading.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Problem problem
          ? problem
          : new Problem(Problem.Kind.IO, "cannot read standard input: " + e.getMessage());
    } catch (CancellationException | InterruptedException e) {
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    } finally {
      invocation.cancellation().forget(giveUp);
    }
  }

  /** A file is where the user's shell sees it, or else, as under git, in the folder of -C. */
  private static Path locate(String name, Invocation invocation, Path folder) {
    Path here = invocation.folder().resolve(name);
    return Files.exists(here) || !Files.exists(folder.resolve(name)) ? here : folder.resolve(name);
  }
}
