package dev.edith.result;

import dev.edith.text.Problem;

/** The exit codes that all commands share. */
public final class ExitCode {
  public static final int OK = 0;
  public static final int FAILED = 1;
  public static final int MALFORMED = 2;
  public static final int UNJUDGED = 3;

  /** After SIGTERM the JVM itself makes this 143. */
  public static final int INTERRUPTED = 130;

  public static int of(Problem problem) {
    return switch (problem.kind()) {
      case USAGE, SYNTAX, LIMIT -> MALFORMED;
      case NO_MATCH, AMBIGUOUS, MISSING_TARGET, REFUSED, VERIFICATION, HOOK, PUSH -> FAILED;
      case MISSING_INPUT, BLOCKED, IO -> UNJUDGED;
      case INTERRUPTED -> INTERRUPTED;
    };
  }

  /** The code that goes first where both apply. */
  public static int worse(int a, int b) {
    boolean malformed = (a == MALFORMED || b == MALFORMED) && Math.max(a, b) <= UNJUDGED;
    return malformed ? MALFORMED : Math.max(a, b);
  }
}
