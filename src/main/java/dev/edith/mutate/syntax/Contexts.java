package dev.edith.mutate.syntax;

import dev.edith.mutate.syntax.MutationFinder.Offer;
import dev.edith.result.MutantContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
        Stream.iterate(each, Construct::exists, inner -> inner.enclosing(Role.COLLECTION))
            .forEach(holdFunctions::add);
      }
    }
  }

  /** The qualified name of a function or a class. */
  String nameOf(Construct owner) {
    return names.getOrDefault(owner, "");
  }

  MutantContext of(Offer offer) {
    Construct in = offer.in();
    Construct owner = in.role == Role.FUNCTION ? in : owner(in);
    boolean emptied = owner.exists() && empties(offer.operator(), in, owner);
    Span extent;
    if (emptied) {
      extent = owner;
    } else if (in.role == Role.LOOP
        || (in.role == Role.IF && offer.description().endsWith("false"))) {
      extent = in.body.isEmpty() ? in : offer.span().union(in.body);
    } else {
      extent = statementAround(in, offer.span());
    }
    // The line of a closing brace may go on with the next branch.
    int end = tree.charAt(extent.end - 1) == '}' ? extent.end - 1 : extent.end;
    return new MutantContext(
        offer.operator().word(),
        nameOf(owner),
        tree.lineOf(extent.start) + 1,
        tree.lineOf(Math.max(offer.span().start, tree.codeBefore(end) - 1)) + 1,
        emptied && !nameOf(owner).equals(nameOf(owner(owner))));
  }

  /** A body of one statement has no mutant of its own where the statement's is the same. */
  private boolean empties(Operator operator, Construct in, Construct function) {
    if (operator != Operator.RETURN && operator != Operator.CALL) {
      return operator == Operator.BODY;
    }
    return function.body.isEmpty()
        ? function.role == Role.FUNCTION && in.value.coincides(in) && in.end == function.end
        : tree.unbraced(function.body).coincides(in);
  }

  private Span statementAround(Construct in, Span span) {
    Span found = span;
    for (Construct each = in; each.exists() && each.role != Role.FUNCTION; each = each.parent) {
      Span next =
          switch (each.role) {
            case IF, LOOP, SWITCH, BLOCK, TRY, SCOPE, REGION -> each.value;
            default -> each;
          };
      boolean table = each.role == Role.COLLECTION && !holdFunctions.contains(each);
      if (!next.contains(found)
          || (!table && tree.lineOf(next.end) - tree.lineOf(next.start) >= SHORT)) {
        break;
      }
      found = next;
    }
    return found;
  }

  private static Construct owner(Construct construct) {
    Construct scope = construct.enclosingInFunction(Role.SCOPE);
    return scope.exists() ? scope : construct.function();
  }

  /** A lambda takes the name that it is assigned to, or else counts as part of what holds it. */
  private String qualifiedName(Construct construct) {
    boolean assigned = construct.name.isEmpty() && construct.parent.value.coincides(construct);
    Span name = assigned ? construct.parent.name : construct.name;
    String own = ValueMutator.BLANKS.matcher(name.text()).replaceAll("");
    return Stream.of(nameOf(owner(construct)), construct.owner.text(), own)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("."));
  }
}
