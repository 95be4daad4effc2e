package dev.edith.mutate.syntax;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Swaps operators and library calls, and undoes the handling of null. */
record ExpressionMutator(SyntaxTree tree, DeclaredTypes types, MutationFinder out) {
  static final Set<String> NEGATIONS = Dialect.words("! not");
  private static final Set<String> SHIFTS = Dialect.words("<< >> >>>");
  private static final Pattern EXTREME = Pattern.compile("f?(min|max|Min|Max|MIN|MAX)(Of)?");
  private static final Pattern LEAVES = Pattern.compile("(return|throw|break|continue|error)\\b");
  private static final Pattern NULL = Pattern.compile("null|undefined|nil");
  private static final Pattern FORM =
      Pattern.compile("[\\s(){}?:;]+|\\b(if|then|else|end|return)\\b");

  /** How far around a comparison to look for its operands. */
  private static final int REACH = 200;

  void binary(Construct binary) {
    Dialect dialect = binary.dialect;
    Span sign = binary.operator;
    String operator = sign.text();
    boolean repeated = binary.parent.role == Role.BINARY && binary.parent.operator.coincides(sign);
    boolean bracket =
        dialect.mistakesGenerics
            && "<>".contains(operator)
            && !Character.isWhitespace(tree.charAt(sign.start - 1));
    if (repeated || bracket) {
      return;
    }
    List<String> others = dialect.comparisons.get(operator);
    if (operator.equals("not in") || operator.equals("is not")) {
      int not = sign.start + operator.indexOf("not");
      out.drop(Operator.COMPARISON, binary, tree.span(not, not + "not".length()));
    } else if (others != null) {
      boolean boundaryIsMoot = others.size() > 1 && picksAnOperand(binary);
      for (String other : others.subList(boundaryIsMoot ? 1 : 0, others.size())) {
        out.swap(Operator.COMPARISON, binary, sign, other);
      }
    } else if (dialect.logic.containsKey(operator)) {
      if (!isNeededAsItIs(binary)) {
        out.swap(Operator.LOGIC, binary, sign, dialect.logic.get(operator));
      }
    } else if (operator.equals("??") || operator.equals("?:")) {
      fallback(binary, operator);
    } else if (!types.isText(binary)) {
      arithmetic(binary, binary.left, binary.right);
    }
  }

  /** Whether the compiler lets later code use a name only because of how this is written. */
  private boolean isNeededAsItIs(Construct logic) {
    return logic.dialect.checksFlow && ConditionMutator.binding(tree, logic).exists();
  }

  /** Mutates the operator of a compound assignment, and returns whether it is one of numbers. */
  boolean compound(Construct it) {
    return !types.isText(it.name) && !types.isText(it.value) && arithmetic(it, it.name, it.value);
  }

  private boolean arithmetic(Construct construct, Span left, Span right) {
    Dialect dialect = construct.dialect;
    String operator = construct.operator.text();
    String other = dialect.arithmetic.get(operator);
    if (other == null || tree.is(left, Role.COLLECTION) || tree.is(right, Role.COLLECTION)) {
      return false;
    }
    // Where a shift may be an append or a write to a stream, only a number's is mutated.
    boolean overloaded =
        SHIFTS.contains(operator) && dialect.overloadsShifts && !tree.is(left, Role.NUMBER);
    boolean ofPointers = dialect.hasPointers && operator.startsWith("-") && types.isPointer(right);
    String neutral = "*/".indexOf(operator.charAt(0)) >= 0 ? "1" : "0";
    boolean equivalent = "%&|^".indexOf(operator.charAt(0)) < 0 && right.reads(neutral);
    if (!overloaded && !ofPointers && !equivalent) {
      out.swap(Operator.ARITHMETIC, construct, construct.operator, other);
    }
    return true;
  }

  /**
   * Whether a comparison only picks the greater or the lesser of its operands, as in {@code a > b ?
   * a : b} and {@code if (a > b) b = a}. For equal operands, either will do.
   */
  private static boolean picksAnOperand(Construct comparison) {
    Construct choice = comparison.parent;
    boolean chooses = choice.role == Role.IF || choice.role == Role.TERNARY;
    if (!chooses || choice.length() > REACH || !choice.value.coincides(comparison)) {
      return false;
    }
    String rest = bare(choice.upTo(comparison.start)) + bare(choice.from(comparison.end));
    String a = bare(comparison.left);
    String b = bare(comparison.right);
    return List.of(a + b, b + a, a + "=" + b, b + "=" + a).contains(rest);
  }

  private static String bare(Span span) {
    return FORM.matcher(span.text()).replaceAll("");
  }

  private void fallback(Construct binary, String sign) {
    Span right = binary.right;
    if (!right.matches(NULL)) {
      out.replace(
          Operator.NULLISH, binary, right, binary.dialect.noFallback, sign + " has no fallback");
    }
    if (!right.startsWith(LEAVES)) {
      out.replace(
          Operator.NULLISH, binary, binary.upTo(right.start), "", sign + " always falls back");
    }
  }

  void optional(Construct chain) {
    out.replace(Operator.NULLISH, chain, chain, chain.setting, "the access is not optional");
  }

  void unary(Construct unary) {
    Span sign = unary.operator;
    Span operand = unary.from(sign.end);
    List<String> others = unary.dialect.comparisons.get(sign.text());
    if (others != null) {
      others.forEach(other -> out.swap(Operator.COMPARISON, unary, sign, other));
    } else if (sign.reads("++") || sign.reads("--")) {
      out.swap(Operator.ARITHMETIC, unary, sign, sign.reads("++") ? "--" : "++");
    } else if (NEGATIONS.contains(sign.text()) && !operand.isEmpty() && !isNeededAsItIs(unary)) {
      out.drop(Operator.LOGIC, unary, sign);
    } else if (sign.reads("-") && !tree.is(operand, Role.NUMBER)) {
      out.drop(Operator.ARITHMETIC, unary, sign);
    }
  }

  void libraryCall(Construct call) {
    Map<String, String> swaps = call.dialect.opposites;
    String name = call.name.text();
    String receiver = tree.receiver(call);
    String other = receiver.isEmpty() ? null : swaps.get(receiver + "." + name);
    if (other == null) {
      other = swaps.get(receiver.isEmpty() ? name : "." + name);
      // The file's own function of that name may have no opposite.
      other = types.defined.contains(name) && !types.defined.contains(other) ? null : other;
    }
    if (other == null && call.name.matches(EXTREME) && types.called.contains(opposite(name))) {
      other = opposite(name);
    }
    if (other != null) {
      out.swap(Operator.LIBRARY, call, call.name, other);
    }
  }

  private static String opposite(String extreme) {
    return extreme.contains("in") || extreme.contains("IN")
        ? extreme.replace("in", "ax").replace("IN", "AX")
        : extreme.replace("ax", "in").replace("AX", "IN");
  }
}
