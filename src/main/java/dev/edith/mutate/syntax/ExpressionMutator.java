package dev.edith.mutate.syntax;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Swaps operators and library calls, and undoes the handling of null. */
record ExpressionMutator(SyntaxTree tree, DeclaredTypes types, MutationFinder out) {
  private static final Set<String> NEGATIONS = Dialect.words("! not");
  private static final Set<String> SHIFTS = Dialect.words("<< >> >>>");
  private static final Pattern EXTREME = Pattern.compile("f?(min|max|Min|Max|MIN|MAX)(Of)?");
  private static final Pattern LEAVES = Pattern.compile("(return|throw|break|continue|error)\\b");
  private static final Pattern NULL = Pattern.compile("null|undefined|nil");
  private static final Pattern FORM =
      Pattern.compile("[\\s(){}?:;]+|\\b(if|then|else|end|return)\\b");

  /** How far around a comparison to look for its operands. */
  private static final int REACH = 200;

  void binary(Construct binary) {
    Dialect dialect = tree.dialect(binary);
    Span sign = binary.part(Part.OPERATOR);
    String operator = tree.text(sign);
    Construct parent = binary.parent();
    boolean repeated =
        parent != null && parent.role == Role.BINARY && parent.part(Part.OPERATOR).equals(sign);
    boolean bracket =
        dialect.mistakesGenerics
            && "<>".contains(operator)
            && !Character.isWhitespace(tree.charAt(sign.start() - 1));
    if (repeated || bracket) {
      return;
    }
    if (operator.equals("not in") || operator.equals("is not")) {
      int not = sign.start() + operator.indexOf("not");
      out.drop(Operator.COMPARISON, binary, new Span(not, not + "not".length()));
    } else if (dialect.comparisons.containsKey(operator)) {
      List<String> others = dialect.comparisons.getOrDefault(operator, List.of());
      boolean boundaryIsMoot = others.size() > 1 && picksAnOperand(binary);
      for (String other : others.subList(boundaryIsMoot ? 1 : 0, others.size())) {
        out.swap(Operator.COMPARISON, binary, sign, other);
      }
    } else if (dialect.logic.containsKey(operator)) {
      if (!isNeededAsItIs(binary)) {
        out.swap(Operator.LOGIC, binary, sign, dialect.logic.getOrDefault(operator, ""));
      }
    } else if (operator.equals("??") || operator.equals("?:")) {
      fallback(binary, operator);
    } else if (!types.isText(binary.span)) {
      arithmetic(binary, binary.part(Part.LEFT), binary.part(Part.RIGHT));
    }
  }

  /** Whether the compiler lets later code use a name only because of how this is written. */
  private boolean isNeededAsItIs(Construct logic) {
    return tree.dialect(logic).checksFlow && ConditionMutator.binding(tree, logic.span) != null;
  }

  /** Mutates the operator of a compound assignment, and returns whether it is one of numbers. */
  boolean compound(Construct assignment) {
    Span target = assignment.part(Part.NAME);
    Span value = assignment.part(Part.VALUE);
    return !types.isText(target) && !types.isText(value) && arithmetic(assignment, target, value);
  }

  private boolean arithmetic(Construct construct, Span left, Span right) {
    Dialect dialect = tree.dialect(construct);
    String operator = tree.text(construct, Part.OPERATOR);
    String other = dialect.arithmetic.get(operator);
    if (other == null || tree.is(left, Role.COLLECTION) || tree.is(right, Role.COLLECTION)) {
      return false;
    }
    // Where a shift may be an append or a write to a stream, only a number's is mutated.
    boolean overloaded =
        SHIFTS.contains(operator) && dialect.overloadsShifts && !tree.is(left, Role.NUMBER);
    boolean ofPointers = dialect.hasPointers && operator.startsWith("-") && types.isPointer(right);
    String neutral = "*/".indexOf(operator.charAt(0)) >= 0 ? "1" : "0";
    boolean equivalent =
        "%&|^".indexOf(operator.charAt(0)) < 0
            && right.length() == 1
            && tree.text(right).equals(neutral);
    if (!overloaded && !ofPointers && !equivalent) {
      out.swap(Operator.ARITHMETIC, construct, construct.part(Part.OPERATOR), other);
    }
    return true;
  }

