package dev.edith.mutate.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Forces whole conditions, and each operand of a logical operator. */
final class ConditionMutator {
  private static final Set<String> CONJUNCTIONS = Dialect.words("&& and");

  /** Operators that bind less tightly than the logical ones, in some language. */
  private static final Pattern LOOSE = Pattern.compile("\\?\\?|\\?:|[-+*/|&^:]*=|,");

  private static final Pattern CONSTANT = Pattern.compile("(?i)true|false|[01:]");

  /** How many constructs of a condition are searched for a binding. */
  private static final int REACH = 100;

  private final SyntaxTree tree;
  private final MutationFinder out;

  /** The operations that have been seen as part of a larger one. */
  private final Set<Construct> seen = new HashSet<>();

  ConditionMutator(SyntaxTree tree, MutationFinder out) {
    this.tree = tree;
    this.out = out;
  }

  /** The first thing in an expression that binds a name which later code may need. */
  static @Nullable Construct binding(SyntaxTree tree, Span expression) {
    List<Construct> inside = tree.within(expression);
    for (Construct each : inside.subList(0, Math.min(REACH, inside.size()))) {
      Construct function = each.enclosing(Role.FUNCTION);
      if ((each.role == Role.BINDING || each.role == Role.NEGATED_BINDING)
          && (function == null || !expression.contains(function.span))) {
        return each;
      }
    }
    return null;
  }

  void force(Construct construct) {
    Span condition = construct.part(Part.VALUE);
    if (condition.isEmpty() || tree.matches(condition, CONSTANT)) {
      return;
    }
    Dialect dialect = tree.dialect(construct);
    String subject =
        switch (construct.role) {
          case LOOP -> "the loop's condition";
          case TERNARY -> "the ternary's condition";
          default -> "the condition";
        };
    Construct binding = binding(tree, condition);
    if (construct.role == Role.LOOP) {
      // The other value would only make the loop endless.
      boolean until = tree.wordBefore(tree.codeBefore(condition.start())).equals("until");
      String template =
          binding != null ? dialect.falseAfter : until ? dialect.forcedTrue : dialect.loopFalse;
      force(construct, condition, subject, until, template);
    } else if (dialect.narrowing != null && tree.matches(condition, dialect.narrowing)) {
      force(construct, condition, subject, true, dialect.trueAfter);
      force(construct, condition, subject, false, dialect.falseAfter);
    } else if (binding == null) {
      force(construct, condition, subject, true, dialect.forcedTrue);
      force(construct, condition, subject, false, dialect.forcedFalse);
    } else if (bindsIfTrue(binding, condition)) {
      force(construct, condition, subject, false, dialect.falseAfter);
    } else {
      force(construct, condition, subject, true, dialect.trueAfter);
    }
  }

  private void force(Construct in, Span span, String subject, boolean value, String template) {
    if (!template.isEmpty()) {
      out.replace(Operator.CONDITION, in, span, template, subject + " is always " + value);
    }
  }

  private boolean bindsIfTrue(Construct binding, Span condition) {
    boolean ifTrue = binding.role == Role.BINDING;
    Construct unary = binding.enclosing(Role.UNARY);
    for (; unary != null && condition.contains(unary.span); unary = unary.enclosing(Role.UNARY)) {
      ifTrue = !ifTrue;
    }
    return ifTrue;
  }

  /**
   * Gives each operand the value that makes it count for nothing. The operands are read off the
   * sequence of operators, because the grammars of Swift and shell get precedence wrong.
   */
  void forceOperands(Construct root) {
    if (seen.remove(root) || isLoose(root)) {
      return;
    }
    List<Span> operators = logicalOperators(root);
    Dialect dialect = tree.dialect(root);
    for (int i = 0; i <= operators.size() && !operators.isEmpty(); i++) {
      Span before = i == 0 ? Span.NONE : operators.get(i - 1);
      Span after = i == operators.size() ? Span.NONE : operators.get(i);
      Span operand =
          tree.trim(
              new Span(
                  before.isEmpty() ? root.span.start() : before.end(),
                  after.isEmpty() ? root.span.end() : after.start()));
      boolean value =
          CONJUNCTIONS.contains(tree.text(before)) || CONJUNCTIONS.contains(tree.text(after));
      boolean whole = "(.[".indexOf(tree.charAt(operand.end())) < 0;
      if (whole
          && !operand.isEmpty()
          && !tree.matches(operand, CONSTANT)
          && binding(tree, operand) == null) {
        force(
            root,
            operand,
            "the operand",
            value,
            value ? dialect.trueOperand : dialect.falseOperand);
      }
    }
  }

  /** Those of an operation and of its operands, but not from within parentheses; in order. */
  private List<Span> logicalOperators(Construct root) {
    List<Span> operators = new ArrayList<>();
    Deque<Construct> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      Construct binary = open.pop();
      if (binary.has(Part.LEFT)
          && tree.dialect(root).logic.containsKey(tree.text(binary, Part.OPERATOR))) {
        operators.add(binary.part(Part.OPERATOR));
      }
      for (Part side : List.of(Part.LEFT, Part.RIGHT)) {
        Construct inner = tree.at(binary.part(side), Role.BINARY);
        if (inner != null && inner != binary && !isLoose(inner)) {
          seen.add(inner);
          open.push(inner);
        }
      }
    }
    operators.sort(Comparator.comparingInt(Span::start));
    return operators;
  }

  private boolean isLoose(Construct binary) {
    return tree.matches(binary.part(Part.OPERATOR), LOOSE);
  }
}
