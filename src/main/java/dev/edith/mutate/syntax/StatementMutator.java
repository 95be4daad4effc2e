package dev.edith.mutate.syntax;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Removes calls and throws, and swaps break and continue. */
final class StatementMutator {
  /** Constructors, calls that the compiler insists on, and assertions, which pass anyway. */
  private static final Pattern KEPT =
      Pattern.compile("super|this|__init__|va_start|va_end|exec|(?i:(debug_)?assert(_eq|_ne)?)");

  private static final Pattern ENDLESS =
      Pattern.compile("loop\\b|for\\s*\\{|for\\s*\\([^;\\n]*;\\s*;|while\\s*\\(?true\\b");
  private static final Pattern JUMP = Pattern.compile("(\\w+)\\s*;?");
  private static final Pattern WORD = Pattern.compile("\\w+");

  private final SyntaxTree tree;
  private final MutationFinder out;

  /** Where the statements so far have ended. */
  private final BitSet ends = new BitSet();

  StatementMutator(SyntaxTree tree, MutationFinder out) {
    this.tree = tree;
    this.out = out;
  }

  void call(Construct statement) {
    Construct append = tree.at(statement.span, Role.BINARY);
    Construct call = append == null ? tree.first(statement.span, Role.CALL) : append;
    if (call == null) {
      return;
    }
    String name = tree.text(call, append == null ? Part.NAME : Part.OPERATOR);
    boolean delegates = name.equals("init") && tree.receiver(call).matches("super|self");
    if (tree.dialect(statement).throwers.contains(name)
        && tree.receiver(call).matches("|os|sys|std|System")) {
      dropThrow(statement, name);
    } else if (!KEPT.matcher(name).matches() && !delegates && !name.contains("\n")) {
      remove(Operator.CALL, statement, statement.span, "the call to " + name + " is removed");
    }
  }

  void dropThrow(Construct statement) {
    Matcher keyword = WORD.matcher(tree.text).region(statement.span.start(), statement.span.end());
    dropThrow(statement, keyword.lookingAt() ? keyword.group() : "throw");
  }

  private void dropThrow(Construct statement, String keyword) {
    String description = "the " + keyword + " is removed";
    Dialect dialect = tree.dialect(statement);
    Construct function = statement.enclosing(Role.FUNCTION);
    String type = function == null ? "" : tree.text(function, Part.TYPE);
    if (function == null
        || dialect.returnsNothing(type)
        || type.isEmpty()
        || !mustLeave(statement, function)) {
      remove(Operator.THROW, statement, statement.span, description);
    } else if (!dialect.valuesOf(type).isEmpty()) {
      String leave = dialect.returnStatement.replace("%s", dialect.valuesOf(type).get(0));
      out.replace(
          Operator.THROW,
          statement,
          statement.span,
          dialect.instead.replace("%r", leave),
          description);
    }
  }

  /** Whether the function might end without a value if this statement did not leave it. */
  private boolean mustLeave(Construct statement, Construct function) {
    int next = tree.codeAfter(statement.span.end());
    while (next < function.span.end() && "};".indexOf(tree.charAt(next)) >= 0) {
      next = tree.codeAfter(next + 1);
    }
    Construct guard = statement.enclosingInFunction(Role.IF);
    return next >= function.span.end() || guard == null;
  }

  /** Takes a statement out, and leaves a placeholder where the syntax needs one. */
  void remove(Operator operator, Construct in, Span statement, String description) {
    Dialect dialect = tree.dialect(in);
    String template = in.enclosingInFunction(Role.TRY) == null ? dialect.removed : dialect.disabled;
    int before = tree.codeBefore(statement.start());
    boolean inBlock =
        before == 0 || ends.get(before) || ";{}".indexOf(tree.charAt(before - 1)) >= 0;
    ends.set(statement.end());
    if (!inBlock && dialect.removed.isEmpty()) {
      template = template.isEmpty() ? "{}" : "{ " + template + " }";
    }
    out.replace(operator, in, statement, template, description);
  }

  void jump(Construct jump) {
    Matcher word = JUMP.matcher(tree.text(jump.span));
    Construct loop = jump.enclosingInFunction(Role.LOOP);
    Construct cases = jump.enclosing(Role.SWITCH);
    Dialect dialect = tree.dialect(jump);
    if (!word.matches() || loop == null || (cases != null && loop.span.contains(cases.span))) {
      return;
    }
    String other = dialect.jumps.get(word.group(1));
    // What follows an endless loop is reachable or not by its breaks, and compilers check that.
    if (other != null && !(dialect.checksFlow && tree.startsWith(loop.span, ENDLESS))) {
      Span keyword = new Span(jump.span.start(), jump.span.start() + word.end(1));
      out.swap(Operator.JUMP, jump, keyword, other);
    }
  }
}