  /**
   * Whether a comparison only picks the greater or the lesser of its operands, as in {@code a > b ?
   * a : b} and {@code if (a > b) b = a}. For equal operands, either will do.
   */
  private boolean picksAnOperand(Construct comparison) {
    Construct parent = comparison.parent();
    if (parent == null
        || parent.span.length() > REACH
        || !parent.part(Part.VALUE).equals(comparison.span)
        || (parent.role != Role.IF && parent.role != Role.TERNARY)) {
      return false;
    }
    String rest =
        bare(new Span(parent.span.start(), comparison.span.start()))
            + bare(new Span(comparison.span.end(), parent.span.end()));
    String a = bare(comparison.part(Part.LEFT));
    String b = bare(comparison.part(Part.RIGHT));
    return List.of(a + b, b + a, a + "=" + b, b + "=" + a).contains(rest);
  }

  private String bare(Span span) {
    return FORM.matcher(tree.text(span)).replaceAll("");
  }

  private void fallback(Construct binary, String operator) {
    Span right = binary.part(Part.RIGHT);
    if (!tree.matches(right, NULL)) {
      String nothing = tree.dialect(binary).noFallback;
      out.replace(Operator.NULLISH, binary, right, nothing, operator + " has no fallback");
    }
    if (!tree.startsWith(right, LEAVES)) {
      Span left = new Span(binary.span.start(), right.start());
      out.replace(Operator.NULLISH, binary, left, "", operator + " always falls back");
    }
  }

  void optional(Construct chain) {
    String plain = Objects.requireNonNullElse(chain.setting, "");
    out.replace(Operator.NULLISH, chain, chain.span, plain, "the access is not optional");
  }

  void unary(Construct unary) {
    Span sign = unary.part(Part.OPERATOR);
    String operator = tree.text(sign);
    Span operand = new Span(sign.end(), unary.span.end());
    List<String> others = tree.dialect(unary).comparisons.get(operator);
    if (others != null) {
      others.forEach(other -> out.swap(Operator.COMPARISON, unary, sign, other));
    } else if (operator.equals("++") || operator.equals("--")) {
      out.swap(Operator.ARITHMETIC, unary, sign, operator.equals("++") ? "--" : "++");
    } else if (NEGATIONS.contains(operator) && !operand.isEmpty()) {
      if (!isNeededAsItIs(unary)) {
        out.drop(Operator.LOGIC, unary, sign);
      }
    } else if (operator.equals("-") && !tree.is(operand, Role.NUMBER)) {
      out.drop(Operator.ARITHMETIC, unary, sign);
    }
  }

  void libraryCall(Construct call) {
    Map<String, String> swaps = tree.dialect(call).library;
    String name = tree.text(call, Part.NAME);
    String receiver = tree.receiver(call);
    String other =
        receiver.isEmpty()
            ? swaps.get(name)
            : swaps.getOrDefault(receiver + "." + name, swaps.get("." + name));
    if (other != null
        && types.isDefined(name)
        && !types.isDefined(other)
        && !swaps.containsKey(receiver + "." + name)) {
      other = null;
    }
    if (other == null && EXTREME.matcher(name).matches() && types.isCalled(opposite(name))) {
      other = opposite(name);
    }
    if (other != null) {
      out.swap(Operator.LIBRARY, call, call.part(Part.NAME), other);
    }
  }

  private static String opposite(String extreme) {
    return extreme.contains("in") || extreme.contains("IN")
        ? extreme.replace("in", "ax").replace("IN", "AX")
        : extreme.replace("ax", "in").replace("AX", "IN");
  }
}
