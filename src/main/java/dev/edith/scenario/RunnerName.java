package dev.edith.scenario;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The warm runners that {@code runner:} can name. */
public enum RunnerName {
  JUNIT,
  PYTEST,
  UNITTEST,
  VITEST,
  JEST,
  MOCHA,
  SCHEMATA;

  public static Optional<RunnerName> of(String word) {
    return Arrays.stream(values()).filter(name -> name.toString().equals(word)).findFirst();
  }

  /** The word in scenarios, options and reports. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
