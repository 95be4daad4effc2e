package dev.edith.mutate.token;

/** Something that sets some languages apart from others. */
enum Trait {
  /** Blocks are in braces, and comments may be in slash and star. */
  BRACES,
  NESTED_COMMENTS,
  /** Lines that start with {@code #} are directives. */
  PREPROCESSOR,
  REGEX_LITERALS,
  /** Markup may stand as an expression. */
  JSX,
  HEREDOCS,
  /** Percent literals, symbols, {@code ?c}, {@code =begin}, and names that end in ? or !. */
  RUBY_LITERALS,
  /** Text is split into commands and words, and holds expressions only in double parentheses. */
  SHELL_WORDS,
  /** A statement needs its semicolon. */
  SEMICOLONS,
  PARENTHESIZED_CONDITIONS,
  /** Angle brackets may enclose types. */
  GENERICS,
  /** A star or ampersands may belong to a type. */
  POINTERS,
  /** A plus may join types. */
  TRAIT_BOUNDS,
  /** {@code #[…]} is an attribute, and tests stand in the source. */
  ATTRIBUTES,
  /** An array's length is part of its type. */
  SIZED_ARRAYS,
  /** The compiler refuses unreachable code, or a missing return. */
  FLOW_CHECKS,
  /** The compiler refuses to catch what nothing throws. */
  CHECKED_EXCEPTIONS,
  /** The last statement of a block may be its value. */
  BLOCK_VALUES,
  /** Testing a bare name narrows its type, and literals may be types. */
  LITERAL_TYPES,
  /** Functions named min and max are always at hand. */
  MIN_MAX_FUNCTIONS,
  /** Likewise methods. */
  MIN_MAX_METHODS
}
