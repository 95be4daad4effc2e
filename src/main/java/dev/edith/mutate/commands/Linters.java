package dev.edith.mutate.commands;

import java.util.Optional;
import java.util.regex.Pattern;

/** Recognises linters, formatters and type checkers, whose complaint is no test's. */
final class Linters {
  private static final Pattern NAME =
      Pattern.compile(
          "(?<![\\w.=-])(?:[\\w:-]*lint(?:[:_-][\\w:*-]*|er)?|(?:semi|ts-)?standard|xo|prettier|biome"
              + "|jshint|dprint|oxfmt|knip|attw|tsd|flake8|mypy|ruff|format|fmt|type-?check)(?![\\w/=-])");

  /** The first that a command or a rule names. */
  static Optional<String> in(String text) {
    return NAME.matcher(text).results().map(match -> match.group()).findFirst();
  }

  static String warning(String command, String linter) {
    return ("'" + command + "' also runs " + linter)
        + ", which can kill a mutant that no test notices; give a --command that runs only the tests";
  }
}
