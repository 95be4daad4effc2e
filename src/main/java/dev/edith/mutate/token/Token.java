package dev.edith.mutate.token;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A piece of source text, linked to its neighbours and to the brackets around it. */
final class Token {
  enum Kind {
    WORD,
    NUMBER,
    /** A string, character, regular expression or markup, with any code inside it. */
    STRING,
    SIGN,
    /** A word or sign of a shell command. */
    SHELL,
    /** What lies before the first token and after the last, without end. */
    EDGE
  }

  /** Words that an operand follows, in any of the languages. */
  private static final Set<String> LEADING_WORDS =
      Language.words(
          "return typeof case in of else yield await and or not if elif elsif while when unless"
              + " until then do throw raise move mut const new delete void assert lambda is as"
              + " match range function import dyn impl sizeof for def operator alias instanceof"
              + " defer go chan co_return co_await co_yield default");

  final Kind kind;

  /** Empty for a string, which is never looked into. */
  final String text;

  final int start;
  final int end;

  /** Whether it starts a line, and no backslash joins that to the one before. */
  boolean startsLine;

  Token previous = this;
  Token next = this;

  /** The bracket that closes or opens this one. */
  @Nullable Token partner;

  /** The innermost bracket that is open here. */
  @Nullable Token parent;

  /** Whether it must be left alone, as part of a type, an import or the like. */
  boolean inert;

  Token(Kind kind, String text, int start, int end) {
    this.kind = kind;
    this.text = text;
    this.start = start;
    this.end = end;
  }

  boolean is(String wanted) {
    return text.equals(wanted);
  }

  boolean isAny(Set<String> wanted) {
    return wanted.contains(text);
  }

  boolean isEdge() {
    return kind == Kind.EDGE;
  }

  boolean opens() {
    return is("(") || (kind == Kind.SIGN && (is("[") || is("{")));
  }

  boolean closes() {
    return is(")") || (kind == Kind.SIGN && (is("]") || is("}")));
  }

  boolean spaceBefore() {
    return previous.end < start || previous.isEdge();
  }

  boolean spaceAfter() {
    return end < next.start || next.isEdge();
  }

  /** A word that stands for a value, as opposed to one that introduces it. */
  boolean isName() {
    return kind == Kind.WORD && (!isAny(LEADING_WORDS) || previous.is("."));
  }

  boolean isCapitalized() {
    return kind == Kind.WORD && Character.isUpperCase(text.charAt(0));
  }

  /** Whether an operator after this token would have a left operand. */
  boolean endsOperand() {
    boolean postfix = is("++") || is("--") || is("!") || is("!!") || is("?");
    Token last = postfix && !spaceBefore() ? previous : this;
    return last.isName() || last.kind == Kind.NUMBER || last.kind == Kind.STRING || last.closes();
  }

  /** The end of the bracket that this opens, or else this token. */
  Token skipped() {
    return opens() && partner != null ? partner : this;
  }

  /** The start of the bracket that this closes, or else this token. */
  Token skippedBack() {
    return closes() && partner != null ? partner : this;
  }

  boolean isInside(String bracket) {
    return parent != null && parent.is(bracket);
  }
}
