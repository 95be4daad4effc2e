package dev.edith.mutate.token;

import dev.edith.mutate.token.Token.Kind;
import java.util.Set;

/** Marks the code that no operator may touch: imports, types, annotations, labels and tests. */
final class Inert {
  private static final Set<String> COMPILE_TIME =
      Language.words("static_assert _Static_assert __attribute__ alignas noexcept decltype");
  private static final Set<String> PYTHON_GUARDS = Set.of("__name__", "TYPE_CHECKING");
  private static final Set<String> IN_TYPES =
      Language.words(", . :: ? & * ** && = : + | => -> ... < - ( [ {");
  private static final Set<String> IN_SPACED_TYPES = Language.words(". :: * & <");
  private static final Set<String> IN_CONSTANTS = Language.words("! && || == != <= <<");
  private static final Set<String> AFTER_IMPORTED_NAME = Language.words("= . := += [ , :");

  private final Code code;

  private Inert(Code code) {
    this.code = code;
  }

  static void mark(Code code) {
    Inert inert = new Inert(code);
    for (Token token : code.tokens) {
      if (!token.inert) {
        inert.markFrom(token);
      }
    }
  }

  private void markFrom(Token token) {
    if (token.is("<") && code.has(Trait.GENERICS)) {
      markTypeArguments(token);
    } else if (token.is("#") && code.has(Trait.ATTRIBUTES)) {
      markAttribute(token);
    } else if (isImport(token) || isTypeAlias(token)) {
      mark(token, statementEnd(token));
    } else if (token.isAny(COMPILE_TIME) || isAnnotation(token)) {
      mark(token, token.next.is("(") ? token.next.skipped() : token);
    } else if (token.is("if") && token.next.isAny(PYTHON_GUARDS)) {
      mark(token, statementEnd(token));
    } else if (token.is("case") && code.has(Trait.BRACES)) {
      markLabel(token);
    } else if (token.is("{") && code.has(Trait.BRACES) && declaresConstantsOrTypes(token)) {
      mark(token, token.skipped());
    }
  }

  private boolean isImport(Token token) {
    if (!token.isAny(code.language.imports) || token.next.isAny(AFTER_IMPORTED_NAME)) {
      return token.is("export") && token.next.is("*");
    }
    if (token.kind == Kind.SHELL) {
      return token.startsLine;
    }
    boolean isStatement = code.startsStatement(token) || token.previous.is("pub");
    boolean hasCode =
        (token.is("using") && (token.next.is("(") || token.next.is("var")))
            || (token.is("mod") && !token.next.next.is(";"));
    return isStatement && !hasCode;
  }

  private boolean isTypeAlias(Token token) {
    return token.is("type")
        && code.has(Trait.GENERICS)
        && token.next.isName()
        && !token.next.startsLine
        && (token.next.next.is("=") || token.next.next.is("<"));
  }

  /** Python's decorators are ordinary calls, and Ruby's sign marks a variable. */
  private boolean isAnnotation(Token token) {
    return token.text.startsWith("@") && code.has(Trait.GENERICS);
  }

  private boolean declaresConstantsOrTypes(Token brace) {
    if (brace.previous.is(")")) {
      return false;
    }
    // The enums of Java and Kotlin hold code.
    boolean plainEnums = code.has(Trait.POINTERS) || code.has(Trait.ATTRIBUTES);
    return code.headOf(brace).stream()
        .anyMatch(
            word ->
                (word.is("enum") && (plainEnums || code.has(Trait.LITERAL_TYPES)))
                    || (word.is("interface") && code.has(Trait.LITERAL_TYPES)));
  }

  private void markLabel(Token keyword) {
    // In Go a case may hold a condition, so only its literals are labels.
    Token token = keyword.next;
    for (int i = 0; i < Code.REACH && !token.isEdge(); i++, token = token.next) {
      if (token.is(":") || token.is("->") || token.is(";")) {
        return;
      }
      token.inert |= code.has(Trait.PARENTHESIZED_CONDITIONS) || token.kind != Kind.SIGN;
    }
  }

  /** An attribute, and with one that marks a test also the item that it stands on. */
  private void markAttribute(Token hash) {
    Token end = (hash.next.is("!") ? hash.next.next : hash.next).skipped();
    String attribute = code.text(hash, end).replace(" ", "");
    if (attribute.endsWith("test]") || attribute.matches("(?s)#\\[cfg\\((all\\()?test\\b.*")) {
      do {
        end = end.next.skipped();
      } while (!end.isEdge() && !end.is("}") && !end.is(";"));
    }
    mark(hash, end);
  }

  /** Marks from an angle bracket to its partner, if all between could be part of a type. */
  private void markTypeArguments(Token opener) {
    boolean spaced =
        opener.spaceBefore()
            && opener.spaceAfter()
            && !opener.previous.is("template")
            && !opener.startsLine;
    // C++ may compute there, in a template's head or for a trait such as std::enable_if.
    boolean computes =
        opener.previous.is("template")
            || (!opener.spaceBefore()
                && opener.previous.previous.is("::")
                && code.has(Trait.PREPROCESSOR));
    int depth = 1;
    Token token = opener.next;
    for (int i = 0; i < Code.REACH && !token.isEdge(); i++, token = token.skipped().next) {
      if (token.text.startsWith(">")) {
        depth -= token.text.lastIndexOf('>') + 1;
        if (depth <= 0) {
          mark(opener, token);
          return;
        }
      } else if (token.kind == Kind.SIGN
          && !fitsInType(token, spaced)
          && !(computes && token.isAny(IN_CONSTANTS))) {
        return;
      }
      depth += token.is("<") ? 1 : 0;
    }
  }

  private boolean fitsInType(Token sign, boolean spaced) {
    if (sign.is("&&")) {
      return !sign.spaceBefore() && sign.next.kind == Kind.SIGN && !sign.next.opens();
    }
    return sign.isAny(spaced ? IN_SPACED_TYPES : IN_TYPES)
        && (!sign.is("{") || code.has(Trait.LITERAL_TYPES));
  }

  private Token statementEnd(Token first) {
    Token last = first;
    while (!last.next.isEdge() && !last.is(";") && !last.next.closes()) {
      boolean ended =
          first.kind == Kind.SHELL
              ? last.next.startsLine
              : last.next.startsLine && (code.startsStatement(last.next) || last.is("*"));
      if (ended) {
        break;
      }
      last = last.next.skipped();
    }
    return last;
  }

  private static void mark(Token first, Token last) {
    for (Token token = first; !token.isEdge() && token.start <= last.start; token = token.next) {
      token.inert = true;
    }
  }
}
