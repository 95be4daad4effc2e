package dev.edith.mutate.syntax;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Changes numbers and truth values, and empties strings and collections. */
record LiteralMutator(SyntaxTree tree, DeclaredTypes types, MutationFinder out) {
  private static final Pattern DECIMAL =
      Pattern.compile(
          "(-?)((?:0|[1-9][\\d_]{0,12})(?:\\.\\d{1,12})?)(?<!_)([uUlLnfFdDmM]{0,3}|_?[iuf](?:8|16|32|64|128|size))");

  /** One more than these no longer fits their type. */
  private static final Set<String> GREATEST =
      Dialect.words("127 255 32767 65535 2147483647 4294967295");

  private static final Pattern QUOTED = Pattern.compile("([\\w@$#]{0,12})([\"'`])");
  private static final Pattern EMPTY = Pattern.compile("[\\w@$]*(\"\"|''|``|\"{6}|'{6})");

  /** A collection with more characters than this is a table, if it holds numbers. */
  private static final int NUMBER_TABLE = 80;

  /** A collection with more constructs than this is a table, if it holds strings. */
  private static final int STRING_TABLE = 24;

  void number(Construct number) {
    Matcher parts = DECIMAL.matcher(tree.text(number.span));
    Construct list = listOf(number);
    if (!parts.matches()
        || (list != null && list.span.length() > NUMBER_TABLE && isItem(number))
        || isLabel(number)
        || isNullPointer(number)) {
      return;
    }
    String digits = parts.group(2).replace("_", "");
    BigDecimal other =
        new BigDecimal(digits).add(BigDecimal.valueOf(GREATEST.contains(digits) ? -1 : 1));
    Span unsigned = new Span(number.span.start() + parts.end(1), number.span.end());
    out.swap(Operator.CONSTANT, number, unsigned, other.toPlainString() + parts.group(3));
  }

  void truth(Construct truth) {
    String other = tree.dialect(truth).truths.get(tree.text(truth.span));
    Construct loop = truth.enclosing(Role.LOOP);
    if (other != null && (loop == null || !loop.part(Part.VALUE).equals(truth.span))) {
      out.swap(Operator.CONSTANT, truth, truth.span, other);
    }
  }

  void string(Construct string) {
    Matcher start = QUOTED.matcher(tree.text).region(string.span.start(), string.span.end());
    Construct list = listOf(string);
    Construct parent = string.parent();
    if (!start.lookingAt()
        || (parent != null && parent.role == Role.STRING)
        || (list != null && tree.within(list.span).size() > STRING_TABLE && isItem(string))
        || isLabel(string)) {
      return;
    }
    // A prefix such as b or L is part of the type, but that of a raw string needs its delimiters.
    String prefix =
        start.group(1).contains("R") || start.group(1).contains("#") ? "" : start.group(1);
    boolean empty = tree.matches(string.span, EMPTY);
    String other = prefix + start.group(2) + (empty ? "x" : "") + start.group(2);
    out.replace(
        Operator.STRING,
        string,
        string.span,
        string.setting == null ? other : string.setting.replace("%s", other),
        empty ? "the empty string is filled" : "the string is emptied");
  }

  void collection(Construct collection) {
    Span span = collection.span;
    if (!isEmpty(tree, span)) {
      String brackets = "" + tree.charAt(span.start()) + tree.charAt(span.end() - 1);
      String empty = Objects.requireNonNullElse(collection.setting, brackets);
      out.replace(Operator.COLLECTION, collection, span, empty, "the collection is emptied");
    }
  }

  static boolean isEmpty(SyntaxTree tree, Span collection) {
    return tree.codeAfter(collection.start() + 1) >= collection.end() - 1;
  }

  private static @Nullable Construct listOf(Construct literal) {
    Construct parent = literal.parent();
    Construct list = parent != null && parent.role == Role.UNARY ? parent.parent() : parent;
    return list != null && list.role == Role.COLLECTION ? list : null;
  }

  private boolean isItem(Construct literal) {
    return "{[(,-".indexOf(tree.charAt(tree.codeBefore(literal.span.start()) - 1)) >= 0
        && "}]),".indexOf(tree.charAt(tree.codeAfter(literal.span.end()))) >= 0;
  }

  private boolean isLabel(Construct literal) {
    Construct parent = literal.parent();
    return parent != null
        && parent.role == Role.DECLARATION
        && literal.role == Role.NUMBER
        && types.isLabel(tree.text(parent, Part.NAME));
  }

  private boolean isNullPointer(Construct number) {
    Construct parent = number.parent();
    Construct function = number.enclosing(Role.FUNCTION);
    if (parent == null
        || !tree.dialect(number).hasPointers
        || !tree.text(number.span).equals("0")) {
      return false;
    }
    return switch (parent.role) {
      case RETURN -> function != null && DeclaredTypes.isPointer(tree.text(function, Part.TYPE));
      case DECLARATION, ASSIGNMENT -> types.isPointer(parent.part(Part.NAME));
      case BINARY -> types.isPointer(parent.part(Part.LEFT));
      default -> false;
    };
  }
}
