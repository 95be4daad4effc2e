package dev.edith.cli;

import dev.edith.text.Problem;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** One subcommand. Specs use picocli's programmatic API, as its annotations slow start-up. */
interface Command {
  List<String> NAMES = List.of("run", "apply", "watch", "check", "record", "mutate", "report");

  /** Loads only the one that is asked for. */
  static Optional<Command> named(String name) {
    return Optional.ofNullable(
        switch (name) {
          case "apply" -> new ApplyCommand();
          case "watch" -> new WatchCommand();
          case "run" -> new RunCommand();
          case "check" -> new CheckCommand();
          case "record" -> new RecordCommand();
          case "mutate" -> new MutateCommand();
          case "report" -> new ReportCommand();
          default -> null;
        });
  }

  CommandSpec spec();

  /** Returns the exit code. A {@code Problem} that escapes is printed and mapped to one. */
  int run(ParseResult arguments, Invocation invocation);

  /** Tells of a command line that could not be parsed. */
  default void refuse(Problem usage, List<String> args, Invocation invocation) {
    invocation.err().println(usage.render());
  }
}
