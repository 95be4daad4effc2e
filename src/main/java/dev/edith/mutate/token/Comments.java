package dev.edith.mutate.token;

import java.util.regex.Pattern;

/** Finds the end of what the compiler does not read as code: comments and directives. */
final class Comments {
  private static final Pattern NEVER = Pattern.compile("#\\s*+if\\s*+\\(?(0|false)\\b");
  private static final Pattern IF = Pattern.compile("\\s*+#\\s*+if");
  private static final Pattern ELSE = Pattern.compile("\\s*+#\\s*+el");
  private static final Pattern END_IF = Pattern.compile("\\s*+#\\s*+endif");

  private final String text;
  private final Language language;

  Comments(String text, Language language) {
    this.text = text;
    this.language = language;
  }

  /** The end of the comment or directive that starts here, or -1. */
  int end(int start, boolean atLineStart) {
    if (text.startsWith(language.lineComment, start)) {
      boolean inWord =
          language.has(Trait.SHELL_WORDS)
              && start > 0
              && " \t\n;&|(".indexOf(text.charAt(start - 1)) < 0;
      return inWord ? -1 : language.has(Trait.PREPROCESSOR) ? joinedEnd(start) : lineEnd(start);
    } else if (language.has(Trait.BRACES) && text.startsWith("/*", start)) {
      return blockEnd(start);
    } else if (start == 0 && text.startsWith("#!") && !text.startsWith("#![")) {
      return lineEnd(start);
    } else if (atLineStart && language.has(Trait.PREPROCESSOR) && text.charAt(start) == '#') {
      return startsWith(NEVER, start) ? deadEnd(start) : directiveEnd(start);
    } else if (atLineStart && language.has(Trait.RUBY_LITERALS)) {
      return rubyEnd(start);
    }
    return -1;
  }

  int lineEnd(int start) {
    int end = text.indexOf('\n', start);
    return end < 0 ? text.length() : end;
  }

  private int joinedEnd(int start) {
    int end = lineEnd(start);
    while (end < text.length() && text.charAt(end - 1) == '\\') {
      end = lineEnd(end + 1);
    }
    return end;
  }

  private int blockEnd(int start) {
    int depth = 1;
    int i = start + 2;
    while (i < text.length() && depth > 0) {
      boolean opens = language.has(Trait.NESTED_COMMENTS) && text.startsWith("/*", i);
      boolean closes = text.startsWith("*/", i);
      depth += opens ? 1 : closes ? -1 : 0;
      i += opens || closes ? 2 : 1;
    }
    return i;
  }

  private int directiveEnd(int start) {
    boolean quoted = false;
    int i = start;
    while (i < text.length() && text.charAt(i) != '\n') {
      quoted ^= text.charAt(i) == '"';
      if (!quoted && text.startsWith("//", i)) {
        return joinedEnd(i);
      }
      i = !quoted && text.startsWith("/*", i) ? blockEnd(i) : i + (text.charAt(i) == '\\' ? 2 : 1);
    }
    return Math.min(i, text.length());
  }

  /** The end of the lines that {@code #if 0} turns off. */
  private int deadEnd(int start) {
    int depth = 1;
    int end = lineEnd(start);
    while (end < text.length() && depth > 0) {
      int line = end + 1;
      if (startsWith(IF, line)) {
        depth++;
      } else if (startsWith(END_IF, line) || (depth == 1 && startsWith(ELSE, line))) {
        depth--;
      }
      end = lineEnd(line);
    }
    return end;
  }

  private int rubyEnd(int start) {
    if (text.startsWith("=begin", start)) {
      int end = text.indexOf("\n=end", start);
      return end < 0 ? text.length() : lineEnd(end + 1);
    }
    return text.startsWith("__END__\n", start) ? text.length() : -1;
  }

  private boolean startsWith(Pattern pattern, int start) {
    return pattern.matcher(text).region(start, lineEnd(start)).lookingAt();
  }
}
