package dev.edith.mutate.syntax;

import java.util.BitSet;

/** Finds the code that a project wants left alone. */
final class Incidentals {
  private final BitSet marked = new BitSet();

  Incidentals(SyntaxTree tree, Contexts contexts, SkipList skipped) {
    for (Construct each : tree.constructs) {
      String name =
          each.role == Role.CALL
              ? tree.text(new Span(each.span.start(), each.part(Part.NAME).end()))
              : "";
      if (each.role == Role.CALL
          ? skipped.calls().matcher(SkipList.dotted(name)).matches()
          : each.role == Role.FUNCTION
              && skipped.functions().matcher(contexts.nameOf(each)).matches()) {
        marked.set(each.span.start(), each.span.end());
      }
    }
  }

  boolean covers(Span span) {
    return marked.nextClearBit(span.start()) >= span.end();
  }
}
