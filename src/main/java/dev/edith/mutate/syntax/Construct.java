package dev.edith.mutate.syntax;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A node of a syntax tree that a query gave a {@link Role}. */
@SuppressWarnings("EnumOrdinal") // Arrays by ordinal are far smaller than maps, and there are many.
final class Construct {
  /** Outer ones come before those that they hold. */
  static final Comparator<Construct> ORDER = (one, other) -> one.compareTo(other.span, other.role);

  private static final Part[] PARTS = Part.values();
  private static final @Nullable Construct[] OUTERMOST = new Construct[Role.values().length];

  final Role role;
  final Span span;

  /** What the pattern said with {@code (#set! as ...)}. */
  @Nullable String setting;

  private final @Nullable Span[] parts = new Span[PARTS.length];
  private @Nullable Construct parent;

  /** The nearest enclosing construct of each role. Siblings share the array. */
  private @Nullable Construct[] enclosing = OUTERMOST;

  private @Nullable Construct @Nullable [] enclosingChildren;

  Construct(Role role, Span span, @Nullable String setting) {
    this.role = role;
    this.span = span;
    this.setting = setting;
  }

  /** The part's span, which is empty if there is no such part. */
  Span part(Part part) {
    Span found = parts[part.ordinal()];
    return found == null ? Span.NONE : found;
  }

  boolean has(Part part) {
    return !part(part).isEmpty();
  }

  void include(Part part, Span more) {
    parts[part.ordinal()] = part(part).union(more);
  }

  /** Takes what another pattern found for the same node. */
  void merge(Construct same) {
    setting = setting == null ? same.setting : setting;
    for (Part part : PARTS) {
      include(part, same.part(part));
    }
  }

  void nestIn(Construct outer) {
    if (outer.enclosingChildren == null) {
      outer.enclosingChildren = outer.enclosing.clone();
      outer.enclosingChildren[outer.role.ordinal()] = outer;
    }
    parent = outer;
    enclosing = outer.enclosingChildren;
  }

  @Nullable Construct parent() {
    return parent;
  }

  @Nullable Construct enclosing(Role wanted) {
    return enclosing[wanted.ordinal()];
  }

  /** The nearest enclosing construct of a role, unless a function begins in between. */
  @Nullable Construct enclosingInFunction(Role wanted) {
    Construct found = enclosing(wanted);
    Construct function = enclosing(Role.FUNCTION);
    return found != null && (function == null || function.span.contains(found.span)) ? found : null;
  }

  int compareTo(Span other, Role otherRole) {
    if (span.start() != other.start()) {
      return span.start() - other.start();
    }
    return span.end() != other.end() ? other.end() - span.end() : role.compareTo(otherRole);
  }
}
