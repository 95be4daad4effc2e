package dev.edith.mutate.syntax;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Guesses the types of expressions from the declarations of one file. A name has the type of its
 * latest declaration, or of its first if none has come yet.
 */
final class DeclaredTypes {
  /** Stands for the type of a name that is given a string. */
  private static final String TEXT = "string";

  private static final Pattern TEXT_TYPE =
      Pattern.compile("(&|const |std::)*([sS]tring|str|wstring|CharSequence|string_view)[ &?]*");
  private static final Set<String> USUAL_TEXTS =
      Dialect.words(
          "toString ToString String to_string to_owned str substring Substring substr format Format"
              + " formatted Sprintf Sprint Itoa Quote trim Trim strip replace Replace join Join repeat"
              + " Repeat valueOf concat toLowerCase toUpperCase ToLower ToUpper getName getSimpleName"
              + " getMessage Error name Name text message Message path prefix suffix separator"
              + " lineSeparator NewLine toFixed stringify mkString sprintf repr");
  private static final Set<String> USUAL_POINTERS =
      Dialect.words("begin end cbegin cend data c_str strchr strrchr strstr memchr now");

  private final SyntaxTree tree;
  private final Map<String, String> types = new HashMap<>();
  private final Set<String> labels = new HashSet<>();
  private final Set<String> called = new HashSet<>();
  private final Set<String> defined = new HashSet<>();

  /** Sums that join strings, and formats with {@code %}. */
  private final Set<Construct> concatenations = new HashSet<>();

  DeclaredTypes(SyntaxTree tree) {
    this.tree = tree;
    for (Construct each : tree.constructs) {
      switch (each.role) {
        case LABEL -> labels.add(tree.wordBefore(each.span.end()));
        case CALL -> called.add(tree.text(each, Part.NAME));
        case FUNCTION -> {
          defined.add(tree.text(each, Part.NAME));
          types.putIfAbsent(tree.text(each, Part.NAME) + "()", tree.text(each, Part.TYPE));
        }
        case DECLARATION -> types.putIfAbsent(nameOf(each), tree.text(each, Part.TYPE));
        default -> {}
      }
    }
    Map<String, String> first = Map.copyOf(types);
    tree.constructs.forEach(this::findConcatenation);
    types.putAll(first);
  }

  /** Takes note of a construct. Call it for each, in order. */
  void enter(Construct construct) {
    if (construct.role == Role.DECLARATION && construct.has(Part.TYPE)) {
      types.put(nameOf(construct), tree.text(construct, Part.TYPE));
    } else if (construct.role == Role.DECLARATION) {
      types.put(nameOf(construct), isText(construct.part(Part.VALUE)) ? TEXT : "");
    } else if (construct.role == Role.ASSIGNMENT
        && typeOf(construct.part(Part.NAME)).isEmpty()
        && tree.is(construct.part(Part.VALUE), Role.STRING)) {
      types.put(nameOf(construct), TEXT);
    }
  }

  private void findConcatenation(Construct construct) {
    enter(construct);
    if (construct.role != Role.BINARY || !joins(construct)) {
      return;
    }
    if (isText(construct.part(Part.LEFT)) || isText(construct.part(Part.RIGHT))) {
      // What is added to a string is a string.
      Construct sum = construct;
      while (sum != null && sum.role == Role.BINARY && joins(sum) && concatenations.add(sum)) {
        sum = sum.parent();
      }
    }
  }

  private boolean joins(Construct binary) {
    String operator = tree.text(binary, Part.OPERATOR);
    return operator.equals("+")
        || operator.equals(".")
        || ((operator.equals("%") || operator.equals("*"))
            && tree.is(binary.part(Part.LEFT), Role.STRING));
  }

  /** The declared type of a name, a member or a call, or an empty string if it is unknown. */
  String typeOf(Span expression) {
    Construct call = tree.at(expression, Role.CALL);
    String name =
        call == null ? tree.wordBefore(expression.end()) : tree.text(call, Part.NAME) + "()";
    return name.isEmpty() || tree.is(expression, Role.BINARY) ? "" : types.getOrDefault(name, "");
  }

  boolean isText(Span expression) {
    Construct binary = tree.at(expression, Role.BINARY);
    if (binary != null) {
      return concatenations.contains(binary);
    }
    if (tree.charAt(expression.start()) == '(' && tree.charAt(expression.end() - 1) == ')') {
      Span inner = tree.trim(new Span(expression.start() + 1, expression.end() - 1));
      Construct choice = tree.at(inner, Role.TERNARY);
      if (choice != null) {
        return tree.within(inner).stream()
            .anyMatch(c -> c.role == Role.STRING && c.parent() == choice);
      }
    }
    String type = typeOf(expression);
    return tree.is(expression, Role.STRING)
        || (type.isEmpty()
            ? USUAL_TEXTS.contains(lastName(expression))
            : TEXT_TYPE.matcher(type).matches());
  }

  /** Pointers, iterators and instants can be subtracted from each other, but not added. */
  boolean isPointer(Span expression) {
    String type = typeOf(expression);
    return tree.charAt(expression.start()) != '*'
        && (type.isEmpty() ? USUAL_POINTERS.contains(lastName(expression)) : isPointer(type));
  }

  static boolean isPointer(String type) {
    return type.endsWith("*") || type.endsWith("]");
  }

  /** Whether a constant labels a case, so that its value must differ from others. */
  boolean isLabel(String name) {
    return labels.contains(name);
  }

  boolean isCalled(String function) {
    return called.contains(function);
  }

  boolean isDefined(String function) {
    return defined.contains(function);
  }

  private String nameOf(Construct construct) {
    return tree.wordBefore(construct.part(Part.NAME).end());
  }

  private String lastName(Span expression) {
    Construct call = tree.at(expression, Role.CALL);
    return call == null ? tree.wordBefore(expression.end()) : tree.text(call, Part.NAME);
  }
}
