package dev.edith.runner.schemata;

/**
 * A piece of a function that a switch can stand in for.
 *
 * @param id unique among all files
 */
record Site(int id, Kind kind, int start, int end) {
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
    return end - start;
  }

  boolean contains(int from, int to) {
    return start <= from && to <= end;
  }
}
