package dev.edith.mutate.syntax;

import dev.edith.text.Problem;
import java.util.List;
import java.util.Locale;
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

  /** Throws if there is none. */
  public static Operator named(String word) {
    List<String> all = Stream.of(values()).map(Operator::word).toList();
    int index = all.indexOf(word.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      String hint = "Choose among: " + String.join(", ", all) + ".";
      throw Problem.usage("there is no operator '" + word + "'", hint);
    }
    return values()[index];
  }
}
