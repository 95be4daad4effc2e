package dev.edith.mutate.syntax;

import java.math.BigDecimal;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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
    Matcher parts = number.matcher(DECIMAL);
    Construct parent = number.parent;
    if (!parts.matches()
        || tableOf(number).length() > NUMBER_TABLE
        || (parent.role == Role.DECLARATION && types.labels.contains(parent.name.text()))
        || (number.dialect.hasPointers && number.reads("0") && isPointer(parent))) {
      return;
    }
    String digits = parts.group(2).replace("_", "");
    BigDecimal other =
        new BigDecimal(digits).add(BigDecimal.valueOf(GREATEST.contains(digits) ? -1 : 1));
    Span unsigned = number.from(parts.end(1));
    out.swap(Operator.CONSTANT, number, unsigned, other.toPlainString() + parts.group(3));
  }

  void truth(Construct truth) {
    String other = truth.dialect.truths.get(truth.text());
    if (other != null && !truth.enclosing(Role.LOOP).value.coincides(truth)) {
      out.swap(Operator.CONSTANT, truth, truth, other);
    }
  }

  void string(Construct string) {
    Matcher start = string.matcher(QUOTED);
    if (!start.lookingAt()
        || string.parent.role == Role.STRING
        || tree.within(tableOf(string)).size() > STRING_TABLE) {
      return;
    }
    // A prefix such as b or L is part of the type, but that of a raw string needs its delimiters.
    String prefix =
        start.group(1).contains("R") || start.group(1).contains("#") ? "" : start.group(1);
    boolean empty = string.matches(EMPTY);
    String other = prefix + start.group(2) + (empty ? "x" : "") + start.group(2);
    String spelled = string.setting.isEmpty() ? other : string.setting.replace("%s", other);
    String description = empty ? "the empty string is filled" : "the string is emptied";
    out.replace(Operator.STRING, string, string, spelled, description);
  }

  void collection(Construct it) {
    if (!isEmpty(tree, it)) {
      String brackets = "" + tree.charAt(it.start) + tree.charAt(it.end - 1);
      String empty = it.setting.isEmpty() ? brackets : it.setting;
      out.replace(Operator.COLLECTION, it, it, empty, "the collection is emptied");
    }
  }

  static boolean isEmpty(SyntaxTree tree, Span collection) {
    return tree.codeAfter(collection.start + 1) >= collection.end - 1;
  }

  /** The collection of which a literal is a whole item. */
  private Construct tableOf(Construct literal) {
    Construct list = literal.parent.role == Role.UNARY ? literal.parent.parent : literal.parent;
    boolean isItem =
        list.role == Role.COLLECTION
            && tree.isAnyOf("{[(,-", tree.codeBefore(literal.start) - 1)
            && tree.isAnyOf("}]),", tree.codeAfter(literal.end));
    return isItem ? list : Construct.ABSENT;
  }

  /** Whether what takes a value makes it a pointer. */
  private boolean isPointer(Construct taker) {
    return switch (taker.role) {
      case RETURN -> DeclaredTypes.isPointer(taker.function().type.text());
      case DECLARATION, ASSIGNMENT -> types.isPointer(taker.name);
      case BINARY -> types.isPointer(taker.left);
      default -> false;
    };
  }
}
