package dev.edith.regex;

import java.util.List;

/** A parsed pattern. Flags are gone: each node already means what they made of it. */
sealed interface Node {
  /** How many characters the node can match. A test of the position matches none. */
  default Width width() {
    return Width.NONE;
  }

  /** A range of lengths, both ends included, which saturates at {@link #ANY}. */
  record Width(long least, long most) {
    static final long ANY = Integer.MAX_VALUE;
    static final Width NONE = new Width(0, 0);
    static final Width ONE = new Width(1, 1);

    Width plus(Width other) {
      return new Width(Math.min(ANY, least + other.least), Math.min(ANY, most + other.most));
    }

    Width or(Width other) {
      return new Width(Math.min(least, other.least), Math.max(most, other.most));
    }

    Width times(long min, long max) {
      return new Width(Math.min(ANY, least * min), Math.min(ANY, most * max));
    }
  }

  /** How a repeat gives way when what follows it fails. */
  enum Greed {
    GREEDY,
    LAZY,
    POSSESSIVE
  }

  record Literal(int codePoint) implements Node {
    @Override
    public Width width() {
      return Width.ONE;
    }
  }

  /** One character of a class, in Java's spelling. */
  record OneOf(String java) implements Node {
    @Override
    public Width width() {
      return Width.ONE;
    }
  }

  /** A test of the position, in Java's spelling. */
  record Anchor(String java) implements Node {}

  record Sequence(List<Node> items, @Override Width width) implements Node {}

  record Choice(List<Node> branches, @Override Width width) implements Node {}

  record Capture(int group, Node body, @Override Width width) implements Node {}

  record Atomic(Node body, @Override Width width) implements Node {}

  record Look(Node body, boolean behind, boolean negative) implements Node {}

  record Repeat(Node body, long min, long max, Greed greed, @Override Width width)
      implements Node {}

  record Backreference(int group, int flags, @Override Width width) implements Node {}
}
