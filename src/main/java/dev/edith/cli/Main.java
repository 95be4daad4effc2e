package dev.edith.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.apply.Applied;
import dev.edith.process.Cancellation;
import dev.edith.process.Environments;
import dev.edith.report.GitHubStep;
import dev.edith.report.WorkflowLog;
import dev.edith.result.ExitCode;
import dev.edith.result.Version;
import dev.edith.text.Problem;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The entry point: picks the subcommand, and turns whatever goes wrong into an exit code. */
public final class Main {
  private static final int CLEAN_UP_SECONDS = 120;
  private static final String HELP =
      """
      Test edits to a working copy, and commit the patches that pass.
      -V, --version  Show the version.
      """;

  private record Command(String word, String help, ToIntFunction<Arguments> action) {}

  /** Each help is a constant, so that only the command that is asked for is loaded. */
  private static final List<Command> COMMANDS =
      List.of(
          new Command("run", RunCommand.HELP, args -> new RunCommand(args).run()),
          new Command("apply", ApplyCommand.HELP, args -> new ApplyCommand(args, null).run()),
          new Command("watch", WatchCommand.HELP, args -> new WatchCommand(args).run()),
          new Command("check", RunCommand.CHECK_HELP, args -> new RunCommand(args).check()),
          new Command("record", RecordCommand.HELP, args -> new RecordCommand(args).run()),
          new Command("mutate", MutateCommand.HELP, args -> new MutateCommand(args).run()),
          new Command("report", Reporting.HELP, args -> new Reporting(args, false).merge()));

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
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(invocation.cancellation(), done)));
    int code;
    try {
      code = run(invocation, args);
    } finally {
      done.complete(true);
    }
    // After a signal the JVM is already on its way out, with that signal's own code.
    if (!invocation.cancellation().isRequested()) {
      System.exit(code);
    }
  }

  private static void stop(Cancellation cancellation, CompletableFuture<Boolean> done) {
    if (!done.isDone()) {
      cancellation.request();
      done.completeOnTimeout(false, CLEAN_UP_SECONDS, TimeUnit.SECONDS).join();
    }
  }

  /**
   * Runs one command line, and returns its exit code. Under GitHub Actions it gets streams on which
   * no text can act as a workflow command.
   */
  public static int run(Invocation invocation, String... args) {
    List<String> words = List.of(args);
    // The others print a scenario or a patch, which must reach its file byte for byte.
    boolean reports =
        Stream.of("run", "check", "apply", "watch", "report").anyMatch(c -> words.indexOf(c) == 0)
            || (words.indexOf("mutate") == 0 && words.contains("--run"));
    if (!reports || !GitHubStep.isActive(invocation.environment())) {
      return reporting(invocation, () -> dispatch(invocation, words));
    }
    // Both guards are safe, so a glance at the arguments is enough to choose between them.
    boolean forAProgram =
        Stream.of("--format tap", "--format json", "--list", "--help", "-h")
            .anyMatch(option -> Arguments.glance(words, option.split(" ")));
    try (WorkflowLog out = new WorkflowLog(invocation.out(), !forAProgram);
        WorkflowLog err = new WorkflowLog(invocation.err(), false)) {
      Invocation guarded = invocation.printingTo(out, err);
      int code = reporting(guarded, () -> dispatch(guarded, words));
      // Not every way out writes a report: wrong usage does not. If this fails, so did the report.
      var step = new GitHubStep(invocation.environment(), invocation.folder(), err);
      step.output("exit-code", code).finish();
      return code;
    }
  }

  /** Returns the action's exit code, or else prints what it threw and returns the code for that. */
  static int reporting(Invocation invocation, IntSupplier action) {
    Problem problem;
    try {
      return action.getAsInt();
    } catch (Problem e) {
      problem = e;
    } catch (UncheckedIOException e) {
      problem = Problem.io("go on", Objects.requireNonNull(e.getCause()));
    } catch (InvalidPathException e) {
      problem = Problem.usage("'" + e.getInput() + "' is no path", "");
    } catch (OutOfMemoryError e) {
      problem = new Problem(Problem.Kind.IO, "out of memory");
      problem.hint("Give Java more, as with EDITH_JAVA_OPTS=-Xmx8g.");
    } catch (RuntimeException | StackOverflowError e) {
      // Java's own exit code for this would be 1, which reads as a verdict.
      invocation.note("this is a bug in edith; please report it");
      e.printStackTrace(invocation.err());
      return ExitCode.UNJUDGED;
    }
    invocation.err().println(problem.render());
    return ExitCode.of(problem);
  }

  /** The whole command line, for help, completion and the manual page. */
  static CommandSpec spec() {
    CommandSpec spec = Specs.of("edith", HELP);
    COMMANDS.forEach(
        command -> spec.addSubcommand(command.word, Specs.of(command.word, command.help)));
    return spec;
  }

  private static int dispatch(Invocation invocation, List<String> words) {
    Command command =
        COMMANDS.stream().filter(c -> words.indexOf(c.word) == 0).findAny().orElse(null);
    CommandLine line =
        new CommandLine(command == null ? spec() : Specs.of("edith " + command.word, command.help))
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true)
            .setCaseInsensitiveEnumValuesAllowed(true);
    ParseResult parsed;
    try {
      parsed = line.parseArgs(words.stream().skip(command == null ? 0 : 1).toArray(String[]::new));
    } catch (ParameterException e) {
      String hint = "See '" + line.getCommandName() + " --help'.";
      Problem usage = Problem.usage(String.valueOf(e.getMessage()), hint);
      if (e instanceof CommandLine.UnmatchedArgumentException unmatched
          && !unmatched.getSuggestions().isEmpty()) {
        usage.details(List.of("Did you mean " + unmatched.getSuggestions().get(0) + "?"));
      }
      // A program that asked for JSON gets JSON, even if picocli could not parse the rest.
      boolean applies = words.indexOf("apply") == 0 || words.indexOf("watch") == 0;
      boolean json = applies && Arguments.glance(words, "--format", "json");
      new ApplyConsole(invocation, json, false, false).finish(Applied.failed(usage), List.of());
      return ExitCode.MALFORMED;
    }
    if (parsed.isVersionHelpRequested()) {
      invocation.out().println("edith " + Version.current());
      return ExitCode.OK;
    }
    boolean asked = parsed.isUsageHelpRequested();
    if (command != null && !asked) {
      return command.action.applyAsInt(new Arguments(parsed, invocation));
    }
    (asked ? invocation.out() : invocation.err())
        .print(line.getUsageMessage(CommandLine.Help.Ansi.OFF));
    return asked ? ExitCode.OK : ExitCode.MALFORMED;
  }
}
