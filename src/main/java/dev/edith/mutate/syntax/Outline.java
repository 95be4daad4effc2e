package dev.edith.mutate.syntax;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A source's outermost functions, numbered from 0. A text that does not parse has none. */
public record Outline(String text, List<Item> functions) {
  /** Its lines count from 1. */
  record Item(Span whole, Span body, int firstLine, int lastLine) {}

  /** The lines of the text must end with line feeds. */
  public static Outline of(String fileName, String text) {
    return new Outline(
        text, Language.of(fileName, "").map(it -> functions(it.parse(text))).orElse(List.of()));
  }

  private static List<Item> functions(SyntaxTree tree) {
    return tree.constructs.stream()
        .filter(it -> tree.unparsed.isEmpty() && it.role == Role.FUNCTION)
        .filter(it -> !it.body.isEmpty() && !it.function().exists())
        .map(it -> new Item(it, it.body, tree.lineOf(it.start) + 1, tree.lineOf(it.end) + 1))
        .toList();
  }

  /** The functions that have a part on this line, counted from 1. */
  public IntStream functionsAt(int line) {
    return IntStream.range(0, functions.size())
        .filter(i -> functions.get(i).firstLine <= line && line <= functions.get(i).lastLine);
  }

  public String body(int number) {
    return number < functions.size() ? functions.get(number).body.text() : "";
  }

  public String withoutBodies() {
    return without(Item::body);
  }

  /** It does not change when a function is added, although a decorator above one stays. */
  public String withoutFunctions() {
    return without(Item::whole).replaceAll("\\s*\n", "\n");
  }

  private String without(Function<Item, Span> part) {
    StringBuilder rest = new StringBuilder();
    int from = 0;
    for (Item function : functions) {
      rest.append(text, from, part.apply(function).start);
      from = part.apply(function).end;
    }
    return rest.append(text, from, text.length()).toString();
  }
}
