package dev.edith.mutate.syntax;

/** The characters of a text from {@code start} up to, but not including, {@code end}. */
record Span(int start, int end) {
  static final Span NONE = new Span(0, 0);

  boolean isEmpty() {
    return start >= end;
  }

  int length() {
    return end - start;
  }

  boolean contains(Span other) {
    return start <= other.start && other.end <= end;
  }

  /** The shortest span that holds both. */
  Span union(Span other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new Span(Math.min(start, other.start), Math.max(end, other.end));
  }
}
