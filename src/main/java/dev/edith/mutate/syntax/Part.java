package dev.edith.mutate.syntax;

/**
 * A named piece of a {@link Construct}. Its capture has the form {@code @its.name}. A part that is
 * captured several times spans them all.
 */
enum Part {
  NAME,
  OWNER,
  TYPE,
  VALUE,
  BODY,
  LEFT,
  OPERATOR,
  RIGHT
}
