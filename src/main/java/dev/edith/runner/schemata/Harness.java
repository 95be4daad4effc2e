package dev.edith.runner.schemata;

import static java.util.stream.Collectors.joining;

import dev.edith.process.Shell;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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

  /**
   * What an output says.
   *
   * @param unfinished the tests that neither failed nor passed, the latest last
   */
  record Progress(List<String> started, List<String> failed, List<String> unfinished) {}

  /** A group without a name stands for the test that started last. */
  private final Pattern events;

  Harness(String events) {
    this.events = Pattern.compile(events);
  }

  String arguments(List<String> tests, boolean keepGoing) {
    return switch (this) {
      case NONE -> "";
      case GO ->
          " -test.v=true -test.failfast="
              + !keepGoing
              + (tests.isEmpty()
                  ? ""
                  : " " + Shell.quote("-test.run=^(" + String.join("|", tests) + ")$"));
      case LIBTEST ->
          tests.stream().map(test -> " " + Shell.quote(test)).collect(joining("", " --exact", ""));
    };
  }

  Progress read(CharSequence output) {
    Set<String> started = new LinkedHashSet<>();
    Set<String> running = new LinkedHashSet<>();
    List<String> failed = new ArrayList<>();
    String last = "";
    for (Matcher event = events.matcher(output); event.find(); ) {
      if (event.group("started") != null) {
        last = event.group("started");
        started.add(last);
        running.remove(last);
        running.add(last);
        continue;
      }
      boolean hasFailed = event.group("failed") != null;
      String named = event.group(hasFailed ? "failed" : "ended");
      String test = named.isEmpty() ? last : named;
      running.remove(test);
      if (hasFailed) {
        failed.add(test);
      }
    }
    return new Progress(List.copyOf(started), failed, List.copyOf(running));
  }
}
