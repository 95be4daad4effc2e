package dev.edith.cli;

import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** One subcommand. Specs use picocli's programmatic API, as its annotations slow start-up. */
interface Command {
  CommandSpec spec();

  /** Returns the exit code. A {@code Problem} that escapes is printed and mapped to one. */
  int run(ParseResult arguments, Invocation invocation);
}
