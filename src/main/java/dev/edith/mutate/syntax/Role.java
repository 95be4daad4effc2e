package dev.edith.mutate.syntax;

/**
 * What a node is to the operators, whatever its grammar calls it. A query file gives a node a role
 * by a capture of that name, such as {@code @call}, and names its parts in the same pattern, as by
 * {@code @its.name}. Where nodes share a span, the role that comes first here is the outer one.
 */
enum Role {
  /** That of {@link Construct#ABSENT}. */
  ABSENT,
  /** Text that did not parse. */
  ERROR,
  /** A comment or a docstring. */
  COMMENT,
  /** A type annotation that has no effect at run time. It is not mutated. */
  ANNOTATION,
  /** Anything else that is not mutated, such as an import. */
  SKIP,
  /** The label or pattern of a case. It is not mutated, nor is the constant that it names. */
  LABEL,
  /** Code in the dialect that {@code (#set! as NAME)} names. */
  REGION,
  /** A class, module or the like, with a name. */
  SCOPE,
  /** Has the returned value. An expression that is a function's result is its own value. */
  RETURN,
  /** A call that stands as a statement. */
  STATEMENT,
  THROW,
  /** Has a name, unless it is a lambda; and may have an owner, a return type and a body. */
  FUNCTION,
  /** A block that no condition can switch off. {@code (#set! as TEXT)} says what to call it. */
  BLOCK,
  /** Has its condition as its value. A guard or filter is its own value. */
  IF,
  /** Has its condition as its value. */
  TERNARY,
  /** May have its condition as its value. */
  LOOP,
  /** A statement that {@code break} leaves, though it is no loop. */
  SWITCH,
  /** A block whose checked exceptions are caught, so that what throws them must stay. */
  TRY,
  /** A break or continue. */
  JUMP,
  /** Has a name, and may have a type and a value. */
  DECLARATION,
  /** Has its target as its name, a value, and an operator if it is compound. */
  ASSIGNMENT,
  /** Binds a name or narrows a type if it is true, so that later code needs it. */
  BINDING,
  /** Likewise if it is false. */
  NEGATED_BINDING,
  /** Has an operator, and a left and a right operand. */
  BINARY,
  /** Has an operator. */
  UNARY,
  /** A call or a constructor, with a name. */
  CALL,
  /** The operator of optional chaining. {@code (#set! as TEXT)} says what replaces it. */
  OPTIONAL,
  /** Items with their brackets. {@code (#set! as TEXT)} can say how to empty it. */
  COLLECTION,
  /** The keyword alone. */
  AWAIT,
  /** A literal regular expression, or its pattern. */
  REGEX,
  STRING,
  NUMBER,
  BOOLEAN
}
