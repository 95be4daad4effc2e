package dev.edith.engine;

import dev.edith.runner.Observation;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Recognises a suite that exits 0 whatever fails, so that only a crash or a hang ever kills. */
final class IgnoredFailures {
  /** With fewer, weak tests are as likely a cause. */
  private static final int MANY_SURVIVORS = 20;

  private static final Pattern CRASH =
      Pattern.compile(
          "(?i)with code 1[3-5]\\d|was stopped|segmentation fault|segfault|bus error|aborted"
              + "|core dumped|floating point exception|illegal instruction");
  private static final Pattern FAILURE = Pattern.compile("(?i)\\bfail|\\bnot ok\\b|AssertionError");
  private static final Pattern DURATION = Pattern.compile("\\d+\\.\\d+|\\d+ ?m?s\\b");

  private IgnoredFailures() {}

  /** What to tell the user, if the verdicts look like that. {@code unchanged} runs the command. */
  static Optional<String> warning(List<Verdict> verdicts, Supplier<Observation> unchanged) {
    List<Observation> kills =
        verdicts.stream().map(each -> each.seen).filter(Observation::caught).toList();
    if (!kills.stream()
        .allMatch(it -> it.timedOut() || CRASH.matcher(it.description() + it.output()).find())) {
      return Optional.empty();
    }
    List<Verdict> survivors = verdicts.stream().filter(each -> each.seen.passed()).toList();
    List<String> printed =
        survivors.stream()
            .filter(it -> it.via == Via.COMMAND)
            .flatMap(it -> failures(it.seen).stream())
            .toList();
    Set<String> usual = printed.isEmpty() ? Set.of() : Set.copyOf(failures(unchanged.get()));
    return printed.stream()
        .filter(line -> !usual.contains(line))
        .findFirst()
        .map(line -> "with a survivor it printed '" + line + "'")
        .or(
            () ->
                Optional.of("only crashes and hangs were caught")
                    .filter(unused -> !kills.isEmpty() && survivors.size() >= MANY_SURVIVORS))
        .map(
            sign ->
                ("the suite '" + verdicts.get(0).task.suites().get(0).command() + "'")
                    + (" seems to exit 0 whatever fails: " + sign)
                    + ". Make it exit with another code, or give a --command that checks its output");
  }

  private static List<String> failures(Observation run) {
    return run.output()
        .lines()
        .filter(FAILURE.asPredicate())
        .map(line -> DURATION.matcher(line.strip()).replaceAll("…"))
        .toList();
  }
}
