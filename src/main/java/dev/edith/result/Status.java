package dev.edith.result;

import java.util.Locale;

/** The verdict on a test or a mutant. */
public enum Status {
  PASSED,
  FAILED,
  /** It could not be judged: a test's change does not fit, or a mutant's baseline fails. */
  ERROR,
  SKIPPED,
  KILLED,
  TIMEOUT,
  SURVIVED,
  UNVIABLE,
  STALE;

  /** Whether the tests noticed the mutant. */
  public boolean isCatch() {
    return this == KILLED || this == TIMEOUT;
  }

  /** The word that reports use. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
