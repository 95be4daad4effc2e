package dev.edith.runner;

import dev.edith.process.Execution;
import dev.edith.process.TimeLimit;
import dev.edith.scenario.Durations;
import dev.edith.scenario.Expectations;
import dev.edith.scenario.Setup;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** One run of a build or a command, and the time that it was given. */
public record CommandRun(Execution execution, boolean isBuild, Duration limit)
    implements AutoCloseable {
  /** Runs the setup's build, which it must have, or its command. */
  public static CommandRun of(WorkingCopy copy, Setup setup, boolean isBuild, TimeLimit limit) {
    String text = isBuild ? String.valueOf(setup.build()) : setup.command();
    return new CommandRun(
        copy.run(text, variables(copy, setup), isBuild ? "" : setup.stdin(), limit),
        isBuild,
        limit.duration());
  }

  /** The scenario's variables, as a command in this working copy gets them. */
  public static Map<String, String> variables(WorkingCopy copy, Setup setup) {
    Map<String, String> variables = new HashMap<>(setup.variables());
    variables.replaceAll((name, value) -> withFolders(value, copy, setup));
    return variables;
  }

  /** The text with the real paths in place of their placeholders. */
  static String withFolders(String text, WorkingCopy copy, Setup setup) {
    return text.replace(Expectations.TEST_FOLDER, copy.root().toString())
        .replace(Expectations.INPUT_FOLDER, setup.input().toString());
  }

  public boolean succeeded() {
    return execution.succeeded();
  }

  public boolean wasStopped() {
    return execution.ending() != Execution.Ending.EXITED;
  }

  public boolean timedOut() {
    return execution.ending() == Execution.Ending.TIMED_OUT;
  }

  public Duration duration() {
    return execution.duration();
  }

  public String transcript() {
    return execution.transcript();
  }

  /** How it ended, as a phrase. */
  public String describe() {
    return (isBuild ? "the build " : "the command ")
        + switch (execution.ending()) {
          case EXITED -> (isBuild ? "failed" : "exited") + " with code " + execution.code();
          case TIMED_OUT -> "timed out after " + Durations.format(limit);
          case FLOODED -> "was stopped: " + execution.excess();
        };
  }

  @Override
  public void close() {
    execution.close();
  }
}
