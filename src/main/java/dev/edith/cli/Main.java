package dev.edith.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.process.Cancellation;
import dev.edith.process.Environments;
import dev.edith.report.github.GitHubStep;
import dev.edith.result.ExitCode;
import dev.edith.result.Version;
import dev.edith.text.Problem;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The entry point: picks the subcommand, and turns whatever goes wrong into an exit code. */
public final class Main {
  private static final int CLEAN_UP_SECONDS = 120;

  private Main() {}

  public static void main(String[] args) {
    // picocli would otherwise load java.sql and java.time by reflection, for nothing.
    System.setProperty("picocli.converters.excludes", "java.*");
    // Java cannot ask about one stream, so the launcher says which are terminals.
    String terminals = System.getProperty("edith.terminals", "");
    Invocation invocation =
        new Invocation(
            Path.of("").toAbsolutePath(),
            Environments.ofUser(System.getenv()),
            System.in,
            new PrintStream(new FileOutputStream(FileDescriptor.out), false, UTF_8),
            new PrintStream(new FileOutputStream(FileDescriptor.err), false, UTF_8),
            terminals.contains("1"),
            terminals.contains("2"),
            new Cancellation());
    CountDownLatch done = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(invocation.cancellation(), done)));
    int code;
    try {
      code = run(invocation, args);
    } finally {
      done.countDown();
    }
    // After a signal the JVM is already on its way out, with that signal's own code.
    if (!invocation.cancellation().isRequested()) {
      System.exit(code);
    }
  }

  /** Runs one command line, and returns its exit code. */
  public static int run(Invocation invocation, String... args) {
    if (GitHubStep.isActive(invocation.environment())
        && args.length > 0
        && GitHubActions.covers(List.of(args))) {
      return GitHubActions.guard(invocation, List.of(args), guarded -> attempt(guarded, args));
    }
    return attempt(invocation, args);
  }

  private static int attempt(Invocation invocation, String[] args) {
    return reporting(invocation, () -> dispatch(invocation, args));
  }

  /** Returns the action's exit code, or else prints what it threw and returns the code for that. */
  static int reporting(Invocation invocation, IntSupplier action) {
    try {
      return action.getAsInt();
    } catch (Problem problem) {
      return report(problem, invocation);
    } catch (UncheckedIOException e) {
      return report(Problem.io("go on", Objects.requireNonNull(e.getCause())), invocation);
    } catch (InvalidPathException e) {
      return report(Problem.usage("'" + e.getInput() + "' is no path", ""), invocation);
    } catch (OutOfMemoryError e) {
      Problem problem = new Problem(Problem.Kind.IO, "out of memory");
      return report(problem.hint("Give Java more, as with EDITH_JAVA_OPTS=-Xmx8g."), invocation);
    } catch (RuntimeException | StackOverflowError e) {
      // Java's own exit code for this would be 1, which reads as a verdict.
      invocation.err().println("edith: this is a bug in edith; please report it");
      e.printStackTrace(invocation.err());
      return ExitCode.UNJUDGED;
    }
  }

  /** The whole command line, for help, completion and the manual page. */
  static CommandSpec spec() {
    CommandSpec spec =
        Specs.command("edith", "Test edits to a working copy, and commit the patches that pass.");
    spec.addOption(
        OptionSpec.builder("-V", "--version")
            .versionHelp(true)
            .description("Show the version.")
            .build());
    Command.NAMES.forEach(
        name -> spec.addSubcommand(name, Command.named(name).orElseThrow().spec()));
    return spec;
  }

  private static int dispatch(Invocation invocation, String[] args) {
    Optional<Command> command = args.length == 0 ? Optional.empty() : Command.named(args[0]);
    CommandLine line =
        new CommandLine(
            command.isPresent() ? command.get().spec().name("edith " + args[0]) : spec());
    line.setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true);
    ParseResult parsed;
    try {
      parsed = line.parseArgs(Arrays.copyOfRange(args, command.isPresent() ? 1 : 0, args.length));
    } catch (ParameterException e) {
      Problem usage =
          Problem.usage(
              String.valueOf(e.getMessage()), "See '" + line.getCommandName() + " --help'.");
      if (e instanceof CommandLine.UnmatchedArgumentException unmatched
          && !unmatched.getSuggestions().isEmpty()) {
        usage.details(List.of("Did you mean " + unmatched.getSuggestions().get(0) + "?"));
      }
      command.ifPresentOrElse(
          known -> known.refuse(usage, List.of(args), invocation), () -> report(usage, invocation));
      return ExitCode.MALFORMED;
    }
    if (parsed.isVersionHelpRequested()) {
      invocation.out().println("edith " + Version.current());
      return ExitCode.OK;
    }
    if (command.isPresent() && !parsed.isUsageHelpRequested()) {
      return command.get().run(parsed, invocation);
    }
    boolean asked = parsed.isUsageHelpRequested();
    (asked ? invocation.out() : invocation.err())
        .print(line.getUsageMessage(CommandLine.Help.Ansi.OFF));
    return asked ? ExitCode.OK : ExitCode.MALFORMED;
  }

  private static int report(Problem problem, Invocation invocation) {
    invocation.err().println(problem.render());
    return ExitCode.of(problem);
  }

  private static void stop(Cancellation cancellation, CountDownLatch done) {
    if (done.getCount() > 0) {
      cancellation.request();
      try {
        boolean unused = done.await(CLEAN_UP_SECONDS, TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
