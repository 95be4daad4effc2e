package dev.edith.runner.child;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Recognises shell text that does nothing but call one program, whose exit code is its own. */
public final class SimpleCommand {
  /** Quotes, escapes and plain variables, but no substitution of a command. */
  private static final String PIECE =
      "'[^']*+'|\"(?:[^\"\\\\`$]++|\\\\.|\\$(?!\\())*+\"|\\\\.|\\$(?!\\()|[^\\s'\"\\\\`$;&|<>()]++";

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?:[ \\t]|\\\\\\n)*+(?:(?<comment>#[^\\n]*+)|(?<and>&&\\s*+)|(?<end>[;\\n])"
              + "|(?<silencer>[12]?>\\s*+/dev/null(?![^\\s;&])|2>&1|<\\s*+/dev/null(?![^\\s;&]))"
              + ("|(?<word>(?:" + PIECE + ")++))"),
          Pattern.DOTALL);
  private static final Pattern QUOTING =
      Pattern.compile("'([^']*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\"|\\\\(.)", Pattern.DOTALL);
  private static final Pattern ASSIGNMENT = Pattern.compile("[A-Za-z_]\\w*=.*", Pattern.DOTALL);

  /** They prepare the call, and no mutant makes them fail. */
  private static final List<String> PREPARATIONS = List.of("cd", "export", "unset");

  private static final List<String> PREFIXES = List.of("exec", "env", "command");

  /**
   * The program and its arguments, without their quotes and not expanded. The text may first change
   * the folder and set variables, as in {@code cd app && CI=1 pytest -q}. It is empty for anything
   * more, such as a second program, a pipe or a negation.
   */
  public static Optional<List<String>> words(String text) {
    List<List<String>> calls = new ArrayList<>();
    List<String> call = new ArrayList<>();
    Matcher token = TOKEN.matcher(text.strip() + "\n");
    for (int at = 0; at < token.regionEnd(); at = token.end()) {
      if (!token.region(at, token.regionEnd()).lookingAt()) {
        return Optional.empty();
      }
      String word = token.group("word");
      if (word != null) {
        if (!call.isEmpty() || !(PREFIXES.contains(word) || ASSIGNMENT.matcher(word).matches())) {
          call.add(unquoted(word));
        }
      } else if (!call.isEmpty() && (token.group("and") != null || token.group("end") != null)) {
        calls.add(List.copyOf(call));
        call.clear();
      }
    }
    while (calls.size() > 1 && PREPARATIONS.contains(calls.get(0).get(0))) {
      calls.remove(0);
    }
    return calls.size() == 1 && !calls.get(0).get(0).equals("!")
        ? Optional.of(calls.get(0))
        : Optional.empty();
  }

  /** The name of the program that the words call, without its folder. */
  public static String program(List<String> words) {
    return words.get(0).substring(words.get(0).lastIndexOf('/') + 1);
  }

  private static String unquoted(String word) {
    return QUOTING
        .matcher(word)
        .replaceAll(
            quoted ->
                Matcher.quoteReplacement(
                    quoted.group(1) != null
                        ? quoted.group(1)
                        : quoted.group(2) != null
                            ? quoted.group(2).replaceAll("\\\\([\"\\\\`$])", "$1")
                            : quoted.group(3).replace("\n", "")));
  }
}
