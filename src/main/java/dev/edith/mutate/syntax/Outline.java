package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A source's outermost functions, numbered from 0. A text that does not parse has none. */
public final class Outline {
  private record Function(Span whole, Span body, int firstLine, int lastLine) {}

  private final String text;
  private final List<Function> functions = new ArrayList<>();

  private Outline(String text) {
    this.text = text;
  }

  /** The lines of the text must end with line feeds. */
  public static Outline of(String fileName, String text) {
    Outline outline = new Outline(text);
    Language.of(fileName, "")
        .map(language -> language.parse(text))
        .filter(tree -> tree.unparsed.isEmpty())
        .ifPresent(outline::addFunctions);
    return outline;
  }

  private void addFunctions(SyntaxTree tree) {
    for (Construct each : tree.constructs) {
      if (each.role == Role.FUNCTION
          && each.has(Part.BODY)
          && each.enclosing(Role.FUNCTION) == null) {
        Span span = each.span;
        functions.add(
            new Function(
                span,
                each.part(Part.BODY),
                tree.lineOf(span.start()) + 1,
                tree.lineOf(span.end()) + 1));
      }
    }
  }

  public String text() {
    return text;
  }

  /** The functions that have a part on this line, counted from 1. */
  public IntStream functionsAt(int line) {
    return IntStream.range(0, functions.size())
        .filter(i -> functions.get(i).firstLine <= line && line <= functions.get(i).lastLine);
  }

  public String body(int number) {
    Span body = number < functions.size() ? functions.get(number).body : Span.NONE;
    return text.substring(body.start(), body.end());
  }

  public String withoutBodies() {
    return without(functions.stream().map(Function::body).toList());
  }

  /** It does not change when a function is added, although a decorator above one stays. */
  public String withoutFunctions() {
    return without(functions.stream().map(Function::whole).toList()).replaceAll("\\s*\n", "\n");
  }

  private String without(List<Span> spans) {
    StringBuilder rest = new StringBuilder();
    int from = 0;
    for (Span span : spans) {
      rest.append(text, from, span.start());
      from = span.end();
    }
    return rest.append(text, from, text.length()).toString();
  }
}
