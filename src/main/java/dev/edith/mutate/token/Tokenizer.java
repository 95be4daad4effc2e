package dev.edith.mutate.token;

import dev.edith.mutate.token.Token.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits source text into linked tokens, and drops comments and directives. It refuses nothing. */
final class Tokenizer {
  private static final Set<String> SIGNS =
      Language.words(
          ">>>= <<= >>= >>> === !== <=> **= //= &&= ||= ??= ..= ..< ... &^= ->* == != <= >= && ||"
              + " ++ -- += -= *= /= %= &= |= ^= << >> -> => <- :: := .. ?. ?? ?: ** // =~ !~ &. !!");
  private static final Set<String> SHELL_SIGNS = Language.words("&& || ;; >> >& <& &> |& >| <<<");
  private static final String SHELL_SIGN_STARTS = ";&|()<>";
  private static final int LONGEST_SIGN = 4;

  private static final Pattern NUMBER =
      Pattern.compile(
          "0[xX][\\w']*+|\\d(?:[eE][+-](?=\\d)|\\w++(?<![eE])|\\w|['.](?=\\d)){0,200}+");
  private static final Pattern HEREDOC =
      Pattern.compile("<<([~-]?)( *)(?:(['\"`])([^'\"`\\n]+)\\3|\\\\?([A-Za-z_!][\\w!.-]*))");

  private final String text;
  private final Language language;
  private final Literals literals;
  private final Comments comments;
  private final Matcher number;
  private final Deque<String> heredocs = new ArrayDeque<>();
  private final Deque<Token> open = new ArrayDeque<>();
  private final Token edge = new Token(Kind.EDGE, "", 0, 0);
  private Token last = edge;
  private int position;
  private boolean atLineStart = true;

  /** In the shell: how many brackets were open where arithmetic began, or -1 outside it. */
  private int arithmeticDepth = -1;

  Tokenizer(String text, Language language) {
    this(text, language, new Literals(text, language), 0);
  }

  /** For code that is embedded in a literal. */
  Tokenizer(String text, Language language, Literals literals, int position) {
    this.text = text;
    this.language = language;
    this.literals = literals;
    this.comments = new Comments(text, language);
    this.number = NUMBER.matcher(text);
    this.position = position;
    this.atLineStart = position == 0;
  }

  /** Reads the whole text, and returns its first token. */
  Token all() {
    while (skipBlank(true)) {
      read();
    }
    Token end = new Token(Kind.EDGE, "", text.length(), text.length());
    end.startsLine = true;
    end.previous = last;
    last.next = end;
    return edge.next;
  }

  /** The index after the bracket that closes embedded code, or -1 if there is none. */
  int endOfEmbedded(String closer, boolean multiline) {
    while (skipBlank(multiline) && (multiline || text.charAt(position) != '\n')) {
      if (open.isEmpty() && text.startsWith(closer, position)) {
        return position + 1;
      }
      read();
    }
    return -1;
  }

  /** Moves to the next token, and returns whether there is one. */
  private boolean skipBlank(boolean acrossLines) {
    while (position < text.length()) {
      char c = text.charAt(position);
      if (c == '\n' && acrossLines) {
        position = skipHeredocs(position + 1);
        atLineStart = true;
      } else if (c != '\n' && Character.isWhitespace(c)) {
        position++;
      } else if (text.startsWith("\\\n", position)) {
        position += 2;
      } else {
        int end = acrossLines && arithmeticDepth < 0 ? comments.end(position, atLineStart) : -1;
        if (end < 0) {
          return true;
        }
        position = end;
      }
    }
    return false;
  }

  private int skipHeredocs(int lineStart) {
    int start = lineStart;
    while (!heredocs.isEmpty() && start < text.length()) {
      int end = comments.lineEnd(start);
      if (text.substring(start, end).strip().equals(heredocs.peek())) {
        heredocs.remove();
      }
      start = end + 1;
    }
    return start;
  }

