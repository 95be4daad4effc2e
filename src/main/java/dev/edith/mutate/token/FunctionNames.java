package dev.edith.mutate.token;

import dev.edith.mutate.token.Token.Kind;
import java.util.HashSet;
import java.util.Set;

/** What a file's declarations tell about its names, wherever in the file they stand. */
final class FunctionNames {
  private static final Set<String> STRING_TYPES =
      Language.words("String string str wstring CharSequence string_view");
  private static final Set<String> USUAL_STRINGS =
      Language.words(
          "toString ToString String to_string to_owned str substring Substring substr format Format"
              + " formatted Sprintf Sprint Itoa Quote trim Trim strip replace Replace join Join repeat"
              + " Repeat valueOf concat toLowerCase toUpperCase ToLower ToUpper getName getSimpleName"
              + " getMessage Error name Name text message Message path prefix suffix separator"
              + " lineSeparator NewLine toFixed stringify");
  private static final Set<String> USUAL_POINTERS =
      Language.words("begin end cbegin cend data c_str strchr strrchr strstr memchr now");
  private static final Set<String> TYPE_MARKS = Language.words("& ? : -> *");
  private static final Set<String> DEFINERS = Language.words("def fn fun func function");

  private final Set<String> strings = new HashSet<>();
  private final Set<String> pointers = new HashSet<>();
  private final Set<String> labels = new HashSet<>();
  private final Set<String> called = new HashSet<>();
  private final Set<String> defined = new HashSet<>();

  FunctionNames(Code code) {
    for (Token token : code.tokens) {
      if (token.kind == Kind.WORD) {
        learn(token, code);
      }
    }
  }

  boolean isString(Token word) {
    return word.isAny(strings) || word.isAny(USUAL_STRINGS);
  }

  /** Pointers, iterators and instants can be subtracted from each other, but not added. */
  boolean isPointer(Token word) {
    return word.isAny(pointers) || word.isAny(USUAL_POINTERS);
  }

  /** Whether it labels a case, so that its value must differ from others. */
  boolean isLabel(Token word) {
    return word.isAny(labels);
  }

  boolean isCalled(String name) {
    return called.contains(name);
  }

  boolean isDefined(String name) {
    return defined.contains(name);
  }

  static boolean isDefinition(Token word) {
    return word.previous.isAny(DEFINERS) || word.previous.isName();
  }

  private void learn(Token word, Code code) {
    Token before = word.previous.isAny(TYPE_MARKS) ? word.previous.previous : word.previous;
    Token after = word.next.is("(") ? word.next.skipped().next : word.next;
    boolean assigned = word.next.is("=") || word.next.is(":=");
    for (int i = 0; i < 2 && after.isAny(TYPE_MARKS); i++) {
      after = after.next;
    }
    if ((before.isAny(STRING_TYPES) && !word.startsLine)
        || (after.isAny(STRING_TYPES) && !after.startsLine)
        || (assigned && isText(word.next.next, code))) {
      strings.add(word.text);
    }
    if (code.has(Trait.POINTERS) && isDeclaredPointer(word)) {
      pointers.add(word.text);
    }
    if (word.previous.is("case") || (word.inert && word.previous.is(","))) {
      labels.add(word.text);
    }
    if (word.next.is("(")) {
      called.add(word.text);
      if (!word.startsLine && isDefinition(word)) {
        defined.add(word.text);
      }
    }
  }

  private boolean isText(Token value, Code code) {
    return (value.kind == Kind.STRING && !Arithmetic.isCharacter(value, code))
        || (isString(value) && !value.next.is(".") && !value.next.is("["));
  }

  private static boolean isDeclaredPointer(Token word) {
    Token star = word.previous;
    boolean starred = (star.is("*") || star.is("**")) && star.spaceBefore() != star.spaceAfter();
    return starred || (word.next.is("[") && word.previous.isName() && !word.startsLine);
  }
}
