package dev.edith.mutate.syntax;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The characters of a source from {@code start} up to, but not including, {@code end}. */
public class Span {
  static final Span NONE = new Span("", 0, 0);

  final String source;
  public final int start;
  public final int end;

  Span(String source, int start, int end) {
    this.source = source;
    this.start = start;
    this.end = end;
  }

  public Span from(int otherStart) {
    return new Span(source, otherStart, end);
  }

  public Span upTo(int otherEnd) {
    return new Span(source, start, otherEnd);
  }

  /** The shortest span that holds both. */
  Span union(Span other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new Span(source, Math.min(start, other.start), Math.max(end, other.end));
  }

  boolean isEmpty() {
    return start >= end;
  }

  public int length() {
    return end - start;
  }

  public boolean contains(Span other) {
    return contains(other.start, other.end);
  }

  public boolean contains(int from, int to) {
    return start <= from && to <= end;
  }

  boolean coincides(Span other) {
    return start == other.start && end == other.end;
  }

  public String text() {
    return isEmpty() ? "" : source.substring(start, end);
  }

  boolean reads(String text) {
    return length() == text.length() && source.startsWith(text, start);
  }

  Matcher matcher(Pattern pattern) {
    return pattern.matcher(source).region(start, end);
  }

  boolean matches(Pattern pattern) {
    return matcher(pattern).matches();
  }

  boolean startsWith(Pattern pattern) {
    return matcher(pattern).lookingAt();
  }

  void addTo(BitSet characters) {
    characters.set(start, end);
  }

  boolean isAllIn(BitSet characters) {
    return characters.get(start)
        && characters.get(Math.max(start, end - 1))
        && characters.get(start, end).cardinality() == length();
  }
}