  private void read() {
    boolean shell = language.has(Trait.SHELL_WORDS) && arithmeticDepth < 0;
    int literalEnd = Math.max(heredocEnd(shell), literals.end(position, last, atLineStart));
    char c = text.charAt(position);
    if (literalEnd >= 0) {
      add(Kind.STRING, literalEnd);
    } else if (shell) {
      readShell();
    } else if (c >= '0' && c <= '9' && number.region(position, text.length()).lookingAt()) {
      add(Kind.NUMBER, number.end());
    } else if (isWordPart(c) || (c == '\'' && language.has(Trait.TRAIT_BOUNDS))) {
      add(Kind.WORD, wordEnd());
    } else {
      add(Kind.SIGN, signEnd(SIGNS));
    }
  }

  private void readShell() {
    if (SHELL_SIGN_STARTS.indexOf(text.charAt(position)) >= 0) {
      arithmeticDepth = text.startsWith("((", position) ? open.size() : -1;
      add(Kind.SHELL, signEnd(SHELL_SIGNS));
      return;
    }
    int end = position;
    do {
      end += text.charAt(end) == '\\' ? 2 : 1;
    } while (end < text.length() && !endsShellWord(end));
    add(Kind.SHELL, Math.min(end, text.length()));
  }

  private boolean endsShellWord(int index) {
    char c = text.charAt(index);
    return Character.isWhitespace(c)
        || (SHELL_SIGN_STARTS + "'\"`").indexOf(c) >= 0
        || text.startsWith("${", index)
        || text.startsWith("$'", index)
        || text.startsWith("\\\n", index);
  }

  /** Notes a heredoc that is announced here, and returns the end of the announcement, or -1. */
  private int heredocEnd(boolean shell) {
    boolean possible = shell || (language.has(Trait.HEREDOCS) && !language.has(Trait.SHELL_WORDS));
    if (!possible || !text.startsWith("<<", position)) {
      return -1;
    }
    Matcher found = HEREDOC.matcher(text).region(position, text.length());
    if (!found.lookingAt()) {
      return -1;
    }
    String marker = found.group(4) != null ? found.group(4) : found.group(5);
    if (!shell && found.group(4) == null) {
      // Ruby's marker is a name, and "list <<item" or "class <<self" is no heredoc.
      marker = marker.replaceFirst("[!.-].*", "");
      if (marker.isEmpty()
          || (found.group(1).isEmpty() && !Character.isUpperCase(marker.charAt(0)))) {
        return -1;
      }
    }
    if (!shell && (!found.group(2).isEmpty() || (last.end == position && last.endsOperand()))) {
      return -1;
    }
    heredocs.add(marker);
    return found.end();
  }

  private int wordEnd() {
    int end = position + 1;
    while (end < text.length() && isWordPart(text.charAt(end))) {
      end++;
    }
    boolean marked =
        language.has(Trait.RUBY_LITERALS)
            && (text.startsWith("?", end) || text.startsWith("!", end))
            && !text.startsWith("=", end + 1);
    return marked ? end + 1 : end;
  }

  private static boolean isWordPart(char c) {
    return c == '_' || c == '$' || c == '@' || c > 0x7F || Character.isLetterOrDigit(c);
  }

  private int signEnd(Set<String> signs) {
    int end = Math.min(text.length(), position + LONGEST_SIGN);
    while (end > position + 1 && !signs.contains(text.substring(position, end))) {
      end--;
    }
    return end;
  }

  private void add(Kind kind, int end) {
    Token token =
        new Token(kind, kind == Kind.STRING ? "" : text.substring(position, end), position, end);
    token.startsLine = atLineStart;
    token.previous = last;
    last.next = token;
    last = token;
    if (token.closes()) {
      close(token);
    }
    token.parent = open.peek();
    if (token.opens()) {
      open.push(token);
    }
    position = end;
    atLineStart = false;
  }

  private void close(Token closer) {
    // A brace outranks the others, which both arms of an #if may have opened.
    while (closer.is("}") && !open.isEmpty() && !open.peek().is("{")) {
      open.pop();
    }
    Token opener = open.peek();
    if (opener != null && "([{".indexOf(opener.text) == ")]}".indexOf(closer.text)) {
      opener.partner = closer;
      closer.partner = open.pop();
    }
    arithmeticDepth = open.size() <= arithmeticDepth ? -1 : arithmeticDepth;
  }
}
