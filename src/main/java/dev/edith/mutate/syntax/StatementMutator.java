package dev.edith.mutate.syntax;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Removes calls and throws, and swaps break and continue. Earlier ones end at {@code ends}. */
record StatementMutator(SyntaxTree tree, MutationFinder out, BitSet ends) {
  /** Constructors, calls that the compiler insists on, and assertions, which pass anyway. */
  private static final Pattern KEPT =
      Pattern.compile("super|this|__init__|va_start|va_end|exec|(?i:(debug_)?assert(_eq|_ne)?)");

  private static final Pattern ENDLESS =
      Pattern.compile("loop\\b|for\\s*\\{|for\\s*\\([^;\\n]*;\\s*;|while\\s*\\(?true\\b");
  private static final Pattern JUMP = Pattern.compile("(\\w+)\\s*;?");
  private static final Pattern WORD = Pattern.compile("\\w+");

  void call(Construct statement) {
    Construct append = tree.at(statement, Role.BINARY);
    Construct call = append.exists() ? append : tree.first(statement, Role.CALL);
    String name = (append.exists() ? call.operator : call.name).text();
    boolean delegates = name.equals("init") && tree.receiver(call).matches("super|self");
    if (statement.dialect.throwers.contains(name)
        && tree.receiver(call).matches("|os|sys|std|System")) {
      dropThrow(statement, name);
    } else if (call.exists()
        && !KEPT.matcher(name).matches()
        && !delegates
        && !name.contains("\n")) {
      remove(Operator.CALL, statement, statement, "the call to " + name + " is removed");
    }
  }

  void dropThrow(Construct statement) {
    Matcher keyword = statement.matcher(WORD);
    dropThrow(statement, keyword.lookingAt() ? keyword.group() : "throw");
  }

  private void dropThrow(Construct statement, String keyword) {
    String description = "the " + keyword + " is removed";
    Dialect dialect = statement.dialect;
    String type = statement.function().type.text();
    if (type.isEmpty() || dialect.returnsNothing(type) || !mustLeave(statement)) {
      remove(Operator.THROW, statement, statement, description);
    } else if (!dialect.valuesOf(type).isEmpty()) {
      String leave = dialect.insteadOfThrow.replace("%v", dialect.valuesOf(type).get(0));
      out.replace(Operator.THROW, statement, statement, leave, description);
    }
  }

  /** Whether the function might end without a value if this statement did not leave it. */
  private boolean mustLeave(Construct statement) {
    int next = tree.codeAfter(statement.end);
    while (tree.isAnyOf("};", next)) {
      next = tree.codeAfter(next + 1);
    }
    return next >= statement.function().end || !statement.enclosingInFunction(Role.IF).exists();
  }

  /** Takes a statement out, and leaves a placeholder where the syntax needs one. */
  void remove(Operator operator, Construct in, Span statement, String description) {
    Dialect dialect = in.dialect;
    String template =
        in.enclosingInFunction(Role.TRY).exists() ? dialect.disabled : dialect.removed;
    int before = tree.codeBefore(statement.start);
    boolean inBlock = before == 0 || ends.get(before) || tree.isAnyOf(";{}", before - 1);
    ends.set(statement.end);
    if (!inBlock && dialect.removed.isEmpty()) {
      template = template.isEmpty() ? "{}" : "{ " + template + " }";
    }
    out.replace(operator, in, statement, template, description);
  }

  void jump(Construct jump) {
    Matcher word = jump.matcher(JUMP);
    Construct loop = jump.enclosingInFunction(Role.LOOP);
    if (!word.matches() || !loop.exists() || loop.contains(jump.enclosing(Role.SWITCH))) {
      return;
    }
    String other = jump.dialect.jumps.get(word.group(1));
    // What follows an endless loop is reachable or not by its breaks, and compilers check that.
    if (other != null && !(jump.dialect.checksFlow && loop.startsWith(ENDLESS))) {
      out.swap(Operator.JUMP, jump, jump.upTo(word.end(1)), other);
    }
  }
}
