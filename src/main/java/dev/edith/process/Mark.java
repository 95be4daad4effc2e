package dev.edith.process;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A number that processes inherit, by which edith knows its own wherever they went. A run's mark is
 * a prefix of its shells' marks, and a shell's is a prefix of its jobs'.
 *
 * <p>A process carries it in the name of a variable. On Linux it is also the soft limit on file
 * locks, which the kernel has not enforced since 2.4, and which survives a cleared environment.
 */
public record Mark(String digits) {
  static final String VARIABLE = "EDITH_JOB_";
  private static final AtomicInteger SHELLS = new AtomicInteger();

  public static Mark random() {
    return new Mark(Integer.toString(ThreadLocalRandom.current().nextInt(10_000_000, 100_000_000)));
  }

  /** Reads the digits of a {@link #random} mark. */
  public static Optional<Mark> parse(String text) {
    return text.matches("[1-9][0-9]{7}") ? Optional.of(new Mark(text)) : Optional.empty();
  }

  Mark newShell() {
    return append("%06d", SHELLS.incrementAndGet() % 1_000_000);
  }

  Mark job(int number) {
    return append("%04d", number % 10_000);
  }

  String variable() {
    return VARIABLE + digits;
  }

  /** Takes this mark, and those that it is a prefix of, out of an environment. */
  void removeFrom(Map<String, String> environment) {
    environment.keySet().removeIf(name -> name.startsWith(variable()));
  }

  /** Shell code that marks the shell. Bash calls the limit -x, and dash -w. */
  String shellCode() {
    return "export %s=1 && { ulimit -S -x %s || ulimit -S -w %2$s || :; } 2>/dev/null"
        .formatted(variable(), digits);
  }

  private Mark append(String format, int number) {
    return new Mark(digits + String.format(Locale.ROOT, format, number));
  }
}
