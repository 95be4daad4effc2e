package dev.edith.mutate.token;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the end of a string, a regular expression or markup, past any code embedded in it. */
final class Literals {
  private static final int DEEPEST = 40;

  /** Each guess that proves wrong has read text for nothing; bounding them keeps time linear. */
  private static final int MOST_WRONG_GUESSES = 64;

  private static final Pattern PERCENT = Pattern.compile("%[qQwWiIrsx]?([^\\w\\s=])");
  private static final Pattern RUBY_SPECIAL =
      Pattern.compile(
          "\\$[^\\w\\s]|:(?:\\[\\]=?|<=>|===?|=~|![=~]?|[<>]=|<<|>>|\\*\\*|[-+*/%<>&|^`])");
  private static final Pattern RUBY_CHARACTER = Pattern.compile("\\?\\\\?\\S(?!\\w)");
  private static final Pattern TAG = Pattern.compile("<(?:>|[A-Za-z][\\w.:-]*+(?!,| extends ))");

  private final String text;
  private final Language language;
  private int depth;
  private int wrongGuesses;

  Literals(String text, Language language) {
    this.text = text;
    this.language = language;
  }

  /** The end of the literal that starts here, or -1. */
  int end(int start, Token previous, boolean startsLine) {
    char c = text.charAt(start);
    boolean operand = !previous.endsOperand() || (startsLine && !language.has(Trait.BRACES));
    if (language.has(Trait.RUBY_LITERALS)) {
      boolean namesMethod = previous.is("def") || previous.is(".");
      operand = !namesMethod && (operand || isArgument(start, previous));
      int end = namesMethod && c == '`' ? start + 1 : rubyEnd(start, previous, operand);
      if (end >= 0) {
        return end;
      }
    }
    if (c == '/' && language.has(Trait.REGEX_LITERALS) && (operand || startsStatement(previous))) {
      return regexEnd(start);
    }
    if (c == '<' && operand && language.has(Trait.JSX) && matchAt(TAG, start) >= 0) {
      return wrongGuesses < MOST_WRONG_GUESSES ? guessed(markupEnd(start)) : -1;
    }
    for (Quote quote : language.quotes) {
      if (quote.starts().indexOf(c) >= 0) {
        Matcher opener = quote.opener().matcher(text).region(start, text.length());
        if (opener.lookingAt()) {
          String group = opener.groupCount() > 0 ? opener.group(1) : "";
          return stringEnd(opener.end(), quote, quote.closer().replace("$1", group));
        }
      }
    }
    return -1;
  }

  /** A string that is never closed ends with its line, or with the text. */
  private int stringEnd(int from, Quote quote, String closer) {
    String code = quote.interpolation();
    int i = from;
    while (i < text.length() && (quote.multiline() || text.charAt(i) != '\n')) {
      if (isEscape(i, quote, closer)) {
        i += 2;
      } else if (text.startsWith(closer, i)) {
        return i + closer.length() + surplusQuotes(i + closer.length(), quote, closer);
      } else if (!code.isEmpty() && text.startsWith(code, i)) {
        int end = codeEnd(i + code.length(), code.endsWith("(") ? ")" : "}", quote.multiline());
        i = Math.max(end, i + 1);
      } else {
        i++;
      }
    }
    return Math.min(i, text.length());
  }

  private boolean isEscape(int index, Quote quote, String closer) {
    return (quote.escape() == Quote.Escape.BACKSLASH
            && text.charAt(index) == '\\'
            && !closer.isEmpty())
        || (quote.escape() == Quote.Escape.DOUBLED && text.startsWith("\"\"", index))
        || (quote.interpolation().equals("{") && text.startsWith("{{", index));
  }

  /** A raw string in tripled quotes may end in more quotes, which belong to it. */
  private int surplusQuotes(int from, Quote quote, String closer) {
    int end = from;
    while (quote.escape() == Quote.Escape.NONE
        && closer.equals("\"\"\"")
        && text.startsWith("\"", end)) {
      end++;
    }
    return end - from;
  }

  private int codeEnd(int from, String closer, boolean multiline) {
    if (depth >= DEEPEST || wrongGuesses >= MOST_WRONG_GUESSES) {
      return -1;
    }
    depth++;
    int end = new Tokenizer(text, language, this, from).endOfEmbedded(closer, multiline);
    depth--;
    return guessed(end);
  }

  private int regexEnd(int start) {
    boolean ruby = language.has(Trait.RUBY_LITERALS);
    boolean inClass = false;
    int i = start + 1;
    while (wrongGuesses < MOST_WRONG_GUESSES
        && i < text.length()
        && (ruby || text.charAt(i) != '\n')) {
      char c = text.charAt(i);
      if (c == '/' && (ruby || !inClass)) {
        return i + 1;
      }
      inClass = c == '[' || (inClass && c != ']');
      int code = ruby && text.startsWith("#{", i) ? codeEnd(i + 2, "}", true) : -1;
      i = Math.max(code, i + (c == '\\' ? 2 : 1));
    }
    return guessed(-1);
  }

  /** Whether the token closes the head of a statement, as in {@code if (a) /b/.test(c)}. */
  private static boolean startsStatement(Token previous) {
    Token keyword = previous.skippedBack().previous;
    return previous.is(")") && (keyword.is("if") || keyword.is("while"));
  }

  private int markupEnd(int start) {
    int elements = 0;
    boolean inTag = false;
    int i = start;
    while (i >= 0 && i < text.length()) {
      char c = text.charAt(i++);
      if (c == '{') {
        i = codeEnd(i, "}", true);
      } else if (inTag && (c == '"' || c == '\'')) {
        int close = text.indexOf(c, i);
        i = close < 0 ? -1 : close + 1;
      } else if (!inTag && c == '<') {
        inTag = true;
        elements += text.startsWith("/", i) ? -1 : 1;
      } else if (inTag && c == '>') {
        inTag = false;
        elements -= text.charAt(i - 2) == '/' && text.charAt(i - 3) != '<' ? 1 : 0;
        if (elements <= 0) {
          return i;
        }
      }
    }
    return -1;
  }

  /** In Ruby, a sign with a space only before it starts an argument: {@code split /,/}. */
  private boolean isArgument(int start, Token previous) {
    return previous.isName()
        && previous.end < start
        && start + 1 < text.length()
        && " \n=".indexOf(text.charAt(start + 1)) < 0;
  }

  private int rubyEnd(int start, Token previous, boolean operand) {
    char c = text.charAt(start);
    if (c == '$' || (c == ':' && (previous.end < start || operand))) {
      return matchAt(RUBY_SPECIAL, start);
    }
    if (c == '?' && operand) {
      return matchAt(RUBY_CHARACTER, start);
    }
    int from = c == '%' && operand ? matchAt(PERCENT, start) : -1;
    if (from < 0) {
      return -1;
    }
    char opener = text.charAt(from - 1);
    int pair = "([{<".indexOf(opener);
    char closer = pair < 0 ? opener : ")]}>".charAt(pair);
    int open = 1;
    int i = from;
    for (; i < text.length() && open > 0; i += text.charAt(i) == '\\' ? 2 : 1) {
      open += text.charAt(i) == closer ? -1 : text.charAt(i) == opener ? 1 : 0;
    }
    return Math.min(i, text.length());
  }

  private int guessed(int end) {
    wrongGuesses += end < 0 ? 1 : 0;
    return end;
  }

  private int matchAt(Pattern pattern, int start) {
    Matcher matcher = pattern.matcher(text).region(start, text.length());
    return matcher.lookingAt() ? matcher.end() : -1;
  }
}
