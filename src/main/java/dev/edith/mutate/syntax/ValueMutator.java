package dev.edith.mutate.syntax;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Puts a plain value of the right type in place of a returned or assigned one, or of a body. */
record ValueMutator(
    SyntaxTree tree, DeclaredTypes types, StatementMutator statements, MutationFinder out) {
  private static final Pattern NULL =
      Pattern.compile(
          "null|nil|None|NULL|nullptr|undefined|default|0|\\{\\}|\\*new\\(.*|\\w+ as any|null!");
  private static final Pattern EMPTY =
      Pattern.compile(
          "([\\w.:]*\\b(empty\\w*|EMPTY\\w*|of|\\w+Of|new|vec!)|(new \\w*)?(List|Map|Set))"
              + "(<[^()]*>)?(\\(\\)|\\[\\])?|Nil|\\[:?\\]");
  static final Pattern BLANKS = Pattern.compile("\\s+");
  private static final Pattern CALLS_SUPER = Pattern.compile("super\\s*\\(");

  private static final Set<Role> FLOW = EnumSet.of(Role.RETURN, Role.THROW, Role.ASSIGNMENT);

  void returned(Construct statement) {
    String type = statement.function().type.text();
    if (!statement.value.isEmpty() && (type.isEmpty() || !statement.dialect.returnsNothing(type))) {
      replaceValue(Operator.RETURN, statement, type, statement.dialect.returned, "returned");
    }
  }

  void assigned(Construct assignment) {
    Dialect dialect = assignment.dialect;
    Span value = assignment.value;
    if (value.isEmpty()
        || tree.is(value, Role.FUNCTION)
        || types.labels.contains(assignment.name.text())) {
      return;
    }
    boolean declares = assignment.role == Role.DECLARATION;
    String type = declares ? assignment.type.text() : types.typeOf(assignment.name);
    boolean compound = !assignment.operator.isEmpty() && !assignment.operator.reads("=");
    boolean hasValues =
        type.isEmpty()
            ? dialect.infersLoosely || isBoolean(dialect, value)
            : !dialect.valuesOf(type).isEmpty();
    if (!compound && !dialect.removesAssignments && hasValues) {
      replaceValue(Operator.ASSIGNMENT, assignment, type, "%v", "assigned");
    } else if (!declares && (compound || !isLiteral(value))) {
      removeAssignment(assignment);
    }
  }

  private void replaceValue(
      Operator operator, Construct in, String type, String template, String how) {
    if (isLiteral(in.value)) {
      return;
    }
    Dialect dialect = in.dialect;
    List<String> truths = List.of(dialect.booleans.no(), dialect.booleans.yes());
    boolean isTruth = type.isEmpty() && isBoolean(dialect, in.value);
    for (String other : isTruth ? truths : dialect.valuesOf(type)) {
      if (!isSame(in.value, other)) {
        String description = "the " + how + " value becomes " + plain(other);
        out.replace(operator, in, in.value, template.replace("%v", other), description);
      }
    }
  }

  private void removeAssignment(Construct it) {
    int before = tree.codeBefore(it.start);
    boolean semicolon = tree.charAt(it.end) == ';';
    boolean alone =
        before <= tree.lineAt(it.start).start
            && !tree.isAnyOf("(,=", before - 1)
            && (semicolon || tree.lineOf(tree.codeAfter(it.end)) > tree.lineOf(it.end));
    // Swift's initializer has to set every property.
    boolean initializes = it.function().name.reads("init") && it.text().startsWith("self.");
    if (alone && !initializes) {
      Span statement = it.upTo(it.end + (semicolon ? 1 : 0));
      statements.remove(Operator.ASSIGNMENT, it, statement, "the assignment is removed");
    }
  }

  void body(Construct function) {
    Dialect dialect = function.dialect;
    Span body = tree.trim(function.body);
    String type = function.type.text();
    boolean braced = tree.charAt(body.start) == '{' && dialect.bodyTemplate.startsWith("{");
    Span inner = braced ? tree.unbraced(body) : body;
    if (braced && inner.startsWith(CALLS_SUPER)) {
      return;
    }
    boolean returns =
        tree.within(body).stream()
            .anyMatch(it -> it.role == Role.RETURN && it.function() == function);
    List<String> values =
        dialect.valueOfBody.isEmpty() ? dialect.valuesOf(type) : List.of(dialect.valueOfBody);
    String value = values.isEmpty() ? "" : values.get(0);
    if (dialect.returnsNothing(type) || (type.isEmpty() && !returns)) {
      if (!alreadyMade(inner, value) || (returns && braced)) {
        replaceBody(function, body, dialect.emptyBody, "the body is emptied");
      }
    } else if (!value.isEmpty() && !alreadyMade(inner, value)) {
      String replacement = dialect.bodyTemplate.replace("%v", value);
      replaceBody(function, body, replacement, "the body only returns " + plain(value));
    }
  }

  private void replaceBody(Construct function, Span body, String template, String description) {
    // Where the old code has to stay, only the opening brace is replaced.
    boolean stays = template.startsWith("{") && !template.endsWith("}");
    out.replace(
        Operator.BODY, function, stays ? body.upTo(body.start + 1) : body, template, description);
  }

  void block(Construct block) {
    Span code = tree.trim(block);
    boolean repeats = block.parent.role == Role.LOOP && block.parent.end == block.end;
    // The compiler may count on a branch to leave, to set a variable, or to throw what is caught.
    boolean needed =
        block.enclosingInFunction(Role.TRY).exists()
            || (!repeats && tree.within(code).stream().anyMatch(it -> FLOW.contains(it.role)));
    if (!(block.dialect.checksFlow && needed) && !isRemoved(tree.unbraced(code))) {
      String description = "the " + block.setting + " is emptied";
      out.replace(Operator.BLOCK, block, code, block.dialect.emptyBlock, description);
    }
  }

  private boolean isRemoved(Span statement) {
    return out.has(statement, offer -> offer.description().endsWith(" is removed"));
  }

  /** Whether a body is one statement that returns this value, or has a mutant to that effect. */
  private boolean alreadyMade(Span statements, String value) {
    Construct only = tree.at(statements, Role.RETURN);
    return only.exists()
        ? isSame(only.value, value) || out.has(only.value, offer -> offer.text().startsWith(value))
        : isRemoved(statements);
  }

  /** Whether the operators for literals already change it, as they do {@code List.of(a, b)}. */
  private boolean isLiteral(Span value) {
    Construct call = tree.at(value, Role.CALL);
    Span items = call.exists() ? value.from(call.name.end) : value;
    return tree.is(tree.is(value, Role.UNARY) ? value.from(value.start + 1) : value, Role.NUMBER)
        || tree.is(value, Role.BOOLEAN)
        || tree.is(value, Role.STRING)
        || (tree.is(items, Role.COLLECTION) && !LiteralMutator.isEmpty(tree, items));
  }

  private boolean isBoolean(Dialect dialect, Span value) {
    String operator = tree.at(value, Role.BINARY).operator.text();
    return dialect.comparisons.containsKey(operator)
        || (dialect.logic.containsKey(operator) && !dialect.infersLoosely)
        || ExpressionMutator.NEGATIONS.contains(tree.at(value, Role.UNARY).operator.text());
  }

  private static boolean isSame(Span value, String other) {
    return value.reads(other)
        || (value.matches(NULL) && NULL.matcher(other).matches())
        || (EMPTY.matcher(other).matches() && value.matches(EMPTY));
  }

  /** A value without what it needs only to compile. */
  private static String plain(String value) {
    return BLANKS.matcher(value.replace(" as any", "").replace("java.util.", "")).replaceAll(" ");
  }
}
