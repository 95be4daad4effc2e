package dev.edith.mutate.token;

import dev.edith.mutate.token.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The tokens of one file, and what can be told of their surroundings without parsing. */
final class Code {
  /** No question looks further than this many tokens, which keeps time linear. */
  static final int REACH = 150;

  private static final Set<String> STATEMENT_ENDS = Set.of(";", "{", "}");
  private static final Set<String> JOINING_WORDS = Language.words("and or in is as instanceof");

  final String text;
  final Language language;
  final List<Token> tokens = new ArrayList<>();

  Code(String text, Language language) {
    this.text = text;
    this.language = language;
    for (Token token = new Tokenizer(text, language).all(); !token.isEdge(); token = token.next) {
      tokens.add(token);
    }
  }

  boolean has(Trait trait) {
    return language.has(trait);
  }

  /** The text from one token to another, both included. */
  String text(Token first, Token last) {
    return text.substring(first.start, last.end);
  }

  /** Whether the token stands between two operands, spaced alike on both sides. */
  boolean isBinary(Token token) {
    Token next = token.next;
    return token.previous.endsOperand()
        && !(token.startsLine && startsStatement(token))
        && !token.previous.is("operator")
        && !next.isEdge()
        && !next.closes()
        && !next.is(",")
        && !next.is(";")
        && (token.spaceBefore() == token.spaceAfter() || token.startsLine || next.startsLine);
  }

  boolean startsStatement(Token token) {
    Token previous = token.previous;
    if (previous.isEdge() || previous.is(";")) {
      return true;
    }
    if (!has(Trait.BRACES)) {
      boolean free = token.parent == null || (has(Trait.RUBY_LITERALS) && token.isInside("{"));
      boolean pending =
          has(Trait.RUBY_LITERALS)
              && ((previous.kind == Kind.SIGN
                      && !previous.closes()
                      && !previous.is("|")
                      && !previous.is("{"))
                  || previous.isAny(JOINING_WORDS)
                  || token.is(".")
                  || token.is("&."));
      return token.startsLine && free && !pending;
    }
    if (previous.isAny(STATEMENT_ENDS)) {
      return token.kind != Kind.SIGN || token.startsLine;
    }
    return !has(Trait.SEMICOLONS)
        && token.startsLine
        && token.kind == Kind.WORD
        && !token.isAny(JOINING_WORDS)
        && (token.parent == null || token.isInside("{"))
        && (previous.endsOperand() || previous.is("return") || previous.inert);
  }

  /** The tokens of the statement, or of the head of the block, that holds this one. */
  List<Token> statementAround(Token token) {
    Token first = token;
    for (int i = 0; i < REACH && !startsStatement(first) && !first.previous.is("{"); i++) {
      first = first.previous;
    }
    List<Token> statement = new ArrayList<>(List.of(first));
    for (Token t = first.next; statement.size() < 2 * REACH && !t.isEdge(); t = t.next) {
      if (t.start > token.start && (t.isAny(STATEMENT_ENDS) || startsStatement(t))) {
        break;
      }
      statement.add(t);
    }
    return statement;
  }

  /** The tokens that lead up to a brace, from the nearest back; a bracket counts as its opener. */
  List<Token> headOf(Token brace) {
    List<Token> head = new ArrayList<>();
    Token token = brace.previous;
    // Only Go has semicolons in a head, outside parentheses.
    boolean sameLine = !has(Trait.PARENTHESIZED_CONDITIONS) && !has(Trait.SEMICOLONS);
    while (head.size() < REACH && !token.isEdge() && !token.opens() && !token.is("}")) {
      if (token.is(";") && !sameLine) {
        break;
      }
      token = token.skippedBack();
      head.add(token);
      if (token.startsLine && startsStatement(token)) {
        break;
      }
      token = token.previous;
    }
    return head;
  }

  /** The braces around the token, from the innermost out. */
  List<Token> blocksAround(Token token) {
    List<Token> blocks = new ArrayList<>();
    Token bracket = token.parent;
    for (int i = 0; bracket != null && i < REACH; i++, bracket = bracket.parent) {
      if (bracket.is("{")) {
        blocks.add(bracket);
      }
    }
    return blocks;
  }

  /** The tokens on both sides at this token's depth, up to those for which {@code ends} holds. */
  List<Token> run(Token token, Predicate<Token> ends) {
    Token first = token;
    for (int i = 0; i < REACH && !startsStatement(first); i++) {
      Token before = first.previous;
      if (before.opens() || ends.test(before)) {
        break;
      }
      first = before.skippedBack();
    }
    List<Token> run = new ArrayList<>();
    for (Token t = first; run.size() < 2 * REACH && !t.isEdge(); t = t.skipped().next) {
      if (t.start > token.start && (t.closes() || ends.test(t) || startsStatement(t))) {
        break;
      }
      run.add(t);
    }
    return run;
  }
}
