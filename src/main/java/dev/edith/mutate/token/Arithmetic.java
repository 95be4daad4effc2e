package dev.edith.mutate.token;

import dev.edith.mutate.token.Token.Kind;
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

  private final Code code;
  private final FunctionNames names;
  private final Mutations out;

  Arithmetic(Code code, FunctionNames names, Mutations out) {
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

  private boolean isNumeric(Token sign) {
    if (sign.is("*") && Pointers.isDeclaredBy(sign, code)) {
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
    return !(sign.is("-") && code.has(Trait.POINTERS) && Pointers.startsAt(sign.next, names));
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
        term.isCapitalized() && word.length() > 1 && Character.isLowerCase(word.charAt(1));
    return (camelCase && !term.next.is("::")) || word.startsWith("'") || term.is("&");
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
    if (otherStem == null || (!word.startsLine && FunctionNames.isDefinition(word))) {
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
