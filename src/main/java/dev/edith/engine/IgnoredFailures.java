package dev.edith.engine;

import dev.edith.mutant.Mutant;
import dev.edith.runner.Observation;
import dev.edith.scenario.RunnerName;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises a suite that exits 0 whatever fails, so that only a crash or a hang ever kills. */
final class IgnoredFailures {
  /** With fewer, weak tests are as likely a cause. */
  private static final int MANY_SURVIVORS = 20;

  private static final int MOST_REPEATED = 3;

  private static final Pattern CRASH =
      Pattern.compile(
          "(?i)with code 1[3-5]\\d|was stopped|segmentation fault|segfault|bus error|aborted"
              + "|core dumped|floating point exception|illegal instruction");
  private static final Pattern FAILURE = Pattern.compile("(?i)\\bfail|\\bnot ok\\b|AssertionError");

  /** A test that passes at a second try prints its first failure. */
  private static final Pattern RERUN =
      Pattern.compile("(?i)flak[ey]|rerun|\\bretr(y|ie)|\\bRun 2:");

  private static final Pattern DURATION = Pattern.compile("\\d+\\.\\d+|\\d+ ?m?s\\b");

  /** What to tell the user, if the verdicts look like that. {@code command} runs the command. */
  static Optional<String> warning(List<Verdict> verdicts, Function<Mutant, Observation> command) {
    List<Observation> kills =
        verdicts.stream().map(each -> each.seen).filter(Observation::caught).toList();
    if (!kills.stream()
        .allMatch(it -> it.timedOut() || CRASH.matcher(it.description() + it.output()).find())) {
      return Optional.empty();
    }
    List<Verdict> survivors = verdicts.stream().filter(each -> each.seen.passed()).toList();
    // The schemata runner goes by exit codes too, and keeps no output of a pass.
    Stream<Observation> repeated =
        survivors.stream()
            .filter(
                it -> it.via == Via.WARM && it.task.suites().get(0).runner() == RunnerName.SCHEMATA)
            .filter(it -> !Boolean.FALSE.equals(it.covering.covered()))
            .limit(MOST_REPEATED)
            .map(it -> command.apply(it.mutant()));
    List<String> printed =
        Stream.concat(
                survivors.stream()
                    .filter(it -> it.via == Via.COMMAND && !RERUN.matcher(it.seen.output()).find())
                    .map(it -> it.seen),
                repeated)
            .flatMap(seen -> failures(seen).stream())
            .toList();
    List<String> usual = printed.isEmpty() ? List.of() : failures(command.apply(Mutant.NONE));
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
