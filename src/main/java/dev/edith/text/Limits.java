package dev.edith.text;

import java.time.Duration;

/** The bounds on input, all well above real use. docs/running.md lists them for users. */
public final class Limits {
  public static final int MIB = 1 << 20;

  /** A scenario or a patch. */
  public static final int SOURCE_BYTES = 64 * MIB;

  /** A file that a change reads or writes, and so also the inflated size of a binary patch. */
  public static final int FILE_BYTES = 256 * MIB;

  /** What a command may print on one stream. */
  public static final int OUTPUT_BYTES = 256 * MIB;

  public static final int INCLUDE_DEPTH = 64;
  public static final int STEPS = 1_000_000;
  public static final int PREFIX_CHARACTERS = 10_000;
  public static final Duration REGEX_TIME = Duration.ofSeconds(10);

  /** The refusal of something that is larger than {@code limit} bytes. */
  public static Problem tooLarge(String what, int limit) {
    return new Problem(
        Problem.Kind.LIMIT, what + " is larger than the limit of " + limit / MIB + " MiB");
  }
}
