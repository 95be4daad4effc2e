package dev.edith.cli;

import java.util.List;
import java.util.Optional;

/** The table of subcommands. Only the one that is asked for is loaded. */
final class Commands {
  private static final List<String> NAMES =
      List.of("run", "apply", "check", "record", "mutate", "report");

  private Commands() {}

  static List<Command> all() {
    return NAMES.stream().flatMap(name -> named(name).stream()).toList();
  }

  static Optional<Command> named(String name) {
    return Optional.ofNullable(
        switch (name) {
          case "apply" -> new ApplyCommand();
          case "run" -> new RunCommand();
          case "check" -> new CheckCommand();
          case "record" -> new RecordCommand();
          case "mutate" -> new MutateCommand();
          case "report" -> new ReportCommand();
          default -> null;
        });
  }
}
