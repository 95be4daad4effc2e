package dev.edith.mutate.token;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Offers each token to each operator, and collects the mutations that make distinct files. */
final class Mutations {
  /** A longer line is data or minified code, and each of its mutants would quote it twice. */
  private static final int LONGEST_LINE = 1000;

  private final Code code;
  private final List<Mutation> found = new ArrayList<>();
  private final Set<String> results = new HashSet<>();

  private int line = -1;
  private int lineStart;
  private int lineEnd = -1;

  /** The first of the equal lines that end with the current one; removing any gives one file. */
  private int firstEqualLine;

  private String lineText = "";

  private Mutations(Code code) {
    this.code = code;
  }

  static List<Mutation> of(Code code) {
    Inert.mark(code);
    Mutations out = new Mutations(code);
    FunctionNames names = new FunctionNames(code);
    Conditions conditions = new Conditions(code, out);
    Constants constants = new Constants(code, names, out);
    Arithmetic arithmetic = new Arithmetic(code, names, out);
    List<Consumer<Token>> operators =
        code.has(Trait.SHELL_WORDS)
            ? List.of(conditions::mutateSign, arithmetic::mutate, constants::mutate)
            : List.of(
                conditions::mutate,
                arithmetic::mutate,
                constants::mutate,
                new Statements(code, out)::mutate);
    ShellCommands shell = new ShellCommands(code, out);
    for (Token token : code.tokens) {
      if (token.inert || token.kind == Token.Kind.STRING || !out.moveTo(token)) {
        continue;
      }
      if (token.kind == Token.Kind.SHELL) {
        shell.mutate(token);
      } else {
        operators.forEach(operator -> operator.accept(token));
      }
    }
    return out.found;
  }

  void swap(Token token, String replacement) {
    replace(token, token, replacement, token.text + " becomes " + replacement);
  }

  void drop(Token token) {
    add(token.start, Math.min(token.next.start, lineEnd), "", token.text + " is dropped");
  }

  /** Replaces a run of tokens by a template, if it lies on the current line. */
  void replace(Token first, Token last, String template, String description) {
    if (first.start >= lineStart
        && last.end <= lineEnd
        && first.start < last.end
        && !announcesHeredoc(first, last)) {
      add(first.start, last.end, template.replace("%s", code.text(first, last)), description);
    }
  }

  /** Without its announcement, a heredoc's text would be taken for code. */
  private boolean announcesHeredoc(Token first, Token last) {
    for (Token token = first; token.start <= last.start && !token.isEdge(); token = token.next) {
      if (token.kind == Token.Kind.STRING && code.text.startsWith("<<", token.start)) {
        return true;
      }
    }
    return false;
  }

  private void add(int start, int end, String replacement, String description) {
    String before = code.text.substring(lineStart, start);
    String after = code.text.substring(end, lineEnd);
    String gap = replacement.isEmpty() && before.isBlank() ? after.stripLeading() : after;
    String text = before + apart(before, replacement, gap) + gap;
    String result = text.isBlank() ? String.valueOf(firstEqualLine) : line + " " + text;
    if (!text.equals(lineText) && results.add(result)) {
      found.add(new Mutation(line, start - lineStart, text, description));
    }
  }

  /** The replacement, with spaces where it would run into a neighbour and make another token. */
  private static String apart(String before, String replacement, String after) {
    if (replacement.isEmpty()) {
      return merges(before, after) ? " " : "";
    }
    boolean merges = merges(before, replacement) || merges(replacement, after);
    return merges ? " " + replacement + " " : replacement;
  }

  private static boolean merges(String left, String right) {
    if (left.isEmpty() || right.isEmpty()) {
      return false;
    }
    char a = left.charAt(left.length() - 1);
    char b = right.charAt(0);
    return (Character.isLetterOrDigit(a) && Character.isLetterOrDigit(b))
        || Set.of("++", "--", "/*", "*/", "//", "**", "<-", "!!").contains("" + a + b);
  }

  /** Makes the token's line the current one, and returns whether it is fit to be mutated. */
  private boolean moveTo(Token token) {
    while (token.start > lineEnd) {
      lineStart = lineEnd + 1;
      int end = code.text.indexOf('\n', lineStart);
      lineEnd = end < 0 ? code.text.length() : end;
      line++;
      String text = code.text.substring(lineStart, lineEnd);
      firstEqualLine = text.equals(lineText) ? firstEqualLine : line;
      lineText = text;
    }
    return lineText.length() <= LONGEST_LINE;
  }
}
