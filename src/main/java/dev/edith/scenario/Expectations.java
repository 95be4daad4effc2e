package dev.edith.scenario;

import dev.edith.text.Location;

/** What a test expects of the exit code and of each stream. */
public record Expectations(Code code, Text out, Text err) {
  static final Expectations NOTHING = new Expectations(Code.ANY, Text.ANY, Text.ANY);

  public record Code(int least, int most) {
    static final Code ANY = new Code(0, Integer.MAX_VALUE);
    static final Code ZERO = new Code(0, 0);
    static final Code NOT_ZERO = new Code(1, Integer.MAX_VALUE);

    public boolean accepts(int code) {
      return code >= least && code <= most;
    }
  }

  /** What a stream must hold. */
  public sealed interface Text {
    Text ANY = new Anything();
    Text EMPTY = new Empty();
  }

  public record Anything() implements Text {}

  public record Empty() implements Text {}

  /** One contiguous piece, in which runs of whitespace count as one space. */
  public record Containing(String text) implements Text {}

  public record Exactly(Heredoc heredoc) implements Text {}

  /** The pattern is well-formed, and may hold the folder placeholders. */
  public record Matching(String pattern, Location at) implements Text {}
}
