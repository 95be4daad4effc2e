package dev.edith.mutate.token;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Moves a whole number by one, unless it is a label, a pointer, part of a type or one of a table.
 */
final class Constants {
  private static final Pattern DECIMAL =
      Pattern.compile("(0|[1-9]\\d{0,9})([uUlLn]{0,3}|_?[iu](?:8|16|32|64|128|size))");

  /** One more than these no longer fits their type. */
  private static final Set<Long> GREATEST =
      Set.of(0x7FL, 0xFFL, 0x7FFFL, 0xFFFFL, 0x7FFF_FFFFL, 0xFFFF_FFFFL);

  private static final Set<String> AFTER_LABEL = Language.words("=> -> ..=");
  private static final Set<String> BEFORE_ITEM = Language.words("{ [ ,");
  private static final Set<String> BEFORE_PURE = Language.words(") const override noexcept");

  /** A list that spans more characters than this is a table. */
  private static final int TABLE = 80;

  private final Code code;
  private final FunctionNames names;
  private final Mutations out;

  Constants(Code code, FunctionNames names, Mutations out) {
    this.code = code;
    this.names = names;
    this.out = out;
  }

  /** The number that is off by one, or an empty string if the text is no plain number. */
  static String offByOne(String text) {
    Matcher number = DECIMAL.matcher(text);
    if (!number.matches()) {
      return "";
    }
    long value = Long.parseLong(number.group(1));
    return (GREATEST.contains(value) ? value - 1 : value + 1) + number.group(2);
  }

  void mutate(Token token) {
    String other = token.kind == Token.Kind.NUMBER ? offByOne(token.text) : "";
    if (!other.isEmpty()
        && !isLabel(token)
        && !isPartOfType(token)
        && !isInTable(token)
        && !Pointers.isNull(token, code, names)) {
      out.swap(token, other);
    }
  }

  private boolean isLabel(Token number) {
    Token before = number.previous;
    boolean pattern = number.next.isAny(AFTER_LABEL) || (number.next.is("|") && number.startsLine);
    boolean key = number.next.is(":") && (before.is("{") || before.is(",")) && number.isInside("{");
    boolean named =
        before.is("=")
            && (names.isLabel(before.previous) || before.previous.is("serialVersionUID"));
    // A member of a tuple, or the digits after a point.
    return pattern || key || named || before.is(".") || before.is("?.");
  }

  private boolean isPartOfType(Token number) {
    Token before = number.previous;
    Token after = number.next;
    if (code.has(Trait.SIZED_ARRAYS) && number.isInside("[")) {
      Token end = number.parent == null ? number : number.parent.skipped();
      boolean typeFollows = !end.spaceAfter() && (end.next.isName() || end.next.is("*"));
      return before.is(";") || typeFollows;
    }
    if (code.has(Trait.POINTERS) && after.is(";")) {
      boolean pureVirtual = before.is("=") && before.previous.isAny(BEFORE_PURE);
      return pureVirtual
          || (before.is(":")
              && code.statementAround(number).stream().noneMatch(token -> token.is("?")));
    }
    return code.has(Trait.LITERAL_TYPES) && (before.is("|") || after.is("|"));
  }

  private static boolean isInTable(Token number) {
    Token list = number.parent;
    Token before = number.previous.is("-") ? number.previous.previous : number.previous;
    return list != null
        && !list.is("(")
        && before.isAny(BEFORE_ITEM)
        && (number.next.is(",") || number.next.closes())
        && list.skipped().start - list.start > TABLE;
  }
}
