package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Forces whole conditions and logical operands. Those {@code seen} are parts of larger ones. */
record ConditionMutator(SyntaxTree tree, MutationFinder out, Set<Construct> seen) {
  private static final Set<String> CONJUNCTIONS = Dialect.words("&& and");

  /** Operators that bind less tightly than the logical ones, in some language. */
  private static final Pattern LOOSE = Pattern.compile("\\?\\?|\\?:|[-+*/|&^:]*=|,");

  private static final Pattern CONSTANT = Pattern.compile("(?i)true|false|[01:]");

  /** How many constructs of a condition are searched for a binding. */
  private static final int REACH = 100;

  /** The first thing in an expression that binds a name which later code may need. */
  static Construct binding(SyntaxTree tree, Span expression) {
    return tree.within(expression).stream()
        .limit(REACH)
        .filter(it -> it.role == Role.BINDING || it.role == Role.NEGATED_BINDING)
        .filter(it -> !expression.contains(it.function()))
        .findFirst()
        .orElse(Construct.ABSENT);
  }

  void force(Construct in) {
    Span condition = in.value;
    if (condition.isEmpty() || condition.matches(CONSTANT)) {
      return;
    }
    Dialect dialect = in.dialect;
    Construct binding = binding(tree, condition);
    boolean narrows = condition.matches(dialect.narrowing);
    if (in.role == Role.LOOP) {
      // The other value would only make the loop endless.
      boolean until = tree.wordBefore(tree.codeBefore(condition.start)).equals("until");
      force(in, condition, until, binding.exists() ? dialect.evaluated : dialect.loop);
    } else if (!binding.exists() || narrows) {
      force(in, condition, true, narrows ? dialect.evaluated : dialect.forced);
      force(in, condition, false, narrows ? dialect.evaluated : dialect.forced);
    } else {
      force(in, condition, !bindsIfTrue(binding, condition), dialect.evaluated);
    }
  }

  private void force(Construct in, Span span, boolean value, Dialect.Truths spelling) {
    String subject =
        switch (in.role) {
          case LOOP -> "the loop's condition";
          case TERNARY -> "the ternary's condition";
          case BINARY -> "the operand";
          default -> "the condition";
        };
    if (!spelling.of(value).isEmpty()) {
      out.replace(
          Operator.CONDITION, in, span, spelling.of(value), subject + " is always " + value);
    }
  }

  private static boolean bindsIfTrue(Construct binding, Span condition) {
    boolean ifTrue = binding.role == Role.BINDING;
    Construct unary = binding.enclosing(Role.UNARY);
    for (; condition.contains(unary); unary = unary.enclosing(Role.UNARY)) {
      ifTrue = !ifTrue;
    }
    return ifTrue;
  }

  /**
   * Gives each operand the value that makes it count for nothing. The operands are read off the
   * sequence of operators, because the grammars of Swift and shell get precedence wrong.
   */
  void forceOperands(Construct root) {
    if (seen.remove(root) || root.operator.matches(LOOSE)) {
      return;
    }
    List<Span> operators = logicalOperators(root);
    for (int i = 0; i <= operators.size() && !operators.isEmpty(); i++) {
      Span before = i == 0 ? root.upTo(root.start) : operators.get(i - 1);
      Span after = i == operators.size() ? root.from(root.end) : operators.get(i);
      Span operand = tree.trim(root.from(before.end).upTo(after.start));
      boolean value = CONJUNCTIONS.contains(before.text()) || CONJUNCTIONS.contains(after.text());
      boolean whole = !operand.isEmpty() && !tree.isAnyOf("(.[", operand.end);
      if (whole && !operand.matches(CONSTANT) && !binding(tree, operand).exists()) {
        force(root, operand, value, root.dialect.operand);
      }
    }
  }

  /** Those of an operation and of its operands, but not from within parentheses; in order. */
  private List<Span> logicalOperators(Construct root) {
    List<Span> operators = new ArrayList<>();
    List<Construct> open = new ArrayList<>(List.of(root));
    while (!open.isEmpty()) {
      Construct binary = open.remove(open.size() - 1);
      if (!binary.left.isEmpty() && root.dialect.logic.containsKey(binary.operator.text())) {
        operators.add(binary.operator);
      }
      for (Span side : List.of(binary.left, binary.right)) {
        Construct inner = tree.at(side, Role.BINARY);
        if (inner.exists() && inner != binary && !inner.operator.matches(LOOSE)) {
          seen.add(inner);
          open.add(inner);
        }
      }
    }
    operators.sort(Comparator.comparingInt(operator -> operator.start));
    return operators;
  }
}
