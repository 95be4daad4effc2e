package dev.edith.mutate.syntax;

import java.util.Objects;

/** A node of a syntax tree that a query gave a {@link Role}. */
final class Construct extends Span implements Comparable<Construct> {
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
    parent = outer;
    if (outer.role == Role.REGION) {
      dialect = dialect.regions.getOrDefault(outer.setting, dialect);
    } else if (outer.exists()) {
      dialect = outer.dialect;
    }
  }

  boolean exists() {
    return role != Role.ABSENT;
  }

  Construct enclosing(Role wanted) {
    Construct outer = parent;
    while (outer.exists() && outer.role != wanted) {
      outer = outer.parent;
    }
    return outer;
  }

  Construct function() {
    return enclosing(Role.FUNCTION);
  }

  /** The nearest enclosing construct of a role, unless a function begins in between. */
  Construct enclosingInFunction(Role wanted) {
    Construct outer = enclosing(wanted);
    return !function().exists() || function().contains(outer) ? outer : ABSENT;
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
