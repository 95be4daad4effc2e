package dev.edith.mutate.token;

import dev.edith.mutate.token.Token.Kind;
import java.util.List;
import java.util.Set;

/** Removes calls that stand as statements, and swaps break and continue. */
final class Statements {
  private static final Set<String> JUMPS = Language.words("break continue next");
  private static final Set<String> LOOPS = Language.words("for foreach while do loop");
  private static final Set<String> SWITCHES = Language.words("switch select");
  private static final Set<String> MEMBERS = Language.words(". -> :: ?. &.");
  private static final Set<String> TYPES =
      Language.words("class struct interface enum union namespace trait impl extern");
  private static final Set<String> HEADS = Language.words("if for while");

  /** Keywords that look like calls, constructors, and calls that never return. */
  private static final Set<String> KEPT =
      Language.words(
          "switch catch with try using lock fixed synchronized foreach super this constructor func"
              + " except del exec panic error TODO exit abort va_start va_end __init__");

  private final Code code;
  private final Mutations out;

  Statements(Code code, Mutations out) {
    this.code = code;
    this.out = out;
  }

  void mutate(Token token) {
    if (token.isAny(JUMPS) && code.language.spelling.swaps().containsKey(token.text)) {
      jump(token);
    } else if (token.kind == Kind.WORD && token.startsLine && standsInBlock(token)) {
      removeCall(token);
    }
  }

  private void jump(Token jump) {
    Token next = jump.next;
    boolean bare =
        next.startsLine
            || next.is(";")
            || next.is("}")
            || next.is(",")
            || next.is("if")
            || next.is("unless");
    boolean keyword =
        !jump.previous.isAny(MEMBERS) && !jump.previous.is("yield") && !jump.previous.is(":");
    boolean afterColon = jump.previous.is(":") && (jump.previous.spaceAfter() || jump.startsLine);
    if (bare && (keyword || afterColon) && (!code.has(Trait.BRACES) || isInFiniteLoop(jump))) {
      out.swap(jump, code.language.spelling.swaps().getOrDefault(jump.text, ""));
    }
  }

  /** What follows an endless loop is reachable or not by its breaks, and compilers check that. */
  private boolean isInFiniteLoop(Token jump) {
    for (Token block : code.blocksAround(jump)) {
      for (Token word : code.headOf(block)) {
        if (word.isAny(SWITCHES)) {
          return false;
        }
        if (word.isAny(LOOPS)) {
          return !code.has(Trait.FLOW_CHECKS) || !isEndless(word, block);
        }
      }
    }
    return false;
  }

  private boolean isEndless(Token keyword, Token block) {
    Token end = keyword.is("do") ? block.skipped().next.next.skipped() : block.previous;
    Token start = keyword.is("do") ? block.skipped().next : keyword;
    String head = start.start < end.end ? code.text(start, end).replaceAll("\\s", "") : "";
    return head.matches("loop|for|while\\(?true\\)?") || head.contains(";;");
  }

  private boolean standsInBlock(Token first) {
    Token previous = first.previous;
    boolean afterLabel = previous.is(":") && isLabelled(previous);
    boolean bodyOfHead = previous.is(")") && previous.skippedBack().previous.isAny(HEADS);
    if (!code.has(Trait.BRACES)) {
      return code.startsStatement(first);
    }
    if (!(code.startsStatement(first) || afterLabel) || bodyOfHead) {
      return false;
    }
    Token block = first.parent;
    if (block == null) {
      return code.has(Trait.REGEX_LITERALS);
    }
    boolean declares =
        !block.previous.is(")")
            && headHas(block, TYPES)
            && !headHas(block, Set.of("fn", "func", "fun", "function"));
    return block.is("{") && !declares && !headHas(block, Set.of("enum")) && !isCaught(first);
  }

  private boolean isLabelled(Token colon) {
    return code.statementAround(colon).stream().anyMatch(t -> t.is("case") || t.is("default"));
  }

  private boolean isCaught(Token call) {
    return code.has(Trait.CHECKED_EXCEPTIONS)
        && code.blocksAround(call).stream()
            .anyMatch(block -> block.skipped().next.is("catch") && headHas(block, Set.of("try")));
  }

  private void removeCall(Token first) {
    Token name = first.is("await") ? first.next : first;
    if (!name.isName() || (name.text.startsWith("@") && !code.has(Trait.RUBY_LITERALS))) {
      return;
    }
    Token last = name;
    for (int i = 0; i < Code.REACH && !last.next.startsLine; i++) {
      if (last.next.isAny(MEMBERS) && last.next.next.kind == Kind.WORD) {
        name = last.next.next;
        last = name;
      } else if ((last.next.is("(") || last.next.is("[")) && last.next.partner != null) {
        last = last.next.partner;
      } else {
        break;
      }
    }
    boolean tries = last.next.is("?") && code.has(Trait.TRAIT_BOUNDS);
    Token end = tries ? last.next : last;
    end = end.next.is(";") ? end.next : end;
    if (last.is(")") && !name.isAny(KEPT) && endsStatement(end)) {
      String description = "the call to " + name.text + " is removed";
      out.replace(first, end, code.language.spelling.removedCall(), description);
    }
  }

  private boolean endsStatement(Token end) {
    Token next = end.next;
    if (!next.startsLine || (code.has(Trait.SEMICOLONS) && !end.is(";"))) {
      return false;
    }
    if (code.has(Trait.BLOCK_VALUES) && next.is("}")) {
      Token block = next.skippedBack();
      List<Token> head = code.headOf(block);
      return head.stream().anyMatch(word -> word.is("fun") || word.isAny(LOOPS))
          && head.stream().noneMatch(word -> word.is("="));
    }
    return end.is(";") || next.isEdge() || next.is("}") || code.startsStatement(next);
  }

  private boolean headHas(Token block, Set<String> words) {
    return code.headOf(block).stream().anyMatch(word -> word.isAny(words));
  }
}
