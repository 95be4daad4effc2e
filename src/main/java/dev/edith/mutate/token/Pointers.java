package dev.edith.mutate.token;

import dev.edith.mutate.token.Token.Kind;
import java.util.List;
import java.util.Set;

/** Tells pointers from numbers, where both are written with the same signs. */
final class Pointers {
  private static final Set<String> BEFORE_DECLARATION = Language.words("; { } ( , :: :");
  private static final Set<String> AFTER_DECLARATION = Language.words("; , ) = ( [ :: :");
  private static final Set<String> BUILT_IN_TYPES =
      Language.words("int char long short float double unsigned signed bool auto byte FILE");
  private static final Set<String> GIVES_VALUE = Language.words("= == !=");
  private static final Set<String> BEFORE_RESULT = Language.words("return ? :");
  private static final Set<String> AFTER_VALUE = Language.words("; , ) : ? && ||");
  private static final Set<String> STARS = Language.words("* **");

  private Pointers() {}

  /** Whether a star or ampersands between two names are rather part of a declaration. */
  static boolean isDeclaredBy(Token sign, Code code) {
    Token type = sign.previous;
    Token name = sign.next;
    if (!code.has(Trait.POINTERS) || name.kind == Kind.NUMBER || sign.is("||")) {
      return false;
    }
    if (type.inert || type.isAny(BUILT_IN_TYPES) || type.text.endsWith("_t") || name.is("const")) {
      return true;
    }
    if (sign.is("*") && type.closes()) {
      return !sign.spaceBefore();
    }
    Token before = type.previous;
    Token bracket = sign.parent;
    boolean inExpression =
        bracket != null
            && (bracket.is("[") || (bracket.is("(") && !bracket.previous.endsOperand()));
    return code.has(Trait.SEMICOLONS)
        && type.isName()
        && !inExpression
        && (before.isEdge()
            || before.isAny(BEFORE_DECLARATION)
            || before.isName()
            || before.is("const"))
        && (name.kind == Kind.SIGN
            || name.is("operator")
            || name.next.isAny(AFTER_DECLARATION)
            || name.next.isName());
  }

  /** Whether the operand that starts here is a pointer, judged by its last name. */
  static boolean startsAt(Token start, FunctionNames names) {
    Token last = start.is("(") && start.skipped().previous.is("*") ? start.skipped() : start;
    if (last.is(")") || last.is("&")) {
      return true;
    }
    for (int i = 0; i < Code.REACH && (last.next.is(".") || last.next.is("->")); i++) {
      last = last.next.next;
    }
    return names.isPointer(last) && !last.next.is("[");
  }

  /** Whether a number is the null pointer, as C and C++ may spell it. */
  static boolean isNull(Token number, Code code, FunctionNames names) {
    if (!number.is("0")
        || !code.has(Trait.POINTERS)
        || !code.has(Trait.SEMICOLONS)
        || !number.next.isAny(AFTER_VALUE)) {
      return false;
    }
    Token before = number.previous;
    if (before.isAny(GIVES_VALUE) || (before.is("(") && number.next.is(")"))) {
      return names.isPointer(before.previous) && !isDereferenced(before.previous);
    }
    return before.isAny(BEFORE_RESULT)
        && code.statementAround(number).stream().anyMatch(token -> token.is("return"))
        && code.blocksAround(number).stream().anyMatch(block -> returnsPointer(code.headOf(block)));
  }

  private static boolean isDereferenced(Token name) {
    Token star = name.previous;
    return star.isAny(STARS) && !star.previous.isName() && !star.previous.is(">");
  }

  /** The head is read from its end, so the result's type comes after the parameters. */
  private static boolean returnsPointer(List<Token> head) {
    return head.stream()
        .dropWhile(token -> !token.is("("))
        .anyMatch(token -> token.isAny(STARS) && !token.previous.is("operator"));
  }
}
