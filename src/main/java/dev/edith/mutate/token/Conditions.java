package dev.edith.mutate.token;

import dev.edith.mutate.token.Token.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Mutates comparisons, logical operators, negations, truth values and whole conditions. */
final class Conditions {
  /** The boundary moves, or the comparison is negated. */
  private static final Map<String, List<String>> COMPARISONS =
      Map.of(
          "<", List.of("<=", ">="),
          "<=", List.of("<", ">"),
          ">", List.of(">=", "<="),
          ">=", List.of(">", "<"),
          "==", List.of("!="),
          "!=", List.of("=="),
          "===", List.of("!=="),
          "!==", List.of("==="));

  private static final Set<String> LOGICAL = Language.words("&& || and or");
  private static final Set<String> TRUTHS = Language.words("true false True False");
  private static final Set<String> IFS = Language.words("if elif elsif unless");
  private static final Set<String> BINDING = Language.words("= := let");
  private static final Set<String> AFTER_PATTERN = Language.words("=> -> |");
  private static final Set<String> ORDERING = Language.words("< <= > >=");

  private final Code code;
  private final Language.Spelling spelling;
  private final Mutations out;

  Conditions(Code code, Mutations out) {
    this.code = code;
    this.spelling = code.language.spelling;
    this.out = out;
  }

  void mutate(Token token) {
    if (token.kind == Kind.WORD && (token.previous.is(".") || token.previous.is("def"))) {
      return;
    }
    if (token.isAny(IFS)) {
      force(token);
    } else if (token.isAny(TRUTHS)) {
      flip(token);
    } else if (spelling.not().equals("not") && (token.is("is") || token.is("not"))) {
      negateInWords(token);
    } else {
      mutateSign(token);
    }
  }

  void mutateSign(Token token) {
    List<String> comparisons = COMPARISONS.get(token.text);
    if (comparisons != null) {
      boolean equality = comparisons.size() == 1;
      // Only Java's narrowing is by a word that no comparison takes part in.
      boolean narrows = equality && !code.has(Trait.CHECKED_EXCEPTIONS) && comparesType(token);
      boolean hasOpposite = !(token.is("===") && code.has(Trait.RUBY_LITERALS));
      if (code.isBinary(token) && !narrows && hasOpposite) {
        comparisons.forEach(other -> out.swap(token, other));
      }
    } else if (token.isAny(LOGICAL) && spelling.swaps().containsKey(token.text)) {
      boolean binary = token.kind == Kind.WORD || code.isBinary(token);
      if (binary && !Pointers.isDeclaredBy(token, code) && !narrows(token)) {
        out.swap(token, spelling.swaps().getOrDefault(token.text, ""));
      }
    } else if (token.is(spelling.not()) && isNegation(token) && !narrows(token)) {
      out.drop(token);
    }
  }

  private boolean isNegation(Token not) {
    Token next = not.next;
    boolean prefix = not.spaceBefore() || !not.previous.endsOperand() || not.previous.is(")");
    boolean operand = next.isName() || next.is("(") || next.is("*") || next.is("await");
    Token previous = not.previous;
    return prefix
        && operand
        && !next.startsLine
        && !(previous.is(")") && !not.spaceBefore() && not.spaceAfter())
        && !(code.has(Trait.ATTRIBUTES) && previous.kind == Kind.WORD && !not.spaceBefore())
        && !previous.is("impl")
        && !previous.is("operator")
        && !previous.is("def")
        && !previous.is("->");
  }

  private void negateInWords(Token word) {
    if (word.is("not")) {
      out.drop(word);
    } else if (!word.next.is("not")) {
      out.swap(word, "is not");
    }
  }

  private void flip(Token truth) {
    String other = spelling.swaps().get(truth.text);
    Token keyword = truth.previous.is("(") ? truth.previous.previous : truth.previous;
    boolean isType =
        code.has(Trait.LITERAL_TYPES)
            && (truth.previous.is("|")
                || truth.previous.is("extends")
                || (truth.previous.is(":") && (truth.next.is(";") || truth.next.is(")"))));
    boolean isPattern = truth.next.isAny(AFTER_PATTERN) || isMatchPattern(truth);
    if (other != null && !keyword.is("while") && !isType && !isPattern) {
      out.swap(truth, other);
    }
  }

