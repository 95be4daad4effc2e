package dev.edith.regex;

import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** The time and the stack that one use of a regular expression may take. */
final class Budget {
  /** Java's engine recurses for each round of a group. Only the part that is used takes memory. */
  private static final long DEEP_STACK_BYTES = 512L * Limits.MIB;

  private static final int READS_PER_LOOK_AT_CLOCK = 1 << 14;

  private final Duration limit;
  private final long deadline;
  private int reads;

  Budget(Duration limit) {
    this.limit = limit;
    this.deadline = System.nanoTime() + limit.toNanos();
  }

  /**
   * Does the work on this thread and, only if its stack is too small, again on one with a deep
   * stack. So the work must have no effect but its result.
   */
  static <T> T withStack(Supplier<T> work) {
    try {
      return work.get();
    } catch (StackOverflowError shallow) {
      return onDeepStack(work);
    }
  }

  /** The text as the engine must read it: it throws once the time is up. */
  CharSequence watch(CharSequence text) {
    return new Watched(text);
  }

  private static <T> T onDeepStack(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(
              work, task -> new Thread(null, task, "edith-regex", DEEP_STACK_BYTES).start())
          .join();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNull(e.getCause());
      if (cause instanceof StackOverflowError) {
        throw new Problem(Problem.Kind.LIMIT, "the regular expression ran past its stack limit")
            .hint("A group repeats too often. Repeat a class, as in [ab]*, rather than (a|b)*.");
      }
      if (cause instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) cause;
    }
  }

  private void spend() {
    if (++reads % READS_PER_LOOK_AT_CLOCK == 0 && System.nanoTime() - deadline > 0) {
      throw new Problem(
              Problem.Kind.LIMIT,
              "the regular expression ran past its time limit of " + limit.toSeconds() + " s")
          .hint("Avoid repeats that can match the same text in many ways, such as (a+)+.");
    }
  }

  private final class Watched implements CharSequence {
    private final CharSequence text;

    Watched(CharSequence text) {
      this.text = text;
    }

    @Override
    public int length() {
      spend();
      return text.length();
    }

    @Override
    public char charAt(int index) {
      spend();
      // Java 17 reads past the end when it compares a capture beyond U+FFFF without case.
      return index < text.length() ? text.charAt(index) : Character.MAX_VALUE;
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
}
