package dev.edith.regex;

import dev.edith.text.Problem;
import java.time.Duration;

/** The text as Java's engine must read it, which has no time limit: this throws once time is up. */
final class TimedText implements CharSequence {
  private static final int READS_PER_LOOK_AT_CLOCK = 1 << 14;

  /** May be exchanged while the clock runs on. */
  CharSequence text;

  private final Duration limit;
  private final long deadline;
  private int reads;

  TimedText(CharSequence text, Duration limit) {
    this.text = text;
    this.limit = limit;
    this.deadline = System.nanoTime() + limit.toNanos();
  }

  @Override
  public int length() {
    if (++reads % READS_PER_LOOK_AT_CLOCK == 0 && System.nanoTime() - deadline > 0) {
      String message = "the regular expression ran past its time limit of " + limit.toSeconds();
      throw new Problem(Problem.Kind.LIMIT, message + " s")
          .hint("Avoid repeats that can match the same text in many ways, such as (a+)+.");
    }
    return text.length();
  }

  @Override
  public char charAt(int index) {
    // Java 17 reads past the end when it compares a capture beyond U+FFFF without case.
    return index < length() ? text.charAt(index) : Character.MAX_VALUE;
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return text.subSequence(start, end);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
