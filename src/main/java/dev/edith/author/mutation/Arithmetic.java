package dev.edith.author.mutation;

import dev.edith.author.mutation.Token.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Mutates arithmetic, and min and max; but not the joining of strings, nor types. */
final class Arithmetic {
  private static final Map<String, String> SWAPS =
      Map.of(
          "+", "-", "-", "+", "*", "/", "/", "*", "%", "*", "//", "*", "+=", "-=", "-=", "+=", "*=",
          "/=", "/=", "*=");
  private static final Map<String, String> EXTREMES =
      Map.of("min", "max", "max", "min", "Min", "Max", "Max", "Min", "MIN", "MAX", "MAX", "MIN");
  private static final Set<String> LIBRARIES =
      Language.words("Math MathF math std cmp Integer Long Double Float Collections np numpy");
  private static final Set<String> TERM_ENDS =
      Language.words(
          ", ; = := ? : && || == != === !== < > <= >= => -> { } return and or if else in");
  private static final Set<String> BEFORE_DECLARATION = Language.words("; { } ( , :: :");
  private static final Set<String> AFTER_DECLARATION = Language.words("; , ) = ( [ :: :");
  private static final Set<String> BUILT_IN_TYPES =
      Language.words("int char long short float double unsigned signed bool auto byte FILE");

  private final Code code;
  private final Names names;
  private final Mutations out;

  Arithmetic(Code code, Names names, Mutations out) {
    this.code = code;
    this.names = names;
    this.out = out;
  }

  void mutate(Token token) {
    String other = SWAPS.get(token.text);
    if (other != null) {
      if (code.isBinary(token) && isNumeric(token)) {
        out.swap(token, other);
      }
    } else if (token.is("++") || token.is("--")) {
      step(token);
    } else if (token.kind == Kind.WORD) {
      extreme(token);
    }
  }

  /** Whether a string token is a single character, which many languages count with. */
  static boolean isCharacter(Token string, Code code) {
    return code.has(Trait.FLOW_CHECKS) == code.has(Trait.LITERAL_TYPES)
        ? code.has(Trait.POINTERS) && code.text.charAt(string.start) == '\''
        : code.text.charAt(string.end - 1) == '\'';
  }

  /** Whether a star or ampersands between two names are rather part of a declaration. */
  static boolean declaresPointer(Token sign, Code code) {
    Token type = sign.previous;
    Token name = sign.next;
    if (!code.has(Trait.POINTERS) || name.kind == Kind.NUMBER || sign.is("||")) {
      return false;
    }
    if (type.inert || type.isAny(BUILT_IN_TYPES) || type.text.endsWith("_t") || name.is("const")) {
      return true;
    }
    if (sign.is("*") && type.closes()) {
      return !sign.spaceBefore();
    }
    Token before = type.previous;
    Token bracket = sign.parent;
    boolean inExpression =
        bracket != null
            && (bracket.is("[") || (bracket.is("(") && !bracket.previous.endsOperand()));
    return code.has(Trait.SEMICOLONS)
        && type.isName()
        && !inExpression
        && (before.isEdge()
            || before.isAny(BEFORE_DECLARATION)
            || before.isName()
            || before.is("const"))
        && (name.kind == Kind.SIGN
            || name.is("operator")
            || name.next.isAny(AFTER_DECLARATION)
            || name.next.isName());
  }

  private boolean isNumeric(Token sign) {
    if (sign.is("*") && declaresPointer(sign, code)) {
      return false;
    }
    List<Token> terms = code.run(sign, token -> token.isAny(TERM_ENDS));
    boolean adds = sign.text.startsWith("+");
    boolean typed = code.has(Trait.BRACES);
    for (Token term : terms) {
      boolean joinsText = (adds || !typed) && isText(term);
      boolean joinsTypes = adds && code.has(Trait.TRAIT_BOUNDS) && isRustTypeOrBorrow(term);
      if (joinsText || joinsTypes) {
        return false;
      }
    }
    return !(sign.is("-") && code.has(Trait.POINTERS) && isPointer(sign.next));
  }

  private boolean isText(Token term) {
    Token end = term.next.is("(") ? term.next.skipped() : term;
    if (term.kind == Kind.STRING) {
      return !term.next.is(".") && !code.has(Trait.SHELL_WORDS);
    }
    if (term.is("(") && !term.previous.endsOperand()) {
      Token inner = term.next;
      for (int i = 0; i < Code.REACH && inner.start < term.skipped().start; i++) {
        if (inner.kind == Kind.STRING) {
          return true;
        }
        inner = inner.skipped().next;
      }
    }
    return names.isString(term) && !end.next.is(".");
  }

  private static boolean isRustTypeOrBorrow(Token term) {
    String word = term.text;
    boolean camelCase =
        word.length() > 1
            && Character.isUpperCase(word.charAt(0))
            && Character.isLowerCase(word.charAt(1));
    return (camelCase && !term.next.is("::")) || word.startsWith("'") || term.is("&");
  }

  /** Whether the operand that starts here is a pointer, judged by its last name. */
  private boolean isPointer(Token start) {
    Token last = start.is("(") && start.skipped().previous.is("*") ? start.skipped() : start;
    if (last.is(")") || last.is("&")) {
      return true;
    }
    for (int i = 0; i < Code.REACH && (last.next.is(".") || last.next.is("->")); i++) {
      last = last.next.next;
    }
    return names.isPointer(last) && !last.next.is("[");
  }

  /** A loop's own counter is left alone: turned around, it only makes the loop endless. */
  private void step(Token sign) {
    boolean counts = code.statementAround(sign).stream().anyMatch(token -> token.is("for"));
    Token bracket = sign.parent;
    boolean inHead =
        counts
            || (bracket != null && bracket.previous.is("for"))
            || (sign.next.is("{") && !sign.next.startsLine);
    if (code.has(Trait.BRACES)
        && !code.has(Trait.TRAIT_BOUNDS)
        && !inHead
        && !sign.previous.is("operator")) {
      out.swap(sign, sign.is("++") ? "--" : "++");
    }
  }

  private void extreme(Token word) {
    String stem = word.text.replace("Of", "").replace("fm", "m");
    String otherStem = word.text.length() <= "minOf".length() ? EXTREMES.get(stem) : null;
    if (otherStem == null || (!word.startsLine && Names.isDefinition(word))) {
      return;
    }
    String other = word.text.replace(stem, otherStem);
    boolean member = word.previous.is(".") || word.previous.is("::");
    boolean called = word.next.is("(") || (member && code.has(Trait.RUBY_LITERALS));
    boolean builtIn =
        member
            ? word.previous.previous.isAny(LIBRARIES) || code.has(Trait.MIN_MAX_METHODS)
            : code.has(Trait.MIN_MAX_FUNCTIONS) || !stem.equals(word.text);
    if (called && (names.isCalled(other) || (builtIn && !names.isDefined(word.text)))) {
      out.swap(word, other);
    }
  }
}
