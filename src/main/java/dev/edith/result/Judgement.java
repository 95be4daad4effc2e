package dev.edith.result;

import java.time.Duration;

/**
 * The part of a {@link Result} that running the commands yields.
 *
 * @param message why it has this status, or empty; the first line can stand alone
 * @param output what the command printed, cut to a readable length; empty where all is well
 * @param reused whether {@code --resume} took it from an earlier run
 */
public record Judgement(
    Status status,
    String message,
    String output,
    Duration duration,
    TestEvidence evidence,
    boolean reused) {
  public Judgement(Status status, String message, String output, Duration duration) {
    this(status, message, output, duration, TestEvidence.NONE, false);
  }

  public Judgement withMessage(String other) {
    return new Judgement(status, other, output, duration, evidence, reused);
  }

  public Judgement withEvidence(TestEvidence other) {
    return new Judgement(status, message, output, duration, other, reused);
  }
}
