package dev.edith.mutate.syntax;

import dev.edith.text.Problem;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The calls and functions to leave alone. Each pattern matches a whole, dotted name. */
public record SkipList(Pattern calls, Pattern functions) {
  public static final SkipList NONE = of(List.of(), List.of());

  /** A name may lack its first parts, and {@code *} in it stands for any text. */
  public static SkipList of(List<String> calls, List<String> functions) {
    return new SkipList(compile(calls), compile(functions));
  }

  /** Writes {@code a::b}, {@code a->b} and {@code a?.b} as {@code a.b}. */
  static String dotted(String name) {
    return name.replace("::", ".").replace("->", ".").replace("?.", ".");
  }

  private static Pattern compile(List<String> names) {
    String any = names.stream().map(SkipList::regex).collect(Collectors.joining("|"));
    return Pattern.compile(names.isEmpty() ? "(?!)" : "(.*\\.)?(" + any + ")");
  }

  private static String regex(String name) {
    if (!name.matches("[^\\s(),]+")) {
      throw Problem.usage(
          "'" + name + "' is no name of a call or a function",
          "Give one name at a time, without parentheses, such as toString or metrics.*.");
    }
    return Stream.of(dotted(name).split("\\*+", -1))
        .map(Pattern::quote)
        .collect(Collectors.joining(".*"));
  }
}
