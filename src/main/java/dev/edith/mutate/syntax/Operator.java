package dev.edith.mutate.syntax;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A mutation operator: one kind of small fault. docs/operators.md has examples of each. */
public enum Operator {
  COMPARISON,
  ARITHMETIC,
  LOGIC,
  CONSTANT,
  CONDITION,
  CALL,
  JUMP,
  RETURN,
  BODY,
  BLOCK,
  ASSIGNMENT,
  STRING,
  COLLECTION,
  THROW,
  LIBRARY,
  NULLISH,
  AWAIT,
  CHAIN,
  REGEX,
  LAMBDA;

  private final String word = name().toLowerCase(Locale.ROOT);

  /** Its name in {@code --operators} and in reports. */
  public String word() {
    return word;
  }

  public static Optional<Operator> named(String word) {
    return Stream.of(values()).filter(operator -> operator.word().equals(word)).findFirst();
  }
}
