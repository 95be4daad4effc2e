package dev.edith.runner.schemata;

import dev.edith.mutate.syntax.Span;

/**
 * A piece of a function that a switch can stand in for.
 *
 * @param id unique among all files
 * @param function the outermost one around it
 */
record Site(int id, Kind kind, Span code, Span function) {
  /** Where two have one span, the first is the outer. */
  enum Kind {
    /** The inside of a block, or all of it from a declaration on. */
    STATEMENTS,
    STATEMENT,
    CONDITION,
    /** The value that a variable is declared with. */
    INITIALIZER
  }

  int length() {
    return code.length();
  }
}
