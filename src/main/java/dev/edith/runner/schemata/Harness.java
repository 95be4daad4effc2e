package dev.edith.runner.schemata;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.edith.process.Shell;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How a test program is told which tests to run, and how it names them in its output. */
enum Harness {
  /** The whole program is one test. */
  NONE("(?!)"),
  GO(
      "=== (?:RUN|CONT) +(?<started>[^\\s/]+)|--- FAIL: (?<failed>[^\\s/]+) "
          + "|(?:--- (?:PASS|SKIP):|=== PAUSE) (?<ended>[^\\s/]+)\\s"),
  LIBTEST(
      "(?m)^test (?<started>\\S+)(?: - should panic)? \\.\\.\\. (?!ignored)"
          + "|(?<=\\.\\.\\. )(?<failed>)FAILED$|(?<=\\.\\.\\. )(?<ended>)ok$");

  /** A group without a name stands for the test that started last. */
  private final Pattern events;

  Harness(String events) {
    this.events = Pattern.compile(events);
  }

  /** Those that run these tests, or all if there are none. */
  String arguments(List<String> tests, boolean keepGoing) {
    String choice = Shell.quote("-test.run=^(" + String.join("|", tests) + ")$");
    return switch (this) {
      case NONE -> "";
      case GO ->
          " -test.v=true -test.failfast=" + !keepGoing + (tests.isEmpty() ? "" : " " + choice);
      case LIBTEST -> tests.stream().map(Shell::quote).collect(joining(" ", " --exact ", ""));
    };
  }

  List<String> started(CharSequence output) {
    Stream<String> names = events.matcher(output).results().map(event -> event.group(1));
    return names.filter(Objects::nonNull).distinct().toList();
  }

  /** The tests that have failed, and last the one that a crash or a hang has cut short. */
  List<String> culprits(CharSequence output, boolean hung) {
    List<String> failed = new ArrayList<>();
    List<String> running = new ArrayList<>();
    String last = "";
    for (Matcher event = events.matcher(output); event.find(); ) {
      if (event.group("started") != null) {
        last = event.group("started");
        running.remove(last);
        running.add(last);
      } else {
        String named = requireNonNullElse(event.group("failed"), event.group("ended"));
        String test = named.isEmpty() ? last : named;
        running.remove(test);
        if (event.group("failed") != null) {
          failed.add(test);
        }
      }
    }
    if (!running.isEmpty() && (hung || failed.isEmpty() || this == LIBTEST)) {
      failed.add(running.get(running.size() - 1));
    }
    return failed;
  }
}
