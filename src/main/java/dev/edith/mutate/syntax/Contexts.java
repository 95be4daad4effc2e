package dev.edith.mutate.syntax;

import dev.edith.result.MutantContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names the function around a mutation, and finds the lines that it puts out of action. */
final class Contexts {
  /** A statement of more lines than this may hold several gaps, unless it is a table of data. */
  private static final int SHORT = 5;

  private final SyntaxTree tree;
  private final Map<Construct, String> names = new HashMap<>();
  private final Set<Construct> holdFunctions = new HashSet<>();

  Contexts(SyntaxTree tree) {
    this.tree = tree;
    for (Construct each : tree.constructs) {
      if (each.role == Role.FUNCTION || each.role == Role.SCOPE) {
        names.put(each, qualifiedName(each));
        Stream.iterate(
                each.enclosing(Role.COLLECTION),
                Objects::nonNull,
                outer -> outer.enclosing(Role.COLLECTION))
            .forEach(holdFunctions::add);
      }
    }
  }

  /** The qualified name of a function or a class. */
  String nameOf(@Nullable Construct owner) {
    return owner == null ? "" : names.getOrDefault(owner, "");
  }

  MutantContext of(Operator operator, Construct in, Span span, String description) {
    Construct owner = in.role == Role.FUNCTION ? in : owner(in);
    boolean emptied = owner != null && empties(operator, in, owner);
    Span extent;
    if (owner != null && emptied) {
      extent = owner.span;
    } else if (in.role == Role.LOOP || (in.role == Role.IF && description.endsWith("false"))) {
      extent = in.has(Part.BODY) ? span.union(in.part(Part.BODY)) : in.span;
    } else {
      extent = statementAround(in, span);
    }
    // The line of a closing brace may go on with the next branch.
    int end = tree.charAt(extent.end() - 1) == '}' ? extent.end() - 1 : extent.end();
    return new MutantContext(
        operator.word(),
        nameOf(owner),
        tree.lineOf(extent.start()) + 1,
        tree.lineOf(Math.max(span.start(), tree.codeBefore(end) - 1)) + 1,
        owner != null && emptied && !nameOf(owner).equals(nameOf(owner(owner))));
  }

  /** A body of one statement has no mutant of its own where the statement's is the same. */
  private boolean empties(Operator operator, Construct in, Construct function) {
    if (operator != Operator.RETURN && operator != Operator.CALL) {
      return operator == Operator.BODY;
    }
    return function.has(Part.BODY)
        ? tree.unbraced(function.part(Part.BODY)).equals(in.span)
        : function.role == Role.FUNCTION
            && in.part(Part.VALUE).equals(in.span)
            && in.span.end() == function.span.end();
  }

  private Span statementAround(Construct in, Span span) {
    Span found = span;
    for (Construct each = in; each != null && each.role != Role.FUNCTION; each = each.parent()) {
      Span next =
          switch (each.role) {
            case IF, LOOP, SWITCH, BLOCK, TRY, SCOPE, REGION -> each.part(Part.VALUE);
            default -> each.span;
          };
      boolean table = each.role == Role.COLLECTION && !holdFunctions.contains(each);
      if (!next.contains(found)
          || (!table && tree.lineOf(next.end()) - tree.lineOf(next.start()) >= SHORT)) {
        break;
      }
      found = next;
    }
    return found;
  }

  private static @Nullable Construct owner(Construct construct) {
    Construct function = construct.enclosing(Role.FUNCTION);
    Construct scope = construct.enclosing(Role.SCOPE);
    return function == null || (scope != null && function.span.contains(scope.span))
        ? scope
        : function;
  }

  /** A lambda takes the name that it is assigned to, or else counts as part of what holds it. */
  private String qualifiedName(Construct construct) {
    Construct parent = construct.parent();
    Construct named =
        !construct.has(Part.NAME)
                && parent != null
                && parent.part(Part.VALUE).equals(construct.span)
            ? parent
            : construct;
    return Stream.of(
            nameOf(owner(construct)),
            tree.text(construct, Part.OWNER),
            ValueMutator.BLANKS.matcher(tree.text(named, Part.NAME)).replaceAll(""))
        .filter(name -> !name.isEmpty())
        .collect(Collectors.joining("."));
  }
}
