package dev.edith.report.console;

import dev.edith.process.Shell;
import dev.edith.text.Printable;
import java.util.List;
import java.util.Locale;

/** Writes the command line that runs one test or mutant alone, ready to paste into a shell. */
final class Rerun {
  private static final String REGEX_SYNTAX = "\\.^$*+?{}[]|()";
  private static final String PLAIN_IN_SHELL = "_-+.,/:@%";

  private Rerun() {}

  static String command(List<String> arguments, String name) {
    StringBuilder line = new StringBuilder("edith");
    arguments.forEach(argument -> line.append(' ').append(quote(argument)));
    return line.append(" --filter ").append(quote(exactly(name))).toString();
  }

  private static String exactly(String name) {
    StringBuilder pattern = new StringBuilder("^");
    for (int c : name.codePoints().toArray()) {
      String character = Character.toString(c);
      if (c == '\t' || !Printable.line(character).equals(character)) {
        pattern.append(String.format(Locale.ROOT, "\\u%04x", c));
      } else {
        pattern.append(REGEX_SYNTAX.indexOf(c) >= 0 ? "\\" : "").append(character);
      }
    }
    return pattern.append('$').toString();
  }

  private static String quote(String word) {
    boolean plain =
        word.chars().allMatch(c -> Character.isLetterOrDigit(c) || PLAIN_IN_SHELL.indexOf(c) >= 0);
    return plain && !word.isEmpty() ? word : Shell.quote(word);
  }
}
