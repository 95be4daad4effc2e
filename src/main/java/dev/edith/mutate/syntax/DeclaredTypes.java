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

  /** The constants that label a case, so that their values must differ from others. */
  final Set<String> labels = new HashSet<>();

  final Set<String> called = new HashSet<>();
  final Set<String> defined = new HashSet<>();

  private final SyntaxTree tree;
  private final Map<String, String> types = new HashMap<>();

  /** Sums that join strings, and formats with {@code %}. */
  private final Set<Construct> concatenations = new HashSet<>();

  DeclaredTypes(SyntaxTree tree) {
    this.tree = tree;
    for (Construct each : tree.constructs) {
      switch (each.role) {
        case LABEL -> labels.add(tree.wordBefore(each.end));
        case CALL -> called.add(each.name.text());
        case FUNCTION -> {
          defined.add(each.name.text());
          types.putIfAbsent(each.name.text() + "()", each.type.text());
        }
        case DECLARATION -> types.putIfAbsent(lastWord(each.name), each.type.text());
        default -> {}
      }
    }
    Map<String, String> first = new HashMap<>(types);
    tree.constructs.forEach(this::findConcatenation);
    types.putAll(first);
  }

  /** Takes note of a construct. Call it for each, in order. */
  void enter(Construct it) {
    if (it.role == Role.DECLARATION) {
      types.put(lastWord(it.name), it.type.isEmpty() && isText(it.value) ? TEXT : it.type.text());
    } else if (it.role == Role.ASSIGNMENT
        && typeOf(it.name).isEmpty()
        && tree.is(it.value, Role.STRING)) {
      types.put(lastWord(it.name), TEXT);
    }
  }

  private void findConcatenation(Construct construct) {
    enter(construct);
    if (joins(construct) && (isText(construct.left) || isText(construct.right))) {
      // What is added to a string is a string.
      Construct sum = construct;
      while (joins(sum) && concatenations.add(sum)) {
        sum = sum.parent;
      }
    }
  }

  private boolean joins(Construct it) {
    String operator = it.role == Role.BINARY ? it.operator.text() : "";
    return operator.equals("+")
        || operator.equals(".")
        || ((operator.equals("%") || operator.equals("*")) && tree.is(it.left, Role.STRING));
  }

  /** The declared type of a name, a member or a call, or an empty string if it is unknown. */
  String typeOf(Span expression) {
    String name = lastName(expression) + (tree.is(expression, Role.CALL) ? "()" : "");
    return name.isEmpty() || tree.is(expression, Role.BINARY) ? "" : types.getOrDefault(name, "");
  }

  boolean isText(Span expression) {
    Construct binary = tree.at(expression, Role.BINARY);
    if (binary.exists()) {
      return concatenations.contains(binary);
    }
    if (tree.charAt(expression.start) == '(' && tree.charAt(expression.end - 1) == ')') {
      Span inner = tree.trim(tree.span(expression.start + 1, expression.end - 1));
      Construct choice = tree.at(inner, Role.TERNARY);
      if (choice.exists()) {
        return tree.within(inner).stream()
            .anyMatch(it -> it.role == Role.STRING && it.parent == choice);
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
    return tree.charAt(expression.start) != '*'
        && (type.isEmpty() ? USUAL_POINTERS.contains(lastName(expression)) : isPointer(type));
  }

  static boolean isPointer(String type) {
    return type.endsWith("*") || type.endsWith("]");
  }

  private String lastWord(Span span) {
    return tree.wordBefore(span.end);
  }

  private String lastName(Span expression) {
    Construct call = tree.at(expression, Role.CALL);
    return call.exists() ? call.name.text() : lastWord(expression);
  }
}