  private static boolean isMatchPattern(Token token) {
    return token.parent != null && !token.isInside("{") && token.parent.skipped().next.is("=>");
  }

  private void force(Token keyword) {
    Token first = keyword.next;
    Token last;
    if (code.has(Trait.PARENTHESIZED_CONDITIONS)) {
      if (!first.is("(") || first.partner == null) {
        return;
      }
      last = first.partner.previous;
      first = first.next;
    } else {
      Token end = conditionEnd(keyword);
      if (end.isEdge()) {
        return;
      }
      last = end.previous;
      first = afterInitializer(first, end);
    }
    if (first.start <= last.start && !binds(first, last) && !narrows(first)) {
      out.replace(first, last, spelling.forcedTrue(), "the condition is always true");
      out.replace(first, last, spelling.forcedFalse(), "the condition is always false");
    }
  }

  /** The token after a condition that has no parentheses, or an edge if that is unclear. */
  private Token conditionEnd(Token keyword) {
    Token none = new Token(Kind.EDGE, "", 0, 0);
    boolean ruby = code.has(Trait.RUBY_LITERALS);
    if ((ruby && keyword.next.is(":"))
        || (!ruby && !code.has(Trait.BRACES) && !keyword.startsLine)) {
      return none;
    }
    Token token = keyword.next;
    for (int i = 0; i < Code.REACH && !token.isEdge(); i++, token = token.skipped().next) {
      if (ruby) {
        boolean closed = token.is("then") || token.is(";") || token.closes() || token.is("end");
        if (closed || (token.startsLine && code.startsStatement(token))) {
          return token;
        }
      } else if (code.has(Trait.BRACES) ? opensBlock(token) : token.is(":")) {
        return token;
      }
      if (token.startsLine
          || token.closes()
          || token.is("=>")
          || token.is("lambda")
          || token.is("do")) {
        break;
      }
    }
    return none;
  }

  /** A brace that more of the condition follows belongs to a literal. */
  private static boolean opensBlock(Token token) {
    return token.is("{") && (token.spaceBefore() || token.next.startsLine);
  }

  /** Go allows a statement before the condition. */
  private static Token afterInitializer(Token first, Token end) {
    Token start = first;
    for (Token token = first; token.start < end.start; token = token.skipped().next) {
      start = token.is(";") ? token.next : start;
    }
    return start;
  }

  private static boolean binds(Token first, Token last) {
    Token token = first;
    for (int i = 0; i < Code.REACH && token.start <= last.start; i++, token = token.next) {
      if (token.isAny(BINDING)) {
        return true;
      }
    }
    return false;
  }

  /** Whether later code may compile only because the condition around this token is as it is. */
  private boolean narrows(Token token) {
    if (code.language.narrowing.isEmpty()) {
      return false;
    }
    List<Token> statement = code.statementAround(token);
    if (statement.stream().skip(1).anyMatch(each -> each.isAny(code.language.narrowing))) {
      return true;
    }
    return code.has(Trait.LITERAL_TYPES) && !comparesOnlyValues(statement);
  }

  /** Whether each term is an ordering or a method's answer; in TypeScript, the rest may narrow. */
  private static boolean comparesOnlyValues(List<Token> statement) {
    boolean safe = false;
    for (Token token : statement) {
      if (token.isAny(LOGICAL)) {
        if (!safe) {
          return false;
        }
        safe = false;
      }
      safe |= !token.inert && token.isAny(ORDERING);
      safe |= token.kind == Kind.NUMBER || token.is("length");
      safe |= token.is("(") && token.previous.previous.is(".");
    }
    return safe;
  }

  /** Whether an equality tests for null, or in TypeScript tells the members of a union apart. */
  private boolean comparesType(Token equality) {
    boolean named =
        code.run(equality, token -> token.isAny(LOGICAL) || token.is(",")).stream()
            .anyMatch(token -> token.isAny(code.language.narrowing) && !token.is("let"));
    return named || (code.has(Trait.LITERAL_TYPES) && isTag(equality.next));
  }

  /** A string, or a member of an enum. */
  private static boolean isTag(Token value) {
    return value.kind == Kind.STRING
        || (value.next.is(".") && value.isCapitalized() && value.next.next.isCapitalized());
  }
}
