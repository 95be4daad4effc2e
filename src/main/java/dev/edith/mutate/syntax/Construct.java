package dev.edith.mutate.syntax;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A node of a syntax tree that a query gave a {@link Role}. */
@SuppressWarnings("EnumOrdinal") // Arrays by ordinal are far smaller than maps, and there are many.
final class Construct extends Span implements Comparable<Construct> {
  private static final @Nullable Construct[] OUTERMOST = new Construct[Role.values().length];

  /** What a search gives that finds nothing. It has no parts, and lies in no span. */
  static final Construct ABSENT = new Construct(Role.ABSENT, new Span("", -1, -1), new Dialect());

  final Role role;
  Dialect dialect;

  /** What the pattern said with {@code (#set! as ...)}, or empty. */
  String setting = "";

  // The parts, as captured by @its.name and so on. Those that it lacks are empty.
  Span name = NONE;
  Span owner = NONE;
  Span type = NONE;
  Span value = NONE;
  Span body = NONE;
  Span left = NONE;
  Span operator = NONE;
  Span right = NONE;

  /** The construct right around it, or {@link #ABSENT}. */
  Construct parent = Objects.requireNonNullElse(ABSENT, this);

  /** The nearest enclosing construct of each role. Siblings share the array. */
  private @Nullable Construct[] enclosing = OUTERMOST;

  private @Nullable Construct @Nullable [] enclosingChildren;

  Construct(Role role, Span span, Dialect dialect) {
    super(span.source, span.start, span.end);
    this.role = role;
    this.dialect = dialect;
  }

  /** A part that is captured several times spans them all. */
  void addPart(String capture, Span more) {
    switch (capture) {
      case "its.name" -> name = name.union(more);
      case "its.owner" -> owner = owner.union(more);
      case "its.type" -> type = type.union(more);
      case "its.value" -> value = value.union(more);
      case "its.body" -> body = body.union(more);
      case "its.left" -> left = left.union(more);
      case "its.operator" -> operator = operator.union(more);
      case "its.right" -> right = right.union(more);
      default -> throw new IllegalArgumentException(capture);
    }
  }

  void nestIn(Construct outer) {
    if (outer.enclosingChildren == null) {
      outer.enclosingChildren = outer.enclosing.clone();
      outer.enclosingChildren[outer.role.ordinal()] = outer;
    }
    parent = outer;
    enclosing = outer.enclosingChildren;
    dialect =
        outer.role == Role.REGION
            ? dialect.regions.getOrDefault(outer.setting, dialect)
            : outer.dialect;
  }

  boolean exists() {
    return role != Role.ABSENT;
  }

  Construct enclosing(Role wanted) {
    return Objects.requireNonNullElse(enclosing[wanted.ordinal()], ABSENT);
  }

  Construct function() {
    return enclosing(Role.FUNCTION);
  }

  /** The nearest enclosing construct of a role, unless a function begins in between. */
  Construct enclosingInFunction(Role wanted) {
    return !function().exists() || function().contains(enclosing(wanted))
        ? enclosing(wanted)
        : ABSENT;
  }

  /** Outer ones come before those that they hold. */
  @Override
  public int compareTo(Construct other) {
    if (start != other.start) {
      return start - other.start;
    }
    return end != other.end ? other.end - end : role.compareTo(other.role);
  }
}
