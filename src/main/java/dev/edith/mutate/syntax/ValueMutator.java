package dev.edith.mutate.syntax;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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
  private static final Pattern NEGATION = Pattern.compile("!|not");
  private static final Pattern CALLS_SUPER = Pattern.compile("super\\s*\\(");

  private static final Set<Role> FLOW = EnumSet.of(Role.RETURN, Role.THROW, Role.ASSIGNMENT);

  void returned(Construct statement) {
    Construct function = statement.enclosing(Role.FUNCTION);
    String type = function == null ? "" : tree.text(function, Part.TYPE);
    Dialect dialect = tree.dialect(statement);
    Span value = statement.part(Part.VALUE);
    if (value.isEmpty() || (!type.isEmpty() && dialect.returnsNothing(type))) {
      return;
    }
    for (String other : replacements(dialect, type, value)) {
      String template = dialect.returned.replace("%v", other);
      out.replace(
          Operator.RETURN,
          statement,
          value,
          template,
          "the returned value becomes " + plain(other));
    }
  }

  void assigned(Construct assignment) {
    Dialect dialect = tree.dialect(assignment);
    Span value = assignment.part(Part.VALUE);
    if (value.isEmpty()
        || tree.is(value, Role.FUNCTION)
        || types.isLabel(tree.text(assignment, Part.NAME))) {
      return;
    }
    boolean declares = assignment.role == Role.DECLARATION;
    String type =
        declares ? tree.text(assignment, Part.TYPE) : types.typeOf(assignment.part(Part.NAME));
    boolean compound =
        assignment.has(Part.OPERATOR) && !tree.text(assignment, Part.OPERATOR).equals("=");
    boolean replaceable =
        !compound
            && dialect.replacesAssigned
            && (dialect.infersLoosely || !type.isEmpty() || isBoolean(dialect, value));
    if (replaceable && (type.isEmpty() || !dialect.valuesOf(type).isEmpty())) {
      for (String other : replacements(dialect, type, value)) {
        out.replace(
            Operator.ASSIGNMENT,
            assignment,
            value,
            other,
            "the assigned value becomes " + plain(other));
      }
    } else if (!declares && (compound || !isLiteral(value))) {
      removeAssignment(assignment);
    }
  }

  private void removeAssignment(Construct assignment) {
    Span span = assignment.span;
    int before = tree.codeBefore(span.start());
    boolean semicolon = tree.charAt(span.end()) == ';';
    boolean alone =
        before <= tree.line(tree.lineOf(span.start())).start()
            && "(,=".indexOf(tree.charAt(before - 1)) < 0
            && (semicolon || tree.lineOf(tree.codeAfter(span.end())) > tree.lineOf(span.end()));
    // Swift's initializer has to set every property.
    Construct function = assignment.enclosing(Role.FUNCTION);
    boolean initializes =
        function != null
            && tree.text(function, Part.NAME).equals("init")
            && tree.text.startsWith("self.", span.start());
    if (alone && !initializes) {
      Span statement = new Span(span.start(), span.end() + (semicolon ? 1 : 0));
      statements.remove(Operator.ASSIGNMENT, assignment, statement, "the assignment is removed");
    }
  }

  void body(Construct function) {
    Dialect dialect = tree.dialect(function);
    Span body = tree.trim(function.part(Part.BODY));
    String type = tree.text(function, Part.TYPE);
    boolean braced = tree.charAt(body.start()) == '{' && dialect.bodyTemplate.startsWith("{");
    Span inner = braced ? tree.unbraced(body) : body;
    if (tree.startsWith(inner, CALLS_SUPER) && braced) {
      return;
    }
    boolean returns =
        tree.within(body).stream()
            .anyMatch(
                each -> each.role == Role.RETURN && each.enclosing(Role.FUNCTION) == function);
    List<String> values =
        dialect.valueOfBody.isEmpty() ? dialect.valuesOf(type) : List.of(dialect.valueOfBody);
    if (dialect.returnsNothing(type) || (type.isEmpty() && !returns)) {
      if (!alreadyMade(inner, values.isEmpty() ? "" : values.get(0)) || (returns && braced)) {
        replaceBody(function, body, dialect.emptyBody, "the body is emptied");
      }
    } else if (!values.isEmpty() && !alreadyMade(inner, values.get(0))) {
      String replacement = dialect.bodyTemplate.replace("%v", values.get(0));
      replaceBody(function, body, replacement, "the body only returns " + plain(values.get(0)));
    }
  }

  void block(Construct block) {
    Dialect dialect = tree.dialect(block);
    Span span = tree.trim(block.span);
    Construct parent = block.parent();
    boolean repeats =
        parent != null && parent.role == Role.LOOP && parent.span.end() == block.span.end();
    // The compiler may count on a branch to leave, to set a variable, or to throw what is caught.
    boolean needed =
        dialect.checksFlow
            && (block.enclosingInFunction(Role.TRY) != null
                || (!repeats
                    && tree.within(span).stream().anyMatch(each -> FLOW.contains(each.role))));
    if (!needed && !isRemoved(tree.unbraced(span))) {
      out.replace(
          Operator.BLOCK, block, span, dialect.emptyBlock, "the " + block.setting + " is emptied");
    }
  }

  private boolean isRemoved(Span statement) {
    return out.of(statement).anyMatch(mutation -> mutation.description().endsWith(" is removed"));
  }

  private void replaceBody(Construct function, Span body, String template, String description) {
    // Where the old code has to stay, only the opening brace is replaced.
    Span span =
        template.startsWith("{") && !template.endsWith("}")
            ? new Span(body.start(), body.start() + 1)
            : body;
    out.replace(Operator.BODY, function, span, template, description);
  }

  /** Whether a body is one statement that returns this value, or has a mutant to that effect. */
  private boolean alreadyMade(Span statements, String value) {
    Construct only = tree.at(statements, Role.RETURN);
    if (only == null) {
      return isRemoved(statements);
    }
    Span returned = only.part(Part.VALUE);
    return isSame(returned, value)
        || out.of(returned).anyMatch(mutation -> mutation.replacement().startsWith(value));
  }

  private List<String> replacements(Dialect dialect, String type, Span value) {
    if (isLiteral(value)) {
      return List.of();
    }
    List<String> values =
        type.isEmpty() && isBoolean(dialect, value) ? dialect.booleans : dialect.valuesOf(type);
    return values.stream().filter(other -> !isSame(value, other)).toList();
  }

  /** Whether the operators for literals already change it. */
  private boolean isLiteral(Span value) {
    Construct sign = tree.at(value, Role.UNARY);
    return tree.is(sign == null ? value : new Span(value.start() + 1, value.end()), Role.NUMBER)
        || tree.is(value, Role.BOOLEAN)
        || tree.is(value, Role.STRING)
        || isFilledCollection(value);
  }

  /** Such as {@code [a, b]} and {@code List.of(a, b)}. */
  private boolean isFilledCollection(Span value) {
    Construct call = tree.at(value, Role.CALL);
    Span items = call == null ? value : new Span(call.part(Part.NAME).end(), value.end());
    return tree.is(items, Role.COLLECTION) && !LiteralMutator.isEmpty(tree, items);
  }

  private boolean isBoolean(Dialect dialect, Span value) {
    Construct binary = tree.at(value, Role.BINARY);
    Construct unary = tree.at(value, Role.UNARY);
    String operator = binary == null ? "" : tree.text(binary, Part.OPERATOR);
    return dialect.comparisons.containsKey(operator)
        || (dialect.logic.containsKey(operator) && !dialect.infersLoosely)
        || (unary != null && tree.matches(unary.part(Part.OPERATOR), NEGATION));
  }

  private boolean isSame(Span value, String other) {
    return (value.length() == other.length() && tree.text.startsWith(other, value.start()))
        || Stream.of(NULL, EMPTY)
            .anyMatch(kind -> tree.matches(value, kind) && kind.matcher(other).matches());
  }

  /** A value without what it needs only to compile. */
  private static String plain(String value) {
    return BLANKS.matcher(value.replace(" as any", "").replace("java.util.", "")).replaceAll(" ");
  }
}
